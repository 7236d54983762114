/* A 4ti2 project: PROJECT.mat is a plain matrix, and the rest of the system is in files beside it.
 */
#include "tools/formats/state.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Takes entry `index` of a companion's vector. */
typedef bool entry_reader(reader *in, linear_system *out, size_t index, span text);

static bool read_into(reader *in, dioph_matrix *vector, size_t index, span text)
{
    return number_read_integer(in, text, NUMBER_HUMAN, (number_place){NULL, 0, index + 1}) &&
           reader_allocated(in, !dioph_matrix_set_mpz(vector, 0, index, mpq_numref(in->number)));
}

static bool take_rhs(reader *in, linear_system *out, size_t index, span text)
{
    if (!out->has_b &&
        !reader_allocated(in, !dioph_matrix_reset(out->b, 1, dioph_matrix_rows(out->a))))
        return false;
    out->has_b = true;
    return read_into(in, out->b, index, text);
}

static bool take_relation(reader *in, linear_system *out, size_t index, span text)
{
    (void)out;
    return span_is(text, "= ==") || number_refuse(in, text, (number_place){NULL, 0, index + 1},
                                                  "is not '=', and only equations can be solved");
}

static bool ensure_bounds(reader *in, linear_system *out, system_bounds *side)
{
    return side->given ||
           reader_allocated(in, system_start_bounds(side, dioph_matrix_cols(out->a)));
}

static bool take_bound(reader *in, linear_system *out, system_bounds *side, size_t index, span text)
{
    if (!ensure_bounds(in, out, side))
        return false;
    side->finite[index] = !span_is(text, "*");
    return !side->finite[index] || read_into(in, side->values, index, text);
}

static bool take_lower(reader *in, linear_system *out, size_t index, span text)
{
    return take_bound(in, out, &out->lower, index, text);
}

static bool take_upper(reader *in, linear_system *out, size_t index, span text)
{
    return take_bound(in, out, &out->upper, index, text);
}

/* Sign 1 is x >= 0 and -1 is x <= 0; it tightens what .lb and .ub gave. */
static bool take_sign(reader *in, linear_system *out, size_t index, span text)
{
    if (!span_is(text, "0 2 1 -1"))
        return number_refuse(in, text, (number_place){NULL, 0, index + 1},
                             "is not a sign: -1, 0, 1 or 2");
    int sign = span_is(text, "1") - span_is(text, "-1");
    system_bounds *side = sign < 0 ? &out->upper : &out->lower;
    mpz_ptr bound = mpq_numref(in->number);
    if (!ensure_bounds(in, out, side) ||
        !reader_allocated(in, !dioph_matrix_get_mpz(bound, side->values, 0, index)))
        return false;
    if (sign == 0 || mpz_sgn(bound) == sign)
        return true;
    side->finite[index] = true;
    return reader_allocated(in, !dioph_matrix_set_i64(side->values, 0, index, 0));
}

/* "1 length", "length 1" or, in old files, "length". */
static bool read_vector_size(reader *in, size_t length)
{
    size_t rows = 1, cols = 0;
    cell_row row = source_content(in) ? cells_split(in, ' ') : (cell_row){0};
    bool sized = row.count == 1 ? number_size(&cols, row.cells[0])
                                : row.count == 2 && cells_are_size(&row, &rows, &cols);
    return (sized && ((rows == 1 && cols == length) || (rows == length && cols == 1))) ||
           reader_bad(in, "expected the size line '1 %zu', to match the matrix", length);
}

static bool read_vector(reader *in, linear_system *out, size_t length, entry_reader *take)
{
    size_t count = 0;
    if (!read_vector_size(in, length))
        return false;
    while (source_content(in)) {
        cell_row row = cells_split(in, ' ');
        if (count == length && cells_are_prose(&row))
            return in->status == READ_OK;
        if (row.count > length - count)
            return reader_bad(in, "there are more than the %zu entries announced", length);
        for (size_t j = 0; j < row.count; j++)
            if (!take(in, out, count++, row.cells[j]))
                return false;
    }
    return count == length
               ? in->status == READ_OK
               : reader_bad(in, "the input ends after %zu of %zu entries", count, length);
}

/* Leaves in `path` the companion that exists, spelled in either case. */
static bool find_companion(char *path, size_t stem, const char *extension)
{
    memcpy(path + stem, extension, strlen(extension) + 1);
    if (access(path, F_OK) == 0)
        return true;
    for (char *letter = path + stem + 1; *letter; letter++)
        *letter = (char)(*letter - 'a' + 'A');
    return access(path, F_OK) == 0;
}

static bool read_companion(reader *in, linear_system *out, const char *extension, size_t length,
                           entry_reader *take)
{
    size_t stem = strlen(in->name) - (name_ends(in->name, ".mat") ? strlen(".mat") : 0);
    char *path = malloc(stem + strlen(extension) + 1);
    if (!path)
        return reader_allocated(in, false);
    memcpy(path, in->name, stem);
    path[stem] = '\0';
    if (find_companion(path, stem, extension)) {
        reader *companion = reader_open(path, &in->options);
        if (!companion) {
            reader_allocated(in, false);
        } else if (!read_vector(companion, out, length, take)) {
            in->status = companion->status;
            memcpy(in->message, companion->message, sizeof in->message);
        }
        reader_close(companion);
    }
    free(path);
    return in->status == READ_OK;
}

bool fourti2_read(reader *in, linear_system *out)
{
    if (!plain_read(in, out))
        return false;
    if (!in->source.path)
        return true;
    size_t m = dioph_matrix_rows(out->a), n = dioph_matrix_cols(out->a);
    if (in->options.wants_b && !out->has_b && !read_companion(in, out, ".rhs", m, take_rhs))
        return false;
    if ((in->options.wants_b || in->options.wants_bounds) &&
        !read_companion(in, out, ".rel", m, take_relation))
        return false;
    return !in->options.wants_bounds || (read_companion(in, out, ".lb", n, take_lower) &&
                                         read_companion(in, out, ".ub", n, take_upper) &&
                                         read_companion(in, out, ".sign", n, take_sign));
}
