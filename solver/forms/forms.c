/* dioph_hnf and dioph_snf: methods, flags and the parts of the result. */
#include <dioph/forms.h>

#include "solver/bradley/bradley.h"
#include "solver/core/result.h"
#include "solver/forms/shrink.h"
#include "solver/forms/smith.h"

typedef dioph_status (*form_job)(dioph_context *ctx, dioph_result *result, const dioph_matrix *a);

static bool asked(const dioph_context *ctx, uint32_t flag)
{
    return ctx->options.flags & flag;
}

static dioph_hermite_route route_of(const dioph_context *ctx)
{
    return ctx->options.method == DIOPH_METHOD_MODULAR ? DIOPH_ROUTE_MODULAR : DIOPH_ROUTE_FASTEST;
}

/* `transform` acts on the rows of `a`, or else its transpose acts on the columns. */
static dioph_status shrink(dioph_context *ctx, dioph_store *transform, size_t rank,
                           const dioph_matrix *a, bool on_rows)
{
    DIOPH_SCOPED_STORE(scratch);
    DIOPH_SCOPED_STORE(columns);
    const dioph_store *rows;
    DIOPH_TRY(dioph_matrix_dense(&ctx->arith, &rows, &scratch, a));
    if (on_rows)
        DIOPH_TRY(dioph_store_transpose(&columns, rows));
    return dioph_shrink_by_kernel(ctx, transform, rank, on_rows ? &columns : rows);
}

static dioph_status bradley_hermite(dioph_context *ctx, dioph_store *form, dioph_store *transform,
                                    size_t *rank, const dioph_matrix *a)
{
    DIOPH_SCOPED_STORE(scratch);
    const dioph_store *rows;
    DIOPH_TRY(dioph_matrix_dense(&ctx->arith, &rows, &scratch, a));
    return dioph_bradley_hermite(ctx, form, transform, rank, rows);
}

static dioph_status row_form(dioph_context *ctx, dioph_store *form, dioph_store *transform,
                             size_t *rank, const dioph_matrix *a)
{
    const size_t m = dioph_matrix_rows(a), n = dioph_matrix_cols(a);
    DIOPH_TRY(dioph_check_memory(&ctx->arith, m, n, sizeof(dioph_i64)));
    if (ctx->options.method == DIOPH_METHOD_BRADLEY) {
        DIOPH_TRY(bradley_hermite(ctx, form, transform, rank, a));
    } else {
        DIOPH_TRY(dioph_hermite(ctx, form, transform, a, route_of(ctx)));
        if (asked(ctx, DIOPH_BRADLEY_SIGNS))
            DIOPH_TRY(dioph_reduce_above(ctx, form, transform, true));
        *rank = form->count;
        DIOPH_TRY(dioph_store_resize(form, m, n));
    }
    DIOPH_TRY(dioph_store_narrow(form, DIOPH_WIDTH_64));
    if (!transform)
        return DIOPH_OK;
    if (asked(ctx, DIOPH_REDUCE))
        DIOPH_TRY(shrink(ctx, transform, *rank, a, true));
    return dioph_store_narrow(transform, DIOPH_WIDTH_64);
}

static dioph_store *transform_part(const dioph_context *ctx, dioph_result *result, dioph_part part)
{
    return asked(ctx, DIOPH_TRANSFORM) ? dioph_result_give(result, part) : NULL;
}

static dioph_status hermite_job(dioph_context *ctx, dioph_result *result, const dioph_matrix *a)
{
    dioph_store *form = dioph_result_give(result, DIOPH_PART_MATRIX);
    if (!asked(ctx, DIOPH_COLUMNS))
        return row_form(ctx, form, transform_part(ctx, result, DIOPH_PART_LEFT), &result->rank, a);
    DIOPH_SCOPED_MATRIX(columns);
    dioph_store *transform = transform_part(ctx, result, DIOPH_PART_RIGHT);
    DIOPH_TRY(dioph_matrix_transpose(&columns, a));
    DIOPH_TRY(row_form(ctx, form, transform, &result->rank, &columns));
    DIOPH_TRY(dioph_transpose_in_place(form));
    return transform ? dioph_transpose_in_place(transform) : DIOPH_OK;
}

/* `right` receives the transpose of V, as from dioph_smith. */
static dioph_status bradley_smith(dioph_context *ctx, dioph_store *factors, dioph_store *left,
                                  dioph_store *right, const dioph_matrix *a)
{
    DIOPH_SCOPED_STORE(scratch);
    const dioph_store *rows;
    DIOPH_TRY(dioph_matrix_dense(&ctx->arith, &rows, &scratch, a));
    return dioph_bradley_smith(ctx, factors, left, right, rows);
}

/* The kernels go first, or their parts would hide what a pair can gain. */
static dioph_status shrink_smith(dioph_context *ctx, dioph_store *left, dioph_store *right,
                                 const dioph_store *factors, const dioph_matrix *a)
{
    DIOPH_TRY(shrink(ctx, left, factors->length, a, true));
    DIOPH_TRY(shrink(ctx, right, factors->length, a, false));
    return dioph_shrink_in_pairs(ctx, left, right, factors);
}

static dioph_status smith_job(dioph_context *ctx, dioph_result *result, const dioph_matrix *a)
{
    dioph_store *factors = dioph_result_give(result, DIOPH_PART_MATRIX);
    const dioph_smith_options options = {.route = route_of(ctx),
                                         .left = transform_part(ctx, result, DIOPH_PART_LEFT),
                                         .right = transform_part(ctx, result, DIOPH_PART_RIGHT),
                                         .reduce = asked(ctx, DIOPH_REDUCE)};
    DIOPH_TRY(ctx->options.method == DIOPH_METHOD_BRADLEY
                  ? bradley_smith(ctx, factors, options.left, options.right, a)
                  : dioph_smith(ctx, factors, a, &options));
    result->rank = factors->length;
    DIOPH_TRY(dioph_store_narrow(factors, DIOPH_WIDTH_64));
    if (!options.left)
        return DIOPH_OK;
    if (options.reduce)
        DIOPH_TRY(shrink_smith(ctx, options.left, options.right, factors, a));
    DIOPH_TRY(dioph_store_narrow(options.left, DIOPH_WIDTH_64));
    DIOPH_TRY(dioph_store_narrow(options.right, DIOPH_WIDTH_64));
    return dioph_transpose_in_place(options.right);
}

static dioph_status check_request(dioph_context *ctx, const dioph_matrix *a)
{
    const dioph_method method = ctx->options.method;
    if (!a)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "the matrix is null");
    if (method != DIOPH_METHOD_AUTO && method != DIOPH_METHOD_MODULAR &&
        method != DIOPH_METHOD_BRADLEY)
        return dioph_fail(ctx, DIOPH_ERR_UNSUPPORTED,
                          "method %s does not compute normal forms; auto, modular and bradley do",
                          dioph_method_name(method));
    return DIOPH_OK;
}

/* Unlike dioph_run_dense, this leaves a sparse matrix sparse. */
static dioph_status run(dioph_context *ctx, dioph_result *result, const dioph_matrix *a,
                        form_job job)
{
    if (!ctx)
        return DIOPH_ERR_ARGUMENT;
    dioph_status status = dioph_result_enter(ctx, result, a, NULL);
    if (status == DIOPH_OK)
        status = check_request(ctx, a);
    if (status == DIOPH_OK)
        status = job(ctx, result, a);
    return dioph_result_leave(ctx, result, status);
}

dioph_status dioph_hnf(dioph_context *ctx, dioph_result *result, const dioph_matrix *a)
{
    return run(ctx, result, a, hermite_job);
}

dioph_status dioph_snf(dioph_context *ctx, dioph_result *result, const dioph_matrix *a)
{
    return run(ctx, result, a, smith_job);
}
