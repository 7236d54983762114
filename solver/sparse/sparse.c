/* Algorithm SDSS: the equations go to SDS one at a time, sparsest first. */
#include "solver/sparse/sparse.h"

#include "solver/sparse/equation.h"
#include "solver/sparse/thin.h"

#include <string.h>

typedef struct sparse_work {
    dioph_sparse_system system;
    dioph_buffer order; /* of dioph_counted */
} sparse_work;

static void init_work(void *memory)
{
    dioph_sparse_system *s = &((sparse_work *)memory)->system;
    mpz_inits(s->constant, s->quotient, s->scratch, NULL);
}

static void release_work(void *memory)
{
    sparse_work *w = memory;
    dioph_sparse_system *s = &w->system;
    mpz_clears(s->constant, s->quotient, s->scratch, NULL);
    dioph_columns_free(&s->basis);
    dioph_row_index_free(&s->index);
    dioph_store_free(&s->particular);
    dioph_store_free(&s->tops);
    dioph_buffer_free(&s->heap);
    dioph_buffer_free(&s->seen);
    dioph_buffer_free(&w->order);
}

static const dioph_workspace_type work_type = {sizeof(sparse_work), init_work, release_work};

/* Step 1: v = 0 and U = I. */
static dioph_status start_system(dioph_sparse_system *s, dioph_context *ctx, size_t n)
{
    s->ctx = ctx;
    s->state = DIOPH_SPARSE_SOLVABLE;
    s->done = s->rank = s->visit = 0;
    DIOPH_TRY(dioph_columns_identity(&s->basis, &ctx->arith, n));
    DIOPH_TRY(dioph_store_start(&ctx->arith, &s->particular, 1, n));
    DIOPH_TRY(dioph_store_start(&ctx->arith, &s->tops, 1, n));
    if (!dioph_buffer_reserve(&s->heap, n, sizeof(size_t)) ||
        !dioph_buffer_reserve(&s->seen, n, sizeof(uint64_t)) ||
        !dioph_row_index_start(&s->index, n))
        return DIOPH_ERR_MEMORY;
    memset(s->seen.data, 0, n * sizeof(uint64_t));
    return DIOPH_OK;
}

/* Sorts the equations, and tells the index how many of them have each unknown. */
static dioph_status order_rows(sparse_work *w, const dioph_matrix *a)
{
    const size_t m = dioph_matrix_rows(a), n = dioph_matrix_cols(a);
    dioph_row_list *lists = w->system.index.lists.data;
    dioph_counted *order = dioph_buffer_reserve(&w->order, m, sizeof *order);
    if (!order)
        return DIOPH_ERR_MEMORY;
    for (size_t i = 0; i < m; i++) {
        order[i] = (dioph_counted){0, i};
        for (size_t j = dioph_matrix_next_nonzero(a, i, 0); j < n;
             j = dioph_matrix_next_nonzero(a, i, j + 1)) {
            order[i].nonzeros++;
            lists[j].wanted++;
        }
    }
    dioph_sort_sparsest_first(order, m);
    return dioph_row_index_build(&w->system.index, &w->system.basis);
}

/* Adds rows of equal length, an order that the paper leaves open. Those that involve few columns of
 * U go first, in rounds that double the number allowed; else a grid takes quadratic time. */
static dioph_status add_equally_sparse(dioph_sparse_system *s, dioph_counted *rows, size_t count)
{
    for (size_t most = rows->nonzeros; count > 0; most = 2 * most + 1) {
        size_t waiting = 0;
        for (size_t k = 0; k < count && s->state == DIOPH_SPARSE_SOLVABLE; k++) {
            bool added;
            DIOPH_TRY(dioph_progress(s->ctx, "equations", s->done, dioph_matrix_rows(s->a)));
            DIOPH_TRY(dioph_sparse_add_equation(s, &added, rows[k].index, most));
            if (!added)
                rows[waiting++] = rows[k];
        }
        count = waiting;
    }
    return DIOPH_OK;
}

static dioph_status add_equations(dioph_sparse_system *s, dioph_counted *order, size_t m)
{
    for (size_t first = 0, end = 0; first < m; first = end) {
        while (end < m && order[end].nonzeros == order[first].nonzeros)
            end++;
        DIOPH_TRY(add_equally_sparse(s, order + first, end - first));
    }
    return DIOPH_OK;
}

static dioph_status give_kernel(dioph_result *result, const dioph_sparse_system *s)
{
    const dioph_columns *basis = &s->basis;
    const size_t dimension = basis->count - s->rank;
    dioph_store *values = dioph_result_give(result, DIOPH_PART_KERNEL);
    dioph_matrix *kernel = &result->parts[DIOPH_PART_KERNEL];
    size_t *start = dioph_buffer_reserve(&kernel->row_start, dimension + 1, sizeof *start),
           *columns = dioph_buffer_reserve(&kernel->columns, basis->nonzeros, sizeof *columns);
    if (!start || !columns)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_store_reset(values, 1, basis->nonzeros, DIOPH_WIDTH_64));
    *start = 0;
    for (size_t j = 0; j < basis->count; j++) {
        const dioph_extent extent = dioph_column(basis, j);
        if (extent.length == 0)
            continue;
        DIOPH_TRY(dioph_store_copy_entries(values, 0, *start, &basis->pool.values, 0, extent.start,
                                           extent.length));
        memcpy(columns + *start, dioph_column_rows(basis, j), extent.length * sizeof *columns);
        start[1] = *start + extent.length;
        start++;
    }
    kernel->sparse = true;
    kernel->sparse_rows = dimension;
    kernel->sparse_cols = basis->count;
    return DIOPH_OK;
}

dioph_status dioph_sparse_attempt(dioph_context *ctx, dioph_result *result, bool *finished,
                                  const dioph_matrix *a, const dioph_store *b,
                                  dioph_sparse_budget budget)
{
    const size_t m = dioph_matrix_rows(a), n = dioph_matrix_cols(a);
    sparse_work *w = dioph_workspace(ctx, &work_type);
    if (!w)
        return DIOPH_ERR_MEMORY;
    dioph_sparse_system *s = &w->system;
    DIOPH_TRY(start_system(s, ctx, n));
    DIOPH_TRY(order_rows(w, a));
    s->budget = (dioph_sparse_budget){budget.bits ? budget.bits : SIZE_MAX,
                                      budget.nonzeros ? budget.nonzeros : SIZE_MAX,
                                      budget.work ? budget.work : UINT64_MAX, budget.unthinned};
    s->input_bits = dioph_matrix_max_bits(a) + dioph_store_bits(b);
    s->a = a;
    s->b = b;
    DIOPH_TRY(add_equations(s, w->order.data, m));
    *finished = s->state != DIOPH_SPARSE_OVER_BUDGET;
    if (s->state != DIOPH_SPARSE_SOLVABLE)
        return DIOPH_OK;
    if (!budget.unthinned)
        DIOPH_TRY(dioph_thin_columns(ctx, &s->basis));
    result->solvable = true;
    result->rank = s->rank;
    DIOPH_TRY(dioph_store_copy(dioph_result_give(result, DIOPH_PART_PARTICULAR), &s->particular));
    return give_kernel(result, s);
}

dioph_status dioph_sparse_solve(dioph_context *ctx, dioph_result *result, const dioph_matrix *a,
                                const dioph_store *b)
{
    bool finished;
    return dioph_sparse_attempt(ctx, result, &finished, a, b, (dioph_sparse_budget){0});
}
