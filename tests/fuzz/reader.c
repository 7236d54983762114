/* Any bytes give well-formed systems or a message, and the same ones with Windows line ends and
 * without vector instructions. */
#include "tests/fuzz/fuzz.h"
#include "tools/formats/json.h"

#include <string.h>

/* Text keeps the default flags; a last byte from 0x80 on chooses others. */
static read_options choose_options(const uint8_t *data, size_t *size)
{
    unsigned bits = *size && data[*size - 1] >= 0x80 ? data[--*size] : 0;
    return (read_options){.format = FUZZED_FORMAT,
                          .wants_b = !(bits & 1),
                          .wants_bounds = !(bits & 1),
                          .last_is_b = bits & 2 ? CHOICE_YES : CHOICE_AUTO,
                          .header = bits & 4 ? CHOICE_YES : CHOICE_AUTO,
                          .row_labels = bits & 8 ? CHOICE_YES : CHOICE_AUTO,
                          .empty_is_zero = bits & 16,
                          .decimal_mark = bits & 32 ? ',' : '\0',
                          .delimiter = bits & 64 ? ';' : '\0',
                          .max_dimension = 100,
                          .max_digits = 2000};
}

static void check_vector(const dioph_matrix *vector, size_t length)
{
    REQUIRE(dioph_matrix_rows(vector) == 1 && dioph_matrix_cols(vector) == length);
}

static void check_system(const linear_system *system)
{
    size_t m = dioph_matrix_rows(system->a), n = dioph_matrix_cols(system->a);
    REQUIRE(system->line > 0);
    if (system->has_b)
        check_vector(system->b, m);
    if (system->has_moduli)
        check_vector(system->moduli, m);
    if (system->lower.given)
        check_vector(system->lower.values, n);
    if (system->upper.given)
        check_vector(system->upper.values, n);
    for (size_t j = 0; system->names && j < n; j++) {
        REQUIRE(*system->names[j]);
        for (const char *at = system->names[j]; *at; at++)
            REQUIRE((unsigned char)*at >= ' ');
        for (size_t k = 0; k < j; k++)
            REQUIRE(strcmp(system->names[j], system->names[k]) != 0);
    }
}

static void compare_readers(reader *in, reader *twin)
{
    linear_system system = {0}, copy = {0};
    read_status status;
    while ((status = reader_next(in, &system)) == READ_OK) {
        check_system(&system);
        REQUIRE(reader_next(twin, &copy) == READ_OK && dioph_matrix_equal(system.a, copy.a));
        REQUIRE(system.has_b == copy.has_b && system.line == copy.line);
        REQUIRE(!system.has_b || dioph_matrix_equal(system.b, copy.b));
    }
    REQUIRE(reader_next(twin, &copy) == status);
    REQUIRE((status == READ_END) == (*reader_message(in) == '\0'));
    system_release(&system);
    system_release(&copy);
    reader_close(in);
    reader_close(twin);
}

/* The other ways into a reader: right-hand sides, and the answers that verify reads. */
static void read_otherwise(const uint8_t *data, size_t size, const read_options *options)
{
    dioph_matrix *matrix = dioph_matrix_new(0, 0);
    reader *in = reader_open_memory("input", data, size, options);
    char word[4];
    size_t line;
    json_field inner = {.key = "A", .matrix = matrix};
    json_field fields[] = {inner,
                           {.key = "s", .text = word, .capacity = sizeof word},
                           {.key = "o", .members = &inner, .member_count = 1}};
    if (options->format == FORMAT_AUTO)
        REQUIRE(reader_vectors(in, matrix, 2) != READ_OK || dioph_matrix_cols(matrix) == 2);
    while (options->format == FORMAT_JSON && reader_json_object(in, &line, fields, 3) == READ_OK)
        REQUIRE(!fields[1].present || strlen(word) < sizeof word);
    reader_close(in);
    dioph_matrix_free(matrix);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    read_options options = choose_options(data, &size);
    bool narrow =
        !memchr(data, '\r', size) && !memchr(data, '\0', size) && !memchr(data, 0xfe, size);
    uint8_t *windows = malloc(2 * size + 1);
    size_t length = 0;
    for (size_t i = 0; i < size; i++) {
        if (narrow && data[i] == '\n')
            windows[length++] = '\r';
        windows[length++] = data[i];
    }
    read_options portable = options;
    portable.portable = true;
    compare_readers(reader_open_memory("input", data, size, &options),
                    reader_open_memory("input", windows, length, &portable));
    free(windows);
    read_otherwise(data, size, &options);
    return 0;
}
