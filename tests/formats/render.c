#include "tests/formats/render.h"

#include <stdlib.h>
#include <string.h>

static void print_matrix(FILE *out, const char *label, const dioph_matrix *matrix,
                         const bool *finite)
{
    size_t rows = dioph_matrix_rows(matrix), cols = dioph_matrix_cols(matrix);
    fputs(label, out);
    if (rows == 0 || cols == 0)
        fprintf(out, "%zux%zu", rows, cols);
    for (size_t k = 0; k < rows * cols; k++) {
        char entry[256] = "*";
        if (!finite || finite[k])
            CHECK_OK(dioph_matrix_get_str(entry, sizeof entry, matrix, k / cols, k % cols));
        fprintf(out, "%s%s", k == 0 ? "" : k % cols ? " " : ";", entry);
    }
}

static void print_system(FILE *out, const linear_system *system)
{
    print_matrix(out, "", system->a, NULL);
    if (system->has_b)
        print_matrix(out, " = ", system->b, NULL);
    if (system->has_moduli)
        print_matrix(out, " mod ", system->moduli, NULL);
    for (size_t j = 0; system->names && j < dioph_matrix_cols(system->a); j++)
        fprintf(out, "%s%s", j ? "," : " for ", system->names[j]);
    if (system->lower.given)
        print_matrix(out, " from ", system->lower.values, system->lower.finite);
    if (system->upper.given)
        print_matrix(out, " to ", system->upper.values, system->upper.finite);
}

/* Equal up to the colon of a failure; after it, `got` contains the rest. */
static void check_text(char *got, const char *expected)
{
    const char *failure =
        strstr(expected, "bad: ") ? strstr(expected, "bad: ") : strstr(expected, "limit: ");
    size_t fixed = failure ? (size_t)(strchr(failure, ' ') + 1 - expected) : 0;
    if (failure ? strncmp(got, expected, fixed) != 0 || !strstr(got + fixed, expected + fixed)
                : strcmp(got, expected) != 0)
        check_failed(__FILE__, __LINE__, expected, got);
    free(got);
}

void check_matrix(const dioph_matrix *matrix, const char *expected)
{
    char *got;
    size_t size;
    FILE *out = open_memstream(&got, &size);
    print_matrix(out, "", matrix, NULL);
    fclose(out);
    check_text(got, expected);
}

void check_system(const linear_system *system, const char *expected)
{
    char *got;
    size_t size;
    FILE *out = open_memstream(&got, &size);
    print_system(out, system);
    fclose(out);
    check_text(got, expected);
}

void write_file(const char *name, const char *text)
{
    FILE *out = fopen(name, "w");
    CHECK(out && fputs(text, out) >= 0 && fclose(out) == 0);
}

void check_reader(reader *in, const char *expected)
{
    char *got;
    size_t size, count = 0;
    FILE *out = open_memstream(&got, &size);
    linear_system system = {0};
    read_status status;
    while ((status = reader_next(in, &system)) == READ_OK) {
        fputs(count++ ? " | " : "", out);
        print_system(out, &system);
    }
    CHECK(reader_next(in, &system) == status);
    if (status != READ_END)
        fprintf(out, "%s%s: %s", count ? " | " : "", status == READ_LIMIT ? "limit" : "bad",
                reader_message(in));
    fclose(out);
    system_release(&system);
    reader_close(in);
    check_text(got, expected);
}

static void set_flag(read_options *options, const char *name, const char *value)
{
    const read_flag *flag = read_flags;
    while (flag->name && strcmp(flag->name, name) != 0)
        flag++;
    CHECK(flag->name && flag->set(options, value) == NULL);
}

void check_bytes(const char *setting, const void *bytes, size_t size, const char *expected)
{
    read_options options = {.wants_b = true};
    const char *name = "input";
    char *words = strdup(setting), *rest;
    describe("[%s] %.*s", setting, size < 300 ? (int)size : 300, (const char *)bytes);
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        char *value = strchr(word, '=');
        if (value) {
            *value = '\0';
            set_flag(&options, word, value + 1);
        } else if (strcmp(word, "matrix") == 0) {
            options.wants_b = false;
        } else if (strcmp(word, "bounds") == 0) {
            options.wants_bounds = true;
        } else {
            name = word;
        }
    }
    check_reader(reader_open_memory(name, bytes, size, &options), expected);
    free(words);
}

void check_readings(const reading *cases, size_t count)
{
    for (size_t i = 0; i < count; i++)
        check_bytes(cases[i].setting, cases[i].text, strlen(cases[i].text), cases[i].expected);
}
