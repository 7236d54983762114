#include "solver/modular/eliminate.h"

#include "solver/modular/primes.h"

/* A product of more multiplications is cut into slabs, to poll between and to share out. */
enum { LARGE_PRODUCT = 1 << 23, SLAB_ROWS = 192, SLAB_COLS = 480 };

dioph_status dioph_elimination_start(dioph_context *ctx, dioph_elimination *matrix, size_t rows,
                                     size_t cols, size_t sides, uint32_t prime)
{
    dioph_residue_scratch *scratch = dioph_residue_scratch_of(ctx);
    if (!scratch || !dioph_buffer_reserve(&scratch->order, rows + cols, sizeof(size_t)))
        return DIOPH_ERR_MEMORY;
    const size_t right = dioph_round_up(cols, DIOPH_LANES);
    /* The spare row is for kernels that read on past the end of the last. */
    const size_t stride = dioph_residue_stride(right + sides);
    DIOPH_TRY(dioph_reserve_matrix(ctx, &scratch->matrix, rows + 1, stride, sizeof(double)));
    size_t *order = scratch->order.data;
    *matrix = (dioph_elimination){.entries = scratch->matrix.data,
                                  .rows = rows,
                                  .cols = cols,
                                  .stride = stride,
                                  .right = right,
                                  .end = right + sides,
                                  .modulus = dioph_modulus_of(prime),
                                  .row_order = order,
                                  .col_order = order + rows,
                                  .determinant = 1};
    for (size_t i = 0; i < rows; i++)
        matrix->row_order[i] = i;
    for (size_t j = 0; j < cols; j++)
        matrix->col_order[j] = j;
    ctx->counters[DIOPH_COUNTER_PRIMES]++;
    return DIOPH_OK;
}

static void swap_doubles(double *x, double *y, size_t count, size_t stride)
{
    for (size_t k = 0; k < count * stride; k += stride) {
        const double held = x[k];
        x[k] = y[k];
        y[k] = held;
    }
}

/* The nonzero entry that came first in A, or matrix->cols. */
static size_t find_pivot(const dioph_elimination *matrix, const double *row)
{
    size_t best = matrix->cols, origin = SIZE_MAX;
    for (size_t j = matrix->rank; j < matrix->cols; j++) {
        if (row[j] == 0 || matrix->col_order[j] > origin)
            continue;
        best = j;
        origin = matrix->col_order[j];
        if (!matrix->reordered)
            break;
    }
    return best;
}

/* Where the entries of the rows above `row` end. */
static size_t end_above(const dioph_elimination *matrix, size_t row)
{
    return matrix->triangular ? matrix->right + row : matrix->end;
}

/* Past the pivot columns, row i becomes minus a combination of `depth` rows from `source`. */
static void combine_rows(const dioph_context *ctx, const dioph_elimination *matrix, size_t i,
                         size_t source, const double *factors, size_t depth)
{
    const dioph_product product = {.c = dioph_elimination_row(matrix, i),
                                   .a = factors,
                                   .b = dioph_elimination_row(matrix, source),
                                   .b_stride = matrix->stride,
                                   .rows = 1,
                                   .depth = depth,
                                   .first = matrix->rank,
                                   .end = end_above(matrix, source + depth),
                                   .fresh = true,
                                   .modulus = matrix->modulus};
    dioph_residue_kernels_of(ctx)->submul(&product);
}

static void take_pivot(const dioph_context *ctx, dioph_elimination *matrix, size_t i)
{
    const double *row = dioph_elimination_row(matrix, i);
    const size_t col = find_pivot(matrix, row), pivot = matrix->rank;
    if (col == matrix->cols)
        return;
    if (col != pivot) {
        swap_doubles(matrix->entries + col, matrix->entries + pivot, matrix->rows, matrix->stride);
        dioph_swap_indices(matrix->col_order, col, pivot);
        matrix->reordered = true;
        matrix->determinant = -matrix->determinant;
    }
    matrix->determinant = dioph_residue_reduce(matrix->determinant * row[pivot], matrix->modulus);
    matrix->rank++;
    const double factor = -dioph_residue_invert(row[pivot], matrix->modulus);
    combine_rows(ctx, matrix, i, i, &factor, 1);
}

/* Rows i and i + 1 share one inversion, if their pivots are simply in the next two columns. */
static bool take_two_pivots(const dioph_context *ctx, dioph_elimination *matrix, size_t i)
{
    if (matrix->reordered || matrix->rank + 2 > matrix->cols)
        return false;
    const dioph_modulus p = matrix->modulus;
    const double *x = dioph_elimination_row(matrix, i) + matrix->rank, *y = x + matrix->stride;
    const double det = dioph_residue_reduce(x[0] * y[1] - x[1] * y[0], p);
    if (x[0] == 0 || det == 0)
        return false;
    const double inverse = dioph_residue_invert(dioph_residue_reduce(x[0] * det, p), p);
    const double by_pivot = dioph_residue_reduce(inverse * det, p);
    const double by_det = dioph_residue_reduce(inverse * x[0], p);
    const double lower[] = {dioph_residue_reduce(y[0] * by_det, p),
                            dioph_residue_reduce(-x[0] * by_det, p)};
    const double upper[] = {-by_pivot, dioph_residue_reduce(x[1] * by_pivot, p)};
    matrix->determinant = dioph_residue_reduce(matrix->determinant * det, p);
    matrix->rank += 2;
    combine_rows(ctx, matrix, i + 1, i, lower, 2);
    combine_rows(ctx, matrix, i, i, upper, 2);
    return true;
}

static dioph_status multiply_slab(dioph_context *worker, size_t thread, size_t index, void *data)
{
    (void)thread;
    dioph_product slab = *(const dioph_product *)data;
    const size_t row = index * SLAB_ROWS, first = slab.first, end = slab.end;
    slab.c += row * slab.c_stride;
    slab.a += (ptrdiff_t)row * slab.a_stride;
    slab.rows = dioph_min(slab.rows - row, SLAB_ROWS);
    for (slab.first = first; slab.first < end; slab.first = slab.end) {
        slab.end = dioph_min(end, (slab.first / SLAB_COLS + 1) * SLAB_COLS);
        DIOPH_TRY(dioph_poll(worker));
        dioph_residue_kernels_of(worker)->submul(&slab);
    }
    return DIOPH_OK;
}

/* Clears the last `depth` pivot columns in `rows` rows from `row`; their pivots start at `source`.
 */
static dioph_status clear(dioph_context *ctx, const dioph_elimination *matrix, size_t row,
                          size_t rows, size_t source, size_t depth)
{
    double *target = dioph_elimination_row(matrix, row);
    dioph_product product = {.c = target,
                             .a = target + matrix->rank - depth,
                             .b = dioph_elimination_row(matrix, source),
                             .c_stride = matrix->stride,
                             .a_stride = (ptrdiff_t)matrix->stride,
                             .b_stride = matrix->stride,
                             .rows = rows,
                             .depth = depth,
                             .first = matrix->rank,
                             .end = end_above(matrix, source + depth),
                             .modulus = matrix->modulus};
    if (rows * depth * (product.end - product.first) < LARGE_PRODUCT) {
        dioph_residue_kernels_of(ctx)->submul(&product);
        return DIOPH_OK;
    }
    DIOPH_TRY(
        dioph_progress(ctx, "elimination", matrix->rank, dioph_min(matrix->rows, matrix->cols)));
    return dioph_parallel_for(ctx, (rows + SLAB_ROWS - 1) / SLAB_ROWS, multiply_slab, &product);
}

/* Rows row..end-1 are clear in the earlier pivot columns. Those that give pivots end up first. */
static dioph_status eliminate_rows(dioph_context *ctx, dioph_elimination *matrix, size_t row,
                                   size_t end)
{
    const size_t rows = end - row, before = matrix->rank;
    if (rows == 0 || before == matrix->cols)
        return DIOPH_OK;
    if (rows == 1) {
        take_pivot(ctx, matrix, row);
        return DIOPH_OK;
    }
    if (rows == 2 && take_two_pivots(ctx, matrix, row))
        return DIOPH_OK;
    const size_t middle = row + (rows > 8   ? dioph_round_up(rows / 2, 8)
                                 : rows > 4 ? 4
                                            : (rows + 1) / 2);
    DIOPH_TRY(eliminate_rows(ctx, matrix, row, middle));
    const size_t upper = matrix->rank - before;
    DIOPH_TRY(clear(ctx, matrix, middle, end - middle, row, upper));
    DIOPH_TRY(eliminate_rows(ctx, matrix, middle, end));
    const size_t lower = matrix->rank - before - upper;
    DIOPH_TRY(clear(ctx, matrix, row, upper, middle, lower));
    for (size_t k = 0; k < lower && row + upper < middle; k++) {
        swap_doubles(dioph_elimination_row(matrix, row + upper + k),
                     dioph_elimination_row(matrix, middle + k), matrix->end, 1);
        dioph_swap_indices(matrix->row_order, row + upper + k, middle + k);
    }
    return rows > 32 ? dioph_poll(ctx) : DIOPH_OK;
}

dioph_status dioph_eliminate(dioph_context *ctx, dioph_elimination *matrix, size_t pivot_rows)
{
    DIOPH_TRY(eliminate_rows(ctx, matrix, 0, pivot_rows));
    return clear(ctx, matrix, pivot_rows, matrix->rows - pivot_rows, 0, matrix->rank);
}
