/* Single entries of a public matrix, as int64, mpz_t and decimal text. */
#include "solver/core/matrix.h"

#include <dioph/dioph_gmp.h>
#include <string.h>

static bool has_entry(const dioph_matrix *matrix, size_t row, size_t col)
{
    if (matrix && matrix->sparse)
        return row < matrix->sparse_rows && col < matrix->sparse_cols;
    return matrix && row < matrix->store.count && col < matrix->store.length;
}

/* The position of the row's first stored entry at or after `col`, or the row's end. */
static size_t sparse_position(const dioph_matrix *matrix, size_t row, size_t col)
{
    const size_t *start = matrix->row_start.data, *columns = matrix->columns.data;
    size_t low = start[row], high = start[row + 1];
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (columns[middle] < col)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static size_t column_at(const dioph_matrix *matrix, size_t row, size_t position)
{
    const size_t *start = matrix->row_start.data, *columns = matrix->columns.data;
    return position < start[row + 1] ? columns[position] : matrix->sparse_cols;
}

mpz_srcptr dioph_matrix_view(dioph_view *view, const dioph_matrix *matrix, size_t row, size_t col)
{
    if (!matrix->sparse)
        return dioph_store_view(view, &matrix->store, row, col);
    const size_t position = sparse_position(matrix, row, col);
    return column_at(matrix, row, position) == col
               ? dioph_store_view(view, &matrix->store, 0, position)
               : dioph_view_i128(view, 0);
}

size_t dioph_matrix_next_nonzero(const dioph_matrix *matrix, size_t row, size_t col)
{
    if (!has_entry(matrix, row, col))
        return dioph_matrix_cols(matrix);
    if (matrix->sparse)
        return column_at(matrix, row, sparse_position(matrix, row, col));
    while (col < matrix->store.length && dioph_store_sign(&matrix->store, row, col) == 0)
        col++;
    return col;
}

dioph_status dioph_matrix_set_mpz(dioph_matrix *matrix, size_t row, size_t col, mpz_srcptr value)
{
    if (!value || !has_entry(matrix, row, col))
        return DIOPH_ERR_ARGUMENT;
    if (matrix->sparse)
        DIOPH_TRY(dioph_matrix_make_dense(&(dioph_arith){0}, matrix));
    return dioph_store_set(&matrix->store, row, col, value);
}

dioph_status dioph_matrix_get_mpz(mpz_ptr out, const dioph_matrix *matrix, size_t row, size_t col)
{
    if (!out || !has_entry(matrix, row, col))
        return DIOPH_ERR_ARGUMENT;
    dioph_view view;
    if (matrix->sparse)
        mpz_set(out, dioph_matrix_view(&view, matrix, row, col));
    else
        dioph_store_get(out, &matrix->store, row, col);
    return DIOPH_OK;
}

dioph_status dioph_matrix_set_i64(dioph_matrix *matrix, size_t row, size_t col, int64_t value)
{
    if (has_entry(matrix, row, col) && !matrix->sparse)
        return dioph_store_set_i64(&matrix->store, row, col, value);
    dioph_view view;
    return dioph_matrix_set_mpz(matrix, row, col, dioph_view_i128(&view, value));
}

dioph_status dioph_matrix_get_i64(int64_t *out, const dioph_matrix *matrix, size_t row, size_t col)
{
    if (!out || !has_entry(matrix, row, col))
        return DIOPH_ERR_ARGUMENT;
    if (!matrix->sparse && matrix->store.width != DIOPH_WIDTH_GMP) {
        const dioph_i128 word = dioph_store_word(&matrix->store, row, col);
        if (word != (int64_t)word)
            return DIOPH_ERR_RANGE;
        *out = (int64_t)word;
        return DIOPH_OK;
    }
    dioph_view view;
    mpz_srcptr value = dioph_matrix_view(&view, matrix, row, col);
    if (!mpz_fits_slong_p(value))
        return DIOPH_ERR_RANGE;
    *out = mpz_get_si(value);
    return DIOPH_OK;
}

dioph_status dioph_matrix_set_str(dioph_matrix *matrix, size_t row, size_t col, const char *text)
{
    if (!text || !has_entry(matrix, row, col))
        return DIOPH_ERR_ARGUMENT;
    /* mpz_set_str would skip blanks between digits. */
    const char *digits = text + (*text == '-' || *text == '+');
    if (!*digits || digits[strspn(digits, "0123456789")])
        return DIOPH_ERR_SYNTAX;
    mpz_t value;
    mpz_init_set_str(value, *text == '+' ? digits : text, 10);
    const dioph_status status = dioph_matrix_set_mpz(matrix, row, col, value);
    mpz_clear(value);
    return status;
}

size_t dioph_matrix_str_size(const dioph_matrix *matrix, size_t row, size_t col)
{
    dioph_view view;
    return has_entry(matrix, row, col)
               ? mpz_sizeinbase(dioph_matrix_view(&view, matrix, row, col), 10) + 2
               : 0;
}

dioph_status dioph_matrix_get_str(char *out, size_t capacity, const dioph_matrix *matrix,
                                  size_t row, size_t col)
{
    if (!out || !has_entry(matrix, row, col))
        return DIOPH_ERR_ARGUMENT;
    if (capacity < dioph_matrix_str_size(matrix, row, col))
        return DIOPH_ERR_RANGE;
    dioph_view view;
    mpz_get_str(out, 10, dioph_matrix_view(&view, matrix, row, col));
    return DIOPH_OK;
}
