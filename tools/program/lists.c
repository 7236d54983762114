#include "tools/program/lists.h"

#include "tools/program/faults.h"

#include <dioph/dioph_gmp.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_infinity(const char *word, char sign)
{
    if (*word == sign)
        word++;
    else if (sign != '+')
        return false;
    return !strcasecmp(word, "inf") || !strcasecmp(word, "infinity");
}

/* Ends the item at *cursor, without the blanks around it, and moves on to the next. */
static char *take_item(char **cursor)
{
    char *item = *cursor + strspn(*cursor, " "), *end = item + strcspn(item, ",");
    *cursor = end + 1;
    while (end > item && end[-1] == ' ')
        end--;
    *end = '\0';
    return item;
}

bool list_parse(system_bounds *out, const char *list, char infinity, const char *flag, failure *why)
{
    size_t count = 1;
    for (const char *at = list; *at; at++)
        count += *at == ',';
    if (!system_start_bounds(out, count))
        out_of_memory();
    char *copy = must_have(strdup(list)), *cursor = copy;
    bool good = true;
    for (size_t i = 0; good && i < count; i++) {
        const char *item = take_item(&cursor);
        out->finite[i] = !infinity || !is_infinity(item, infinity);
        dioph_status status =
            out->finite[i] ? dioph_matrix_set_str(out->values, 0, i, item) : DIOPH_OK;
        if (status == DIOPH_ERR_SYNTAX)
            good = fail(why, OUTCOME_BAD, "%s: '%s' is not an integer%s", flag, item,
                        infinity == '+' ? " or inf"
                        : infinity      ? " or -inf"
                                        : "");
        else
            must_succeed(status);
    }
    free(copy);
    return good;
}

void list_release(system_bounds *list)
{
    linear_system holder = {.lower = *list};
    system_release(&holder);
    *list = (system_bounds){0};
}

bool list_spread(system_bounds *side, const system_bounds *list, size_t n)
{
    size_t count = dioph_matrix_cols(list->values);
    if (count != 1 && count != n)
        return false;
    if (!system_start_bounds(side, n))
        out_of_memory();
    for (size_t j = 0; j < n; j++) {
        side->finite[j] = list->finite[j % count];
        copy_entry(side->values, 0, j, list->values, 0, j % count);
    }
    return true;
}

void copy_entry(dioph_matrix *to, size_t to_row, size_t to_col, const dioph_matrix *from,
                size_t row, size_t col)
{
    int64_t word;
    if (!dioph_matrix_get_i64(&word, from, row, col)) {
        must_succeed(dioph_matrix_set_i64(to, to_row, to_col, word));
        return;
    }
    mpz_t value;
    mpz_init(value);
    must_succeed(dioph_matrix_get_mpz(value, from, row, col));
    must_succeed(dioph_matrix_set_mpz(to, to_row, to_col, value));
    mpz_clear(value);
}

int entry_sign(const dioph_matrix *matrix, size_t row, size_t col)
{
    int64_t word;
    if (!dioph_matrix_get_i64(&word, matrix, row, col))
        return (word > 0) - (word < 0);
    mpz_t value;
    mpz_init(value);
    must_succeed(dioph_matrix_get_mpz(value, matrix, row, col));
    int sign = mpz_sgn(value);
    mpz_clear(value);
    return sign;
}

void put_terminated_names(text *out, const linear_system *system)
{
    for (size_t j = 0; system->names && j < dioph_matrix_cols(system->a); j++)
        put_bytes(out, system->names[j], strlen(system->names[j]) + 1);
}
