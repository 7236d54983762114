#include "solver/gra/gra.h"

#include "solver/rosser/rosser.h"
#include "solver/tableau/tableau.h"

/* Rosser's algorithm on the first row of [C B], then the deletion of that row and, unless it was
 * zero, of the column that holds its gcd. Each step costs a multiplication per row (2.2.1). */
static dioph_status eliminate_first_row(dioph_tableau *t, bool *solvable)
{
    dioph_store *columns = &t->columns, *top = &t->spare;
    const size_t live = columns->count - 1, rows = columns->length;
    DIOPH_TRY(dioph_tableau_row(t, top, 0));
    uint64_t steps;
    DIOPH_TRY(dioph_rosser_row(t->ctx, &steps, columns, live, live, top));
    t->ctx->counters[DIOPH_COUNTER_MULTIPLICATIONS] += rows * steps;
    *solvable = dioph_store_sign(top, 0, live) == 0;
    if (steps > 0)
        dioph_store_swap(columns, live - 1, live);
    DIOPH_TRY(dioph_tableau_take(t, &t->spare, 0, steps > 0 ? live : live + 1, 1, rows - 1));
    dioph_store_exchange(columns, &t->spare);
    return DIOPH_OK;
}

static dioph_status eliminate_rows(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                   const dioph_store *b, bool report)
{
    dioph_tableau *t;
    DIOPH_TRY(dioph_tableau_open_system(ctx, &t, a, b));
    for (size_t i = 0; i < a->count; i++) {
        if (report)
            DIOPH_TRY(dioph_progress(ctx, "equations", i, a->count));
        DIOPH_TRY(eliminate_first_row(t, &out->solvable));
        if (!out->solvable)
            return DIOPH_OK;
    }
    return dioph_tableau_answer(t, out, 0, t->columns.count - 1, a->length);
}

dioph_status dioph_ldssbr_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                const dioph_store *b)
{
    return eliminate_rows(ctx, out, a, b, true);
}

/* Algorithm 1 as it stands: one equation above an identity matrix. */
static dioph_status solve_equation(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                   const dioph_store *b)
{
    return eliminate_rows(ctx, out, a, b, false);
}

dioph_status dioph_gra_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                             const dioph_store *b)
{
    DIOPH_TRY(dioph_solve_by_rows(ctx, out, a, b, solve_equation));
    /* The products around each run of Rosser's algorithm: the second sum of 2.2.2. */
    const uint64_t n = a->length;
    for (uint64_t k = 0; k < out->rank; k++)
        ctx->counters[DIOPH_COUNTER_MULTIPLICATIONS] += n + n * (n - k) * (n - k + 1);
    return DIOPH_OK;
}
