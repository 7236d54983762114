/* The entry points of rational.h. */
#include "solver/bradley/bradley.h"
#include "solver/core/result.h"
#include "solver/modular/modular.h"

#include <dioph/rational.h>

/* `what` names the answer. */
static dioph_status check_request(dioph_context *ctx, dioph_result *result, const dioph_store *a,
                                  const char *what)
{
    if (result->method == DIOPH_METHOD_AUTO)
        result->method = DIOPH_METHOD_MODULAR;
    if (result->method != DIOPH_METHOD_MODULAR && result->method != DIOPH_METHOD_BRADLEY)
        return dioph_fail(ctx, DIOPH_ERR_UNSUPPORTED,
                          "method %s does not compute %s; auto, modular and bradley do",
                          dioph_method_name(result->method), what);
    if (a->count != a->length)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT,
                          "only a square matrix has %s, and this is %zu x %zu", what, a->count,
                          a->length);
    return DIOPH_OK;
}

/* Stores `value` if the computation that gave `status` succeeded, and clears it. */
static dioph_status give_scalar(dioph_context *ctx, dioph_store *out, mpz_ptr value,
                                dioph_status status)
{
    if (status == DIOPH_OK)
        status = dioph_store_start(&ctx->arith, out, 1, 1);
    if (status == DIOPH_OK)
        status = dioph_store_set(out, 0, 0, value);
    mpz_clear(value);
    return status;
}

static dioph_status find_det(dioph_context *ctx, dioph_result *result, const dioph_store *a)
{
    DIOPH_TRY(check_request(ctx, result, a, "a determinant"));
    dioph_store *out = dioph_result_give(result, DIOPH_PART_SCALAR);
    if (result->method == DIOPH_METHOD_BRADLEY)
        return dioph_bradley_det(ctx, out, a);
    mpz_t det;
    mpz_init(det);
    return give_scalar(ctx, out, det, dioph_determinant(ctx, det, a));
}

static dioph_status invert(dioph_context *ctx, dioph_store *numerators, dioph_store *out,
                           const dioph_store *a)
{
    dioph_store identity = {0};
    mpz_t denominator;
    mpz_init(denominator);
    dioph_status status = dioph_store_identity(&ctx->arith, &identity, a->count, a->count);
    if (status == DIOPH_OK)
        status = dioph_rational_solve(ctx, denominator, numerators, a, &identity);
    dioph_store_free(&identity);
    return give_scalar(ctx, out, denominator, status);
}

static dioph_status find_inverse(dioph_context *ctx, dioph_result *result, const dioph_store *a)
{
    DIOPH_TRY(check_request(ctx, result, a, "an inverse"));
    dioph_store *numerators = dioph_result_give(result, DIOPH_PART_MATRIX);
    dioph_store *denominator = dioph_result_give(result, DIOPH_PART_DENOMINATOR);
    result->rank = a->count;
    const dioph_status status = result->method == DIOPH_METHOD_BRADLEY
                                    ? dioph_bradley_inverse(ctx, numerators, denominator, a)
                                    : invert(ctx, numerators, denominator, a);
    if (status == DIOPH_ERR_SINGULAR)
        return dioph_fail(ctx, status, "the matrix is singular, so it has no inverse");
    return status;
}

dioph_status dioph_det(dioph_context *ctx, dioph_result *result, const dioph_matrix *a)
{
    return dioph_run_dense(ctx, result, a, find_det);
}

dioph_status dioph_inverse(dioph_context *ctx, dioph_result *result, const dioph_matrix *a)
{
    return dioph_run_dense(ctx, result, a, find_inverse);
}
