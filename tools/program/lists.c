#include "tools/program/lists.h"

#include "tools/program/entries.h"
#include "tools/program/faults.h"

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
