#include "solver/forms/canonical.h"

#include "solver/forms/hermite.h"
#include "solver/modular/engine.h"

static dioph_status normalise_kernel(dioph_context *ctx, dioph_store *kernel)
{
    DIOPH_SCOPED_STORE(form);
    const dioph_matrix basis = dioph_borrow(kernel);
    DIOPH_TRY(dioph_hermite(ctx, &form, NULL, &basis, DIOPH_ROUTE_SATURATED));
    if (form.count != kernel->count)
        return dioph_fail(ctx, DIOPH_ERR_INTERNAL, "a kernel basis is linearly dependent");
    dioph_store_exchange(kernel, &form);
    return dioph_store_narrow(kernel, ctx->arith.min_width);
}

dioph_status dioph_canonical_solution(dioph_context *ctx, dioph_solution *solution)
{
    if (solution->kernel.count == 0)
        return DIOPH_OK;
    DIOPH_TRY(normalise_kernel(ctx, &solution->kernel));
    DIOPH_TRY(dioph_divide(ctx, NULL, &solution->particular, &solution->kernel));
    return dioph_store_narrow(&solution->particular, ctx->arith.min_width);
}

dioph_status dioph_canonical_rational(dioph_context *ctx, dioph_solution *solution,
                                      dioph_store *denominator)
{
    dioph_store *x = &solution->particular;
    DIOPH_SCOPED_MPZ(scale);
    DIOPH_TRY(normalise_kernel(ctx, &solution->kernel));
    /* Scaled by the product of the pivots, x leaves no remainder in their columns. */
    dioph_pivot_product(scale, &solution->kernel);
    DIOPH_TRY(dioph_store_scale(&ctx->arith, x, 0, scale));
    DIOPH_TRY(dioph_divide(ctx, NULL, x, &solution->kernel));
    dioph_view view;
    mpz_mul(scale, scale, dioph_store_view(&view, denominator, 0, 0));
    dioph_row_lowest_terms(x, 0, scale);
    DIOPH_TRY(dioph_store_narrow(x, ctx->arith.min_width));
    return dioph_scalar(denominator, scale);
}

dioph_status dioph_canonical_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                   const dioph_store *b)
{
    DIOPH_SCOPED_STORE(reversed);
    DIOPH_TRY(dioph_store_copy(&reversed, a));
    dioph_reverse(&reversed, false);
    DIOPH_TRY(dioph_modular_solve(ctx, out, &reversed, b));
    if (out->solvable) {
        dioph_reverse(&out->particular, false);
        dioph_reverse(&out->kernel, true);
    }
    return DIOPH_OK;
}
