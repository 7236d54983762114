#include <dioph/gcd.h>

#include "solver/bradley/subroutine.h"
#include "solver/core/result.h"
#include "solver/lattice/reduce.h"

/* The multipliers become a short solution of a . x = gcd. */
static dioph_status shorten(dioph_context *ctx, dioph_store *multipliers, const dioph_store *a,
                            const dioph_store *gcd)
{
    dioph_solution solution = {0};
    dioph_store row = {0};
    dioph_method used;
    dioph_status status =
        a->count == 1 ? dioph_store_copy(&row, a) : dioph_store_transpose(&row, a);
    if (status == DIOPH_OK)
        status = dioph_reduced_solve(ctx, &solution, &used, &row, gcd);
    if (status == DIOPH_OK)
        dioph_store_exchange(multipliers, &solution.particular);
    dioph_solution_free(&solution);
    dioph_store_free(&row);
    return status;
}

static dioph_status find_gcd(dioph_context *ctx, dioph_result *result, const dioph_store *a)
{
    const dioph_method method = ctx->options.method;
    if (method != DIOPH_METHOD_AUTO && method != DIOPH_METHOD_BRADLEY)
        return dioph_fail(ctx, DIOPH_ERR_UNSUPPORTED,
                          "method %s does not compute a gcd; auto and bradley do",
                          dioph_method_name(method));
    if (a->count > 1 && a->length > 1)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "a gcd needs a vector, not a %zu x %zu matrix",
                          a->count, a->length);
    const size_t n = a->count * a->length;
    dioph_tableau *t;
    DIOPH_TRY(dioph_tableau_open(ctx, &t, n, 1, &(dioph_store){0}));
    for (size_t j = 0; j < n; j++)
        DIOPH_TRY(dioph_store_copy_entries(&t->columns, j, 0, a, j / a->length, j % a->length, 1));
    dioph_note_width(&ctx->arith, t->columns.width);
    DIOPH_TRY(dioph_bradley_multipliers(t, 0, n, 0));

    dioph_store *gcd = dioph_result_give(result, DIOPH_PART_SCALAR),
                *multipliers = dioph_result_give(result, DIOPH_PART_MATRIX);
    DIOPH_TRY(dioph_store_start(&ctx->arith, gcd, 1, 1));
    if (n > 0)
        DIOPH_TRY(dioph_store_copy_entries(gcd, 0, 0, &t->spare, DIOPH_BRADLEY_GCDS, n - 1, 1));
    DIOPH_TRY(dioph_store_copy_range(multipliers, &t->spare, DIOPH_BRADLEY_MULTIPLIERS, 1));
    result->method = DIOPH_METHOD_BRADLEY;
    result->solvable = true;
    result->rank = !dioph_store_is_zero(gcd, 0);
    return result->rank && (ctx->options.flags & DIOPH_REDUCE) ? shorten(ctx, multipliers, a, gcd)
                                                               : DIOPH_OK;
}

dioph_status dioph_gcd(dioph_context *ctx, dioph_result *result, const dioph_matrix *a)
{
    return dioph_run_dense(ctx, result, a, find_gcd);
}
