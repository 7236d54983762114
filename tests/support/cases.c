#include "tests/support/cases.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

size_t for_each_case(void (*visit)(const char *json, void *data), void *data)
{
    static const char *const files[] = {"paper-examples.jsonl", "known-pitfalls.jsonl"};
    const char *folder = getenv("DIOPH_CASES");
    size_t count = 0, capacity = 0;
    char *line = NULL, path[4096];
    for (size_t k = 0; k < sizeof files / sizeof *files; k++) {
        snprintf(path, sizeof path, "%s/%s", folder ? folder : "tests/cases", files[k]);
        describe("opening %s", path);
        FILE *file = fopen(path, "r");
        CHECK(file);
        for (; getline(&line, &capacity, file) > 1; count++) {
            describe("%s", line);
            visit(line, data);
        }
        fclose(file);
    }
    free(line);
    return count;
}

const char *case_value(const char *json, const char *key)
{
    char pattern[64];
    const int length = snprintf(pattern, sizeof pattern, "\"%s\":", key);
    const char *found = strstr(json, pattern);
    return found ? found + length + strspn(found + length, " ") : NULL;
}

/* Counts the value's inner lists and entries, and stores the entries if `matrix` is given. */
static size_t scan(dioph_matrix *matrix, size_t *lists, const char *text)
{
    size_t entries = 0;
    int depth = 0;
    *lists = 0;
    do {
        const size_t length = strspn(text, "-0123456789nul");
        if (length == 0) {
            CHECK(*text);
            *lists += *text == '[' && depth > 0;
            depth += (*text == '[') - (*text == ']');
            text++;
            continue;
        }
        if (matrix && *text != 'n') {
            const size_t cols = dioph_matrix_cols(matrix);
            char *digits = strndup(text, length);
            CHECK_OK(dioph_matrix_set_str(matrix, entries / cols, entries % cols, digits));
            free(digits);
        }
        entries++;
        text += length;
    } while (depth > 0);
    return entries;
}

dioph_matrix *case_matrix(const char *json, const char *key)
{
    const char *text = case_value(json, key);
    if (!text)
        return NULL;
    size_t lists;
    const size_t entries = scan(NULL, &lists, text), rows = lists ? lists : 1;
    dioph_matrix *matrix = dioph_matrix_new(rows, entries / rows);
    CHECK(matrix);
    scan(matrix, &lists, text);
    return matrix;
}

const char *data_path(const char *relative)
{
    static char path[4096];
    const char *folder = getenv("DIOPH_DATA");
    if (!folder || access(folder, R_OK) != 0) {
        puts("skipped: DIOPH_DATA does not name the public data folder");
        fflush(stdout);
        _Exit(EXIT_SKIPPED);
    }
    snprintf(path, sizeof path, "%s/%s", folder, relative);
    return path;
}
