/* Integer-preserving Gaussian elimination (section 5): algorithm H on the rows of [A B], which are
 * the tableau's columns here, then a back-substitution scaled by the product of the pivots. */
#include "solver/bradley/bradley.h"
#include "solver/bradley/subroutine.h"

static void multiply_pivots(mpz_ptr product, const dioph_tableau *t, size_t rank)
{
    dioph_view view;
    mpz_set_ui(product, 1);
    for (size_t i = 0; i < rank; i++)
        mpz_mul(product, product,
                dioph_store_view(&view, &t->columns, i, dioph_bradley_pivot_row(t, i)));
}

static dioph_status give_scalar(dioph_context *ctx, dioph_store *out, mpz_srcptr value)
{
    DIOPH_TRY(dioph_store_start(&ctx->arith, out, 1, 1));
    return dioph_store_assign(&ctx->arith, out, 0, 0, value);
}

static void lowest_terms(dioph_store *numerators, mpz_ptr denominator, mpz_ptr common)
{
    mpz_set(common, denominator);
    for (size_t i = 0; i < numerators->count; i++)
        dioph_row_gcd(common, numerators, i);
    for (size_t i = 0; i < numerators->count; i++)
        dioph_store_divexact(numerators, i, common);
    mpz_divexact(denominator, denominator, common);
}

/* Vector j of `z` becomes unknown j for every right-hand side; the free unknowns are zero. */
static dioph_status back_substitute(dioph_tableau *t, dioph_store *z, dioph_store *denominator,
                                    size_t rank, size_t n)
{
    dioph_arith *arith = &t->ctx->arith;
    mpz_ptr delta = t->scalars[0];
    multiply_pivots(delta, t, rank);
    DIOPH_TRY(dioph_store_start(arith, z, n, t->columns.length - n));
    for (size_t i = rank; i-- > 0;) {
        const size_t pivot = dioph_bradley_pivot_row(t, i);
        dioph_view view;
        DIOPH_TRY(dioph_copy_entries(arith, z, pivot, 0, &t->columns, i, n, z->length));
        DIOPH_TRY(dioph_store_scale(arith, z, pivot, delta));
        for (size_t j = pivot + 1; j < n; j++) {
            DIOPH_TRY(dioph_poll(t->ctx));
            DIOPH_TRY(dioph_store_submul(arith, z, pivot, z, j,
                                         dioph_store_view(&view, &t->columns, i, j)));
        }
        dioph_store_divexact(z, pivot, dioph_store_view(&view, &t->columns, i, pivot));
    }
    lowest_terms(z, delta, t->scalars[1]);
    return give_scalar(t->ctx, denominator, delta);
}

dioph_status dioph_bradley_rational(dioph_context *ctx, dioph_solution *out,
                                    dioph_store *denominator, const dioph_store *a,
                                    const dioph_store *b)
{
    const size_t m = a->count, n = a->length;
    dioph_tableau *t;
    size_t rank;
    DIOPH_TRY(dioph_tableau_open(ctx, &t, m, n + 1, a));
    for (size_t i = 0; i < m; i++)
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, &t->columns, i, n, b, 0, i, 1));
    DIOPH_TRY(dioph_bradley_triangulate(t, &rank, n));
    out->solvable = dioph_tableau_least(t, rank, m, n) == m;
    if (!out->solvable)
        return DIOPH_OK;
    out->rank = rank;
    DIOPH_TRY(back_substitute(t, &t->spare, denominator, rank, n));
    DIOPH_TRY(dioph_store_transpose(&out->particular, &t->spare));
    if (rank == n)
        return dioph_store_start(&ctx->arith, &out->kernel, 0, n);

    /* Back-substitution would span the rational kernel only; algorithm DE gives the integer one. */
    dioph_solution homogeneous = {0};
    dioph_store zero = {0};
    dioph_status status = dioph_store_start(&ctx->arith, &zero, 1, m);
    if (status == DIOPH_OK)
        status = dioph_bradley_solve(ctx, &homogeneous, a, &zero);
    dioph_store_exchange(&out->kernel, &homogeneous.kernel);
    dioph_solution_free(&homogeneous);
    dioph_store_free(&zero);
    return status;
}

dioph_status dioph_bradley_det(dioph_context *ctx, dioph_store *det, const dioph_store *a)
{
    const size_t n = a->count;
    dioph_tableau *t;
    size_t rank;
    DIOPH_TRY(dioph_tableau_open(ctx, &t, n, n, a));
    DIOPH_TRY(dioph_bradley_triangulate(t, &rank, n));
    mpz_ptr product = t->scalars[0];
    multiply_pivots(product, t, rank);
    mpz_mul_si(product, product, rank == n ? t->sign : 0);
    return give_scalar(ctx, det, product);
}

dioph_status dioph_bradley_inverse(dioph_context *ctx, dioph_store *numerators,
                                   dioph_store *denominator, const dioph_store *a)
{
    const size_t n = a->count;
    dioph_tableau *t;
    size_t rank;
    DIOPH_TRY(dioph_tableau_open(ctx, &t, n, 2 * n, a));
    dioph_tableau_put_identity(t, 0, n, n);
    DIOPH_TRY(dioph_bradley_triangulate(t, &rank, n));
    if (rank < n)
        return dioph_fail(ctx, DIOPH_ERR_SINGULAR,
                          "the %zu x %zu matrix is singular: its rank is %zu", n, n, rank);
    return back_substitute(t, numerators, denominator, rank, n);
}
