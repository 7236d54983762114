#include "tools/formats/triplets.h"

#include "tools/formats/state.h"

bool triplets_push(reader *in, triplets *list, size_t row, size_t col, mpz_srcptr value)
{
    if (mpz_sgn(value) == 0)
        return true;
    if (!buffer_reserve(in, &list->row_of, list->count + 1, sizeof row) ||
        !buffer_reserve(in, &list->col_of, list->count + 1, sizeof col))
        return false;
    ((size_t *)list->row_of.data)[list->count] = row;
    ((size_t *)list->col_of.data)[list->count++] = col;
    return integers_push_mpz(in, &in->values, value);
}

void triplets_release(reader *in, triplets *list)
{
    buffer_release(in, &list->row_of);
    buffer_release(in, &list->col_of);
}

/* Adds the entries of column n to b, and moves the other values to in->aside. */
static bool split_off_b(reader *in, dioph_matrix *b, triplets *list, size_t n)
{
    size_t *row_of = list->row_of.data, *col_of = list->col_of.data, kept = 0;
    mpz_ptr value = mpq_numref(in->number), sum = mpq_numref(in->divisor);
    integers_clear(&in->aside);
    for (size_t k = 0; k < list->count; k++) {
        integers_get(value, &in->values, k);
        if (col_of[k] < n) {
            row_of[kept] = row_of[k];
            col_of[kept++] = col_of[k];
            if (!integers_push_mpz(in, &in->aside, value))
                return false;
            continue;
        }
        if (!reader_allocated(in, !dioph_matrix_get_mpz(sum, b, 0, row_of[k])))
            return false;
        mpz_add(sum, sum, value);
        if (!reader_allocated(in, !dioph_matrix_set_mpz(b, 0, row_of[k], sum)))
            return false;
    }
    list->count = kept;
    return true;
}

bool triplets_to_system(reader *in, linear_system *out, triplets *list, size_t rows, size_t cols,
                        bool with_b)
{
    if (with_b && cols == 0)
        return reader_bad(in, "there is no column to take as b");
    size_t n = cols - with_b;
    if (!reader_check_shape(in, rows, n) || !reader_check_memory(in, rows, sizeof(size_t)))
        return false;
    out->has_b = with_b;
    if (with_b && (!reader_allocated(in, !dioph_matrix_reset(out->b, 1, rows)) ||
                   !split_off_b(in, out->b, list, n)))
        return false;
    dioph_matrix *values = dioph_matrix_new(0, 0);
    bool made = reader_allocated(in, values != NULL) &&
                integers_to_matrix(in, values, with_b ? &in->aside : &in->values, 1, list->count) &&
                reader_allocated(in, !dioph_matrix_import_sparse(out->a, rows, n, list->count,
                                                                 list->row_of.data,
                                                                 list->col_of.data, values));
    dioph_matrix_free(values);
    return made;
}
