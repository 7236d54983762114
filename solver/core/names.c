/* The spellings of the public enumerations. */
#include <dioph/base.h>

#define NAME_AT(names, index)                                                                      \
    ((size_t)(index) < sizeof(names) / sizeof *(names) ? (names)[index] : NULL)
#define TEXT_OF(token) #token
#define VERSION_TEXT(major, minor, patch) TEXT_OF(major) "." TEXT_OF(minor) "." TEXT_OF(patch)

const char *dioph_version(void)
{
    return VERSION_TEXT(DIOPH_VERSION_MAJOR, DIOPH_VERSION_MINOR, DIOPH_VERSION_PATCH);
}

const char *dioph_status_text(dioph_status status)
{
    static const char *const texts[] = {
        [DIOPH_OK] = "success",
        [DIOPH_ERR_ARGUMENT] = "invalid argument",
        [DIOPH_ERR_MEMORY] = "out of memory",
        [DIOPH_ERR_RANGE] = "a value does not fit",
        [DIOPH_ERR_SYNTAX] = "not a decimal integer",
        [DIOPH_ERR_CANCELLED] = "cancelled",
        [DIOPH_ERR_TIME_LIMIT] = "time limit reached",
        [DIOPH_ERR_LIMIT] = "a working matrix would pass the memory limit",
        [DIOPH_ERR_UNSUPPORTED] = "not supported",
        [DIOPH_ERR_SINGULAR] = "the matrix is singular",
        [DIOPH_ERR_UNBOUNDED] = "the region is unbounded",
        [DIOPH_ERR_INTERNAL] = "an internal check failed",
    };
    const char *text = NAME_AT(texts, status);
    return text ? text : "unknown status";
}

const char *dioph_width_name(dioph_width width)
{
    static const char *const names[] = {"int64", "int128", "gmp"};
    return NAME_AT(names, width);
}

const char *dioph_isa_name(dioph_isa isa)
{
    static const char *const names[] = {"auto", "portable", "avx2", "avx512"};
    return NAME_AT(names, isa);
}

const char *dioph_method_name(dioph_method method)
{
    static const char *const names[] = {
        [DIOPH_METHOD_AUTO] = "auto",
        [DIOPH_METHOD_MGRA] = "mgra",
        [DIOPH_METHOD_LATTICE] = "lattice",
        [DIOPH_METHOD_MODULAR] = "modular",
        [DIOPH_METHOD_GRA] = "gra",
        [DIOPH_METHOD_LDSSBR] = "ldssbr",
        [DIOPH_METHOD_BRADLEY] = "bradley",
        [DIOPH_METHOD_SPARSE] = "sparse",
        [DIOPH_METHOD_ESMAEILI] = "esmaeili",
        [DIOPH_METHOD_SMARANDACHE_1] = "smarandache-1",
        [DIOPH_METHOD_SMARANDACHE_2] = "smarandache-2",
        [DIOPH_METHOD_SMARANDACHE_3] = "smarandache-3",
        [DIOPH_METHOD_SMARANDACHE_4] = "smarandache-4",
        [DIOPH_METHOD_SMARANDACHE_5] = "smarandache-5",
        [DIOPH_METHOD_SMARANDACHE_DIVISION] = "smarandache-division",
        [DIOPH_METHOD_SMARANDACHE_CONGRUENCE] = "smarandache-congruence",
    };
    return NAME_AT(names, method);
}

const char *dioph_counter_name(dioph_counter counter)
{
    static const char *const names[] = {
        [DIOPH_COUNTER_ROSSER_STEPS] = "rosser_steps",
        [DIOPH_COUNTER_MULTIPLICATIONS] = "multiplications",
        [DIOPH_COUNTER_COLUMN_OPERATIONS] = "column_operations",
        [DIOPH_COUNTER_WIDENINGS] = "widenings",
        [DIOPH_COUNTER_LLL_SWAPS] = "lll_swaps",
        [DIOPH_COUNTER_PRIMES] = "primes",
        [DIOPH_COUNTER_SEARCH_NODES] = "search_nodes",
    };
    return NAME_AT(names, counter);
}
