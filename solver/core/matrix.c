/* Public matrices as wholes. */
#include "solver/core/matrix.h"

#include <string.h>

dioph_matrix *dioph_matrix_new(size_t rows, size_t cols)
{
    dioph_matrix *matrix = dioph_alloc_zero(1, sizeof *matrix);
    if (matrix && dioph_matrix_reset(matrix, rows, cols) != DIOPH_OK) {
        dioph_matrix_free(matrix);
        return NULL;
    }
    return matrix;
}

void dioph_matrix_release(dioph_matrix *matrix)
{
    dioph_store_free(&matrix->store);
    dioph_buffer_free(&matrix->row_start);
    dioph_buffer_free(&matrix->columns);
    matrix->sparse = false;
}

void dioph_matrix_free(dioph_matrix *matrix)
{
    if (matrix)
        dioph_matrix_release(matrix);
    dioph_free(matrix);
}

size_t dioph_matrix_rows(const dioph_matrix *matrix)
{
    return !matrix ? 0 : matrix->sparse ? matrix->sparse_rows : matrix->store.count;
}

size_t dioph_matrix_cols(const dioph_matrix *matrix)
{
    return !matrix ? 0 : matrix->sparse ? matrix->sparse_cols : matrix->store.length;
}

bool dioph_matrix_is_sparse(const dioph_matrix *matrix)
{
    return matrix && matrix->sparse;
}

size_t dioph_matrix_max_bits(const dioph_matrix *matrix)
{
    return matrix ? dioph_store_bits(&matrix->store) : 0;
}

dioph_status dioph_matrix_reset(dioph_matrix *matrix, size_t rows, size_t cols)
{
    if (!matrix)
        return DIOPH_ERR_ARGUMENT;
    DIOPH_TRY(dioph_store_reset(&matrix->store, rows, cols, DIOPH_WIDTH_64));
    matrix->sparse = false;
    return DIOPH_OK;
}

dioph_status dioph_matrix_copy(dioph_matrix *out, const dioph_matrix *matrix)
{
    if (!out || !matrix)
        return DIOPH_ERR_ARGUMENT;
    if (out == matrix)
        return DIOPH_OK;
    if (matrix->sparse)
        return dioph_sparse_copy(out, matrix, false);
    DIOPH_TRY(dioph_store_copy(&out->store, &matrix->store));
    out->sparse = false;
    return DIOPH_OK;
}

dioph_status dioph_matrix_transpose(dioph_matrix *out, const dioph_matrix *matrix)
{
    if (!out || !matrix)
        return DIOPH_ERR_ARGUMENT;
    if (matrix->sparse)
        return dioph_sparse_copy(out, matrix, true);
    dioph_store transposed = {0};
    const dioph_status status = dioph_store_transpose(&transposed, &matrix->store);
    if (status == DIOPH_OK) {
        dioph_store_exchange(&out->store, &transposed);
        out->sparse = false;
    }
    dioph_store_free(&transposed);
    return status;
}

bool dioph_matrix_equal(const dioph_matrix *a, const dioph_matrix *b)
{
    const size_t rows = dioph_matrix_rows(a), cols = dioph_matrix_cols(a);
    if (!a || !b || rows != dioph_matrix_rows(b) || cols != dioph_matrix_cols(b))
        return false;
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < cols; j++) {
            const size_t in_b = dioph_matrix_next_nonzero(b, i, j);
            dioph_view x, y;
            j = dioph_matrix_next_nonzero(a, i, j);
            if (j != in_b || (j < cols && mpz_cmp(dioph_matrix_view(&x, a, i, j),
                                                  dioph_matrix_view(&y, b, i, j)) != 0))
                return false;
        }
    return true;
}

dioph_status dioph_matrix_import_i64(dioph_matrix *matrix, size_t rows, size_t cols,
                                     const int64_t *entries)
{
    if (!matrix || (!entries && rows > 0 && cols > 0))
        return DIOPH_ERR_ARGUMENT;
    DIOPH_TRY(dioph_store_import_i64(&matrix->store, rows, cols, entries));
    matrix->sparse = false;
    return DIOPH_OK;
}

static dioph_status export_nonzeros(int64_t *out, const dioph_matrix *matrix, size_t row)
{
    const size_t cols = dioph_matrix_cols(matrix);
    memset(out, 0, cols * sizeof *out);
    for (size_t j = 0; (j = dioph_matrix_next_nonzero(matrix, row, j)) < cols; j++)
        DIOPH_TRY(dioph_matrix_get_i64(out + j, matrix, row, j));
    return DIOPH_OK;
}

dioph_status dioph_matrix_export_i64(int64_t *out, const dioph_matrix *matrix)
{
    const size_t rows = dioph_matrix_rows(matrix), cols = dioph_matrix_cols(matrix);
    if (!matrix || (!out && rows > 0 && cols > 0))
        return DIOPH_ERR_ARGUMENT;
    const bool words = !matrix->sparse && matrix->store.width == DIOPH_WIDTH_64;
    /* Rows without padding go in one piece. */
    const size_t step = words && matrix->store.stride == cols ? rows : 1;
    for (size_t i = 0; i < rows && cols > 0; i += step) {
        if (words)
            memcpy(out + i * cols, dioph_store_i64(&matrix->store, i), step * cols * sizeof *out);
        else
            DIOPH_TRY(export_nonzeros(out + i * cols, matrix, i));
    }
    return DIOPH_OK;
}

const int64_t *dioph_matrix_row_i64(const dioph_matrix *matrix, size_t row)
{
    if (!matrix || matrix->sparse || matrix->store.width != DIOPH_WIDTH_64 ||
        row >= matrix->store.count)
        return NULL;
    return dioph_store_i64(&matrix->store, row);
}

dioph_status dioph_matrix_dense(const dioph_arith *arith, const dioph_store **rows,
                                dioph_store *scratch, const dioph_matrix *matrix)
{
    *rows = matrix->sparse ? scratch : &matrix->store;
    if (!matrix->sparse)
        return DIOPH_OK;
    DIOPH_TRY(dioph_check_memory(arith, matrix->sparse_rows, matrix->sparse_cols,
                                 dioph_entry_size(matrix->store.width)));
    return dioph_sparse_expand(scratch, matrix);
}

dioph_status dioph_matrix_make_dense(const dioph_arith *arith, dioph_matrix *matrix)
{
    dioph_store expanded = {0};
    const dioph_store *rows;
    const dioph_status status = dioph_matrix_dense(arith, &rows, &expanded, matrix);
    if (status == DIOPH_OK && matrix->sparse) {
        dioph_store_exchange(&matrix->store, &expanded);
        matrix->sparse = false;
    }
    dioph_store_free(&expanded);
    return status;
}

dioph_status dioph_matrix_vector(dioph_context *ctx, const dioph_store **vector,
                                 dioph_store *scratch, const dioph_matrix *matrix, size_t length,
                                 const char *name)
{
    const size_t rows = dioph_matrix_rows(matrix), cols = dioph_matrix_cols(matrix);
    const bool is_row = rows == 1 && cols == length, is_column = cols == 1 && rows == length;
    const bool is_empty = length == 0 && (rows == 0 || cols == 0);
    if (matrix && !is_row && !is_column && !is_empty)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT,
                          "%s is %zu x %zu, but a vector of %zu entries is needed", name, rows,
                          cols, length);
    if (matrix && is_row)
        return dioph_matrix_dense(&ctx->arith, vector, scratch, matrix);
    *vector = scratch;
    DIOPH_TRY(dioph_store_reset(scratch, 1, length, DIOPH_WIDTH_64));
    for (size_t i = 0; matrix && i < length; i++) {
        dioph_view view;
        DIOPH_TRY(dioph_store_set(scratch, 0, i, dioph_matrix_view(&view, matrix, i, 0)));
    }
    return DIOPH_OK;
}

dioph_status dioph_matrix_copy_vector(dioph_context *ctx, dioph_store *out,
                                      const dioph_matrix *matrix, size_t length, const char *name)
{
    const dioph_store *vector;
    DIOPH_TRY(dioph_matrix_vector(ctx, &vector, out, matrix, length, name));
    return vector == out ? DIOPH_OK : dioph_store_copy(out, vector);
}
