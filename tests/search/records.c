#include "tests/search/records.h"

#include "tools/formats/reader.h"

#include <stdlib.h>
#include <string.h>

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool record_next(record *out, FILE *index)
{
    char line[1024];
    while (fgets(line, sizeof line, index)) {
        const size_t length = strcspn(line, "\t");
        out->knapsack = starts_with(line, "knapsack/");
        if (length >= sizeof out->name || line[length] != '\t' || strstr(line, "LICENSE") ||
            !(out->knapsack || starts_with(line, "bounded/") || starts_with(line, "market-split/")))
            continue;
        memcpy(out->name, line, length);
        out->name[length] = '\0';
        const char *answer = line + length + 1;
        out->answer = *answer == '\t' ? -1 : strtoll(answer + strcspn(answer, " "), NULL, 10);
        return true;
    }
    return false;
}

static bool fill_side(system_bounds *side, size_t n, int64_t value)
{
    bool filled = system_start_bounds(side, n);
    for (size_t j = 0; j < n && filled; j++)
        filled = dioph_matrix_set_i64(side->values, 0, j, value) == DIOPH_OK;
    return filled;
}

bool record_load(record *r, dioph_search_problem *problem, const char *folder, int64_t beyond)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, r->name);
    const read_options options = {.wants_b = !r->knapsack, .wants_bounds = true};
    linear_system *file = &r->file;
    reader *in = reader_open(path, &options);
    const bool read = in && reader_next(in, file) == READ_OK;
    reader_close(in);
    if (!read || !fill_side(&file->lower, dioph_matrix_cols(file->a), 0))
        return false;
    *problem = (dioph_search_problem){
        .size = sizeof *problem, .a = file->a, .b = file->b, .lower = file->lower.values};
    const int64_t b = r->answer + beyond;
    if (r->knapsack)
        return dioph_matrix_import_i64(file->b, 1, 1, &b) == DIOPH_OK;
    if (!file->upper.given && !fill_side(&file->upper, dioph_matrix_cols(file->a), 1))
        return false;
    problem->upper = file->upper.values;
    return true;
}
