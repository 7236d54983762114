/* Statuses, options and the context that every computation runs in.
 *
 * Conventions of the whole API:
 * - Arguments come in the order context, outputs, inputs. Inputs are borrowed for the call.
 * - Every _free accepts NULL. Any other null pointer that a comment does not allow gives
 *   DIOPH_ERR_ARGUMENT, or zero or NULL from a function that returns no status.
 * - Enumerators keep their numbers, and structs that start with `size` only grow at the end.
 * - "No solution" is an answer (DIOPH_OK), never a failure. */
#ifndef DIOPH_BASE_H
#define DIOPH_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DIOPH_VERSION_MAJOR 1
#define DIOPH_VERSION_MINOR 0
#define DIOPH_VERSION_PATCH 0

#if defined(__GNUC__)
#define DIOPH_API __attribute__((visibility("default")))
#else
#define DIOPH_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The version of the library that is linked, such as "1.0.0". */
DIOPH_API const char *dioph_version(void);

typedef enum dioph_status {
    DIOPH_OK = 0,
    DIOPH_ERR_ARGUMENT = 1,    /* a null pointer, a wrong shape, an option out of range */
    DIOPH_ERR_MEMORY = 2,      /* an allocation failed, or its size overflows */
    DIOPH_ERR_RANGE = 3,       /* a value does not fit the type or buffer asked for */
    DIOPH_ERR_SYNTAX = 4,      /* a string is not a decimal integer */
    DIOPH_ERR_CANCELLED = 5,   /* dioph_cancel, or the progress callback */
    DIOPH_ERR_TIME_LIMIT = 6,  /* dioph_options.time_limit */
    DIOPH_ERR_LIMIT = 7,       /* dioph_options.memory_limit, or a method's bound on growth */
    DIOPH_ERR_UNSUPPORTED = 8, /* the method does not do this job, or the CPU lacks the ISA */
    DIOPH_ERR_SINGULAR = 9,    /* the matrix has no inverse */
    DIOPH_ERR_UNBOUNDED = 10,  /* the search needs a bounded region */
    DIOPH_ERR_INTERNAL = 11    /* an exact self-check failed: a bug in dioph */
} dioph_status;

/* A short static description. dioph_context_message names the particular cause. */
DIOPH_API const char *dioph_status_text(dioph_status status);

/* Each fixed width holds a symmetric range, so INT64_MIN counts as DIOPH_WIDTH_128. */
typedef enum dioph_width {
    DIOPH_WIDTH_64 = 0,
    DIOPH_WIDTH_128 = 1,
    DIOPH_WIDTH_GMP = 2
} dioph_width;

typedef enum dioph_isa {
    DIOPH_ISA_AUTO = 0, /* the best set that this CPU runs */
    DIOPH_ISA_PORTABLE = 1,
    DIOPH_ISA_AVX2 = 2,
    DIOPH_ISA_AVX512 = 3
} dioph_isa;

typedef enum dioph_method {
    DIOPH_METHOD_AUTO = 0,
    DIOPH_METHOD_MGRA = 1,
    DIOPH_METHOD_LATTICE = 2,
    DIOPH_METHOD_MODULAR = 3,
    DIOPH_METHOD_GRA = 4,
    DIOPH_METHOD_LDSSBR = 5,
    DIOPH_METHOD_BRADLEY = 6,
    DIOPH_METHOD_SPARSE = 7,
    DIOPH_METHOD_ESMAEILI = 8,
    DIOPH_METHOD_SMARANDACHE_1 = 9,
    DIOPH_METHOD_SMARANDACHE_2 = 10,
    DIOPH_METHOD_SMARANDACHE_3 = 11,
    DIOPH_METHOD_SMARANDACHE_4 = 12,
    DIOPH_METHOD_SMARANDACHE_5 = 13,
    DIOPH_METHOD_SMARANDACHE_DIVISION = 14,
    DIOPH_METHOD_SMARANDACHE_CONGRUENCE = 15
} dioph_method;

/* Running totals of a context. Each method counts the work that it does. */
typedef enum dioph_counter {
    DIOPH_COUNTER_ROSSER_STEPS = 0,    /* t of the generalized Rosser paper, summed over rows */
    DIOPH_COUNTER_MULTIPLICATIONS = 1, /* by that paper's cost model (mgra, gra, ldssbr) */
    DIOPH_COUNTER_COLUMN_OPERATIONS = 2,
    DIOPH_COUNTER_WIDENINGS = 3,
    DIOPH_COUNTER_LLL_SWAPS = 4,
    DIOPH_COUNTER_PRIMES = 5,
    DIOPH_COUNTER_SEARCH_NODES = 6
} dioph_counter;

/* Static names, as the program spells them. Each returns NULL past the last enumerator, so a loop
 * from zero lists them all. */
DIOPH_API const char *dioph_width_name(dioph_width width);
DIOPH_API const char *dioph_isa_name(dioph_isa isa);
DIOPH_API const char *dioph_method_name(dioph_method method);
DIOPH_API const char *dioph_counter_name(dioph_counter counter);

DIOPH_API bool dioph_isa_supported(dioph_isa isa);

/* Bits of dioph_options.flags. A call ignores those that do not concern it. */
enum {
    DIOPH_REDUCE = 1 << 0,           /* LLL-reduced kernel or transforms, short solution */
    DIOPH_CANONICAL = 1 << 1,        /* kernel in row Hermite form, solution reduced by it */
    DIOPH_CERTIFICATE = 1 << 2,      /* prove that an unsolvable system is so */
    DIOPH_RATIONAL = 1 << 3,         /* solve over the rationals */
    DIOPH_TRANSFORM = 1 << 4,        /* normal forms come with their unimodular transforms */
    DIOPH_COLUMNS = 1 << 5,          /* the column Hermite form H = A U */
    DIOPH_BRADLEY_SIGNS = 1 << 6,    /* Hermite off-diagonal entries lie in (-pivot, 0] */
    DIOPH_BRADLEY_CLASSICAL = 1 << 7 /* method bradley uses the classical subroutine-row */
};

/* Called on the thread that made the call, at most about ten times a second. `total` is 0 when it
 * is unknown. Returning false stops the call with DIOPH_ERR_CANCELLED. It must not start a
 * computation on the same context. */
typedef bool (*dioph_progress_fn)(void *data, const char *stage, uint64_t done, uint64_t total);

/* Start from DIOPH_OPTIONS_INIT. Zero is the default of every field but `size`. */
typedef struct dioph_options {
    size_t size; /* sizeof(dioph_options) */
    dioph_method method;
    uint32_t flags;
    dioph_width min_width; /* the width that work starts at; DIOPH_WIDTH_GMP is bignum-only */
    dioph_isa isa;
    size_t threads;      /* 0 or 1: no OpenMP region is entered; at most DIOPH_MAX_THREADS */
    double time_limit;   /* seconds for each call; 0 is none */
    double delta;        /* the LLL parameter, in (0.2601, 1); 0 is 0.99 */
    size_t memory_limit; /* bytes for any one working matrix, GMP's limbs apart; 0 is none */
    dioph_progress_fn progress;
    void *progress_data;
} dioph_options;

#define DIOPH_MAX_THREADS 1024

#ifdef __cplusplus
#define DIOPH_OPTIONS_INIT                                                                         \
    {                                                                                              \
        sizeof(dioph_options), DIOPH_METHOD_AUTO, 0, DIOPH_WIDTH_64, DIOPH_ISA_AUTO, 0, 0, 0, 0,   \
            NULL, NULL                                                                             \
    }
#else
#define DIOPH_OPTIONS_INIT                                                                         \
    {                                                                                              \
        .size = sizeof(dioph_options)                                                              \
    }
#endif

/* Options and reusable working memory. A context serves one call at a time; separate contexts are
 * independent, and it stays usable after any failure. */
typedef struct dioph_context dioph_context;

/* A context with the default options, or NULL when memory is short. */
DIOPH_API dioph_context *dioph_context_new(void);
DIOPH_API void dioph_context_free(dioph_context *ctx);

/* Copies the options for all later calls. A failure leaves the earlier ones in force. */
DIOPH_API dioph_status dioph_context_set_options(dioph_context *ctx, const dioph_options *options);

/* Why the last call failed, or "". Valid until the next call on the context. */
DIOPH_API const char *dioph_context_message(const dioph_context *ctx);

/* The kernel set in use: never DIOPH_ISA_AUTO. */
DIOPH_API dioph_isa dioph_context_isa(const dioph_context *ctx);

DIOPH_API uint64_t dioph_context_counter(const dioph_context *ctx, dioph_counter counter);

/* Stops the running call, or else the next one, with DIOPH_ERR_CANCELLED; that call uses the
 * request up. Safe from any thread and from a signal handler. */
DIOPH_API void dioph_cancel(dioph_context *ctx);

#ifdef __cplusplus
}
#endif

#endif
