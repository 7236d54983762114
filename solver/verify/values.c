/* Checks of gcds, determinants and inverses. A stated rank is ignored. */
#include "solver/verify/checker.h"
#include "solver/verify/invariants.h"

static dioph_status check_gcd(dioph_checker *checker)
{
    const size_t rows = dioph_matrix_rows(checker->a), cols = dioph_matrix_cols(checker->a);
    DIOPH_SCOPED_STORE(scratch);
    DIOPH_SCOPED_STORE(multipliers);
    DIOPH_SCOPED_MPZ(claimed);
    DIOPH_SCOPED_MPZ(found);
    const dioph_store *a;
    if (rows > 1 && cols > 1)
        return dioph_fail(checker->ctx, DIOPH_ERR_ARGUMENT,
                          "a gcd needs a vector, not a %zu x %zu matrix", rows, cols);
    DIOPH_TRY(dioph_matrix_vector(checker->ctx, &a, &scratch, checker->a, rows * cols, "A"));
    DIOPH_TRY(dioph_claimed_scalar(checker, claimed, checker->claim.scalar, "the gcd"));
    dioph_row_gcd(found, a, 0);
    if (mpz_cmp(found, claimed) != 0)
        return dioph_reject(checker, DIOPH_FAULT_VALUE, "the gcd is wrong");
    if (!checker->claim.matrix)
        return DIOPH_OK;
    DIOPH_TRY(dioph_claimed_vector(checker, &multipliers, checker->claim.matrix, a->length,
                                   "the list of multipliers"));
    dioph_store_dot(&checker->ctx->arith, found, a, 0, &multipliers, 0);
    return mpz_cmp(found, claimed) == 0
               ? DIOPH_OK
               : dioph_reject(checker, DIOPH_FAULT_VALUE, "the multipliers do not give the gcd");
}

static dioph_status read_square(dioph_checker *checker, dioph_store *a)
{
    const size_t rows = dioph_matrix_rows(checker->a), cols = dioph_matrix_cols(checker->a);
    return rows == cols ? dioph_dense_copy(checker->ctx, a, checker->a)
                        : dioph_fail(checker->ctx, DIOPH_ERR_ARGUMENT,
                                     "the matrix is %zu x %zu, not square", rows, cols);
}

static dioph_status check_det(dioph_checker *checker)
{
    DIOPH_SCOPED_STORE(a);
    DIOPH_SCOPED_MPZ(claimed);
    DIOPH_SCOPED_MPZ(found);
    DIOPH_TRY(read_square(checker, &a));
    DIOPH_TRY(dioph_claimed_scalar(checker, claimed, checker->claim.scalar, "the determinant"));
    DIOPH_TRY(dioph_confirmed_determinant(checker->ctx, found, &a));
    return mpz_cmp(found, claimed) == 0
               ? DIOPH_OK
               : dioph_reject(checker, DIOPH_FAULT_VALUE, "the determinant is wrong");
}

static dioph_status check_inverse(dioph_checker *checker)
{
    DIOPH_SCOPED_STORE(a);
    DIOPH_SCOPED_STORE(numerators);
    DIOPH_SCOPED_STORE(product);
    DIOPH_SCOPED_MPZ(denominator);
    DIOPH_TRY(read_square(checker, &a));
    DIOPH_TRY(dioph_claimed_rows(checker, &numerators, checker->claim.matrix, a.count, a.count,
                                 "the inverse"));
    DIOPH_TRY(dioph_claimed_denominator(checker, denominator));
    DIOPH_TRY(dioph_multiply(checker->ctx, &product, &a, &numerators));
    for (size_t i = 0; i < a.count; i++) {
        dioph_view view;
        if (dioph_leading(&product, i, 0) != i || dioph_leading(&product, i, i + 1) != a.count ||
            mpz_cmp(dioph_store_view(&view, &product, i, i), denominator) != 0)
            return dioph_reject(checker, DIOPH_FAULT_VALUE,
                                "row %zu of A times the inverse is not that of the identity",
                                i + 1);
    }
    return DIOPH_OK;
}

dioph_status dioph_verify_gcd(dioph_context *ctx, dioph_verdict *verdict, const dioph_claim *claim,
                              const dioph_matrix *a)
{
    return dioph_run_check((dioph_checker){.ctx = ctx, .verdict = verdict, .a = a}, claim,
                           check_gcd);
}

dioph_status dioph_verify_det(dioph_context *ctx, dioph_verdict *verdict, const dioph_claim *claim,
                              const dioph_matrix *a)
{
    return dioph_run_check((dioph_checker){.ctx = ctx, .verdict = verdict, .a = a}, claim,
                           check_det);
}

dioph_status dioph_verify_inverse(dioph_context *ctx, dioph_verdict *verdict,
                                  const dioph_claim *claim, const dioph_matrix *a)
{
    return dioph_run_check((dioph_checker){.ctx = ctx, .verdict = verdict, .a = a}, claim,
                           check_inverse);
}
