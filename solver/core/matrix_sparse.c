/* Building and expanding the compressed-row form of a public matrix. */
#include "solver/core/matrix.h"

#include <stdlib.h>
#include <string.h>

typedef struct triplet {
    size_t row, col;
    size_t value; /* an index into a vector of values */
} triplet;

static int compare_positions(const void *left, const void *right)
{
    const triplet *a = left, *b = right;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->col > b->col) - (a->col < b->col);
}

static mpz_srcptr value_at(dioph_view *view, const dioph_store *values, size_t k)
{
    return values->count == 1 ? dioph_store_view(view, values, 0, k)
                              : dioph_store_view(view, values, k, 0);
}

static bool in_order(const triplet *triplets, size_t count)
{
    for (size_t k = 1; k < count; k++)
        if (compare_positions(triplets + k - 1, triplets + k) > 0)
            return false;
    return true;
}

/* Deals the triplets out to their rows, using the matrix's row starts. That leaves no row to sort
 * if they came by rows or by columns. */
static dioph_status sort_triplets(dioph_matrix *matrix, triplet **triplets, size_t count)
{
    const size_t rows = matrix->sparse_rows;
    size_t *next = dioph_buffer_reserve(&matrix->row_start, rows + 1, sizeof *next);
    if (next && in_order(*triplets, count))
        return DIOPH_OK;
    triplet *given = *triplets, *dealt = next ? dioph_alloc(count, sizeof *dealt) : NULL;
    if (!dealt)
        return DIOPH_ERR_MEMORY;
    memset(next, 0, (rows + 1) * sizeof *next);
    for (size_t k = 0; k < count; k++)
        next[given[k].row + 1]++;
    for (size_t row = 0; row < rows; row++)
        next[row + 1] += next[row];
    for (size_t k = 0; k < count; k++)
        dealt[next[given[k].row]++] = given[k];
    for (size_t row = 0, first = 0; row < rows; first = next[row++])
        if (!in_order(dealt + first, next[row] - first))
            qsort(dealt + first, next[row] - first, sizeof *dealt, compare_positions);
    dioph_free(given);
    *triplets = dealt;
    return DIOPH_OK;
}

/* Fills a matrix that has its shape and room for its row starts, from triplets in order. */
static dioph_status compress(dioph_matrix *matrix, mpz_ptr sum, const triplet *triplets,
                             size_t count, const dioph_store *values)
{
    size_t *start = matrix->row_start.data;
    size_t *columns = dioph_buffer_reserve(&matrix->columns, count, sizeof *columns);
    if (!columns)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_store_reset(&matrix->store, 1, count, DIOPH_WIDTH_64));
    size_t stored = 0, k = 0;
    for (size_t row = 0; row < matrix->sparse_rows; row++) {
        start[row] = stored;
        while (k < count && triplets[k].row == row) {
            const triplet *first = &triplets[k];
            dioph_view view;
            mpz_set_ui(sum, 0);
            for (; k < count && compare_positions(first, &triplets[k]) == 0; k++)
                mpz_add(sum, sum, value_at(&view, values, triplets[k].value));
            if (mpz_sgn(sum) == 0)
                continue;
            DIOPH_TRY(dioph_store_set(&matrix->store, 0, stored, sum));
            columns[stored++] = first->col;
        }
    }
    start[matrix->sparse_rows] = stored;
    return dioph_store_resize(&matrix->store, 1, stored);
}

/* Frees `triplets`. `values` may belong to `matrix`. */
static dioph_status assemble(dioph_matrix *matrix, size_t rows, size_t cols, triplet *triplets,
                             size_t count, const dioph_store *values)
{
    dioph_matrix built = {.sparse = true, .sparse_rows = rows, .sparse_cols = cols};
    mpz_t sum;
    mpz_init(sum);
    dioph_status status = sort_triplets(&built, &triplets, count);
    if (status == DIOPH_OK)
        status = compress(&built, sum, triplets, count, values);
    mpz_clear(sum);
    dioph_free(triplets);
    dioph_matrix_release(status == DIOPH_OK ? matrix : &built);
    if (status == DIOPH_OK)
        *matrix = built;
    return status;
}

dioph_status dioph_matrix_import_sparse(dioph_matrix *matrix, size_t rows, size_t cols,
                                        size_t count, const size_t *row_of, const size_t *col_of,
                                        const dioph_matrix *values)
{
    if (!matrix)
        return DIOPH_ERR_ARGUMENT;
    if (count > 0) {
        const size_t shorter = dioph_min(dioph_matrix_rows(values), dioph_matrix_cols(values));
        const size_t longer = dioph_max(dioph_matrix_rows(values), dioph_matrix_cols(values));
        if (!row_of || !col_of || shorter != 1 || longer != count || values->sparse)
            return DIOPH_ERR_ARGUMENT;
    }
    for (size_t k = 0; k < count; k++)
        if (row_of[k] >= rows || col_of[k] >= cols)
            return DIOPH_ERR_ARGUMENT;
    triplet *triplets =
        dioph_max(rows, cols) <= PTRDIFF_MAX ? dioph_alloc(count, sizeof *triplets) : NULL;
    if (!triplets)
        return DIOPH_ERR_MEMORY;
    for (size_t k = 0; k < count; k++)
        triplets[k] = (triplet){row_of[k], col_of[k], k};
    return assemble(matrix, rows, cols, triplets, count, count > 0 ? &values->store : NULL);
}

dioph_status dioph_sparse_copy(dioph_matrix *out, const dioph_matrix *matrix, bool transpose)
{
    const size_t rows = matrix->sparse_rows, cols = matrix->sparse_cols;
    const size_t *start = matrix->row_start.data, *columns = matrix->columns.data;
    triplet *triplets = dioph_alloc(start[rows], sizeof *triplets);
    if (!triplets)
        return DIOPH_ERR_MEMORY;
    for (size_t i = 0; i < rows; i++)
        for (size_t k = start[i]; k < start[i + 1]; k++)
            triplets[k] = transpose ? (triplet){columns[k], i, k} : (triplet){i, columns[k], k};
    return assemble(out, transpose ? cols : rows, transpose ? rows : cols, triplets, start[rows],
                    &matrix->store);
}

dioph_status dioph_sparse_expand(dioph_store *out, const dioph_matrix *matrix)
{
    const size_t *start = matrix->row_start.data, *columns = matrix->columns.data;
    DIOPH_TRY(
        dioph_store_reset(out, matrix->sparse_rows, matrix->sparse_cols, matrix->store.width));
    for (size_t i = 0; i < matrix->sparse_rows; i++)
        for (size_t k = start[i]; k < start[i + 1]; k++) {
            dioph_view view;
            dioph_store_put(out, i, columns[k], dioph_store_view(&view, &matrix->store, 0, k));
        }
    return DIOPH_OK;
}
