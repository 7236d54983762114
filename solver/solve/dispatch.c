#include "solver/solve/dispatch.h"

#include "solver/bradley/bradley.h"
#include "solver/certificate/certificate.h"
#include "solver/esmaeili/esmaeili.h"
#include "solver/forms/canonical.h"
#include "solver/gra/gra.h"
#include "solver/lattice/engine.h"
#include "solver/lattice/reduce.h"
#include "solver/modular/engine.h"
#include "solver/rosser/rosser.h"
#include "solver/smarandache/smarandache.h"
#include "solver/solve/auto.h"
#include "solver/sparse/sparse.h"

/* The methods on dense rows. */
static dioph_engine *const engines[DIOPH_METHOD_SMARANDACHE_CONGRUENCE + 1] = {
    [DIOPH_METHOD_MGRA] = dioph_mgra_solve,
    [DIOPH_METHOD_LATTICE] = dioph_lattice_solve,
    [DIOPH_METHOD_MODULAR] = dioph_modular_solve,
    [DIOPH_METHOD_GRA] = dioph_gra_solve,
    [DIOPH_METHOD_LDSSBR] = dioph_ldssbr_solve,
    [DIOPH_METHOD_BRADLEY] = dioph_bradley_solve,
    [DIOPH_METHOD_ESMAEILI] = dioph_esmaeili_solve,
    [DIOPH_METHOD_SMARANDACHE_1] = dioph_smarandache_1_solve,
    [DIOPH_METHOD_SMARANDACHE_2] = dioph_smarandache_2_solve,
    [DIOPH_METHOD_SMARANDACHE_3] = dioph_smarandache_3_solve,
    [DIOPH_METHOD_SMARANDACHE_4] = dioph_smarandache_4_solve,
    [DIOPH_METHOD_SMARANDACHE_5] = dioph_smarandache_5_solve,
    [DIOPH_METHOD_SMARANDACHE_DIVISION] = dioph_smarandache_division_solve,
    [DIOPH_METHOD_SMARANDACHE_CONGRUENCE] = dioph_smarandache_congruence_solve,
};

typedef struct job {
    dioph_result *result;
    const dioph_matrix *a;
    const dioph_store *b;
    const dioph_store *rows; /* of `a`, dense */
    dioph_store *expanded;   /* holds them if `a` is sparse */
    dioph_solution *solution;
} job;

static dioph_status solve_rational(dioph_context *ctx, job *call)
{
    dioph_store *denominator = dioph_result_give(call->result, DIOPH_PART_DENOMINATOR);
    if (ctx->options.method == DIOPH_METHOD_BRADLEY)
        return dioph_bradley_rational(ctx, call->solution, denominator, call->rows, call->b);
    if (ctx->options.method == DIOPH_METHOD_AUTO || ctx->options.method == DIOPH_METHOD_MODULAR) {
        call->result->method = DIOPH_METHOD_MODULAR;
        return dioph_modular_rational(ctx, call->solution, denominator, call->rows, call->b);
    }
    return dioph_fail(ctx, DIOPH_ERR_UNSUPPORTED,
                      "method %s does not solve over the rationals: use auto, modular or bradley",
                      dioph_method_name(ctx->options.method));
}

/* Sets *normal if the answer is already in the form that the flags ask for. */
static dioph_status solve_auto(dioph_context *ctx, job *call, bool *normal)
{
    dioph_method *used = &call->result->method;
    if (ctx->options.flags & DIOPH_REDUCE) {
        *normal = true;
        return dioph_reduced_solve(ctx, call->solution, used, call->rows, call->b);
    }
    DIOPH_TRY(dioph_auto_dense(ctx, call->solution, used, call->rows, call->b));
    *normal = *used == DIOPH_METHOD_MODULAR;
    return DIOPH_OK;
}

static dioph_status solve_dense(dioph_context *ctx, job *call, bool *normal)
{
    const dioph_method method = ctx->options.method;
    DIOPH_TRY(dioph_matrix_dense(&ctx->arith, &call->rows, call->expanded, call->a));
    if (ctx->options.flags & DIOPH_RATIONAL)
        return solve_rational(ctx, call);
    if (method == DIOPH_METHOD_AUTO)
        return solve_auto(ctx, call, normal);
    if (method == DIOPH_METHOD_MODULAR && (ctx->options.flags & DIOPH_REDUCE)) {
        *normal = true;
        return dioph_modular_reduced(ctx, call->solution, call->rows, call->b);
    }
    *normal = method == DIOPH_METHOD_LATTICE && !(ctx->options.flags & DIOPH_CANONICAL);
    return engines[method](ctx, call->solution, call->rows, call->b);
}

/* Brings a solution into the form that the flags ask for. */
static dioph_status normalise(dioph_context *ctx, job *call)
{
    const uint32_t flags = ctx->options.flags;
    if ((flags & DIOPH_CANONICAL) && (flags & DIOPH_RATIONAL))
        return dioph_canonical_rational(ctx, call->solution,
                                        &call->result->parts[DIOPH_PART_DENOMINATOR].store);
    if (flags & DIOPH_CANONICAL)
        return dioph_canonical_solution(ctx, call->solution);
    return flags & DIOPH_REDUCE ? dioph_reduce_solution(ctx, call->solution) : DIOPH_OK;
}

static dioph_status certify(dioph_context *ctx, job *call)
{
    dioph_store *numerators = dioph_result_give(call->result, DIOPH_PART_CERTIFICATE);
    dioph_store *denominator = dioph_result_give(call->result, DIOPH_PART_DENOMINATOR);
    DIOPH_TRY(dioph_find_certificate(ctx, numerators, denominator, call->a, call->b,
                                     ctx->options.flags & DIOPH_RATIONAL));
    if (dioph_store_is_zero(denominator, 0))
        return dioph_fail(ctx, DIOPH_ERR_INTERNAL, "a system found unsolvable has no certificate");
    return DIOPH_OK;
}

/* Answers on dense rows, or with `solved` set takes over the answer that the result holds. The
 * solution borrows the result's stores, so that a warm call allocates nothing. */
static dioph_status finish_dense(dioph_context *ctx, job call, bool solved)
{
    dioph_result *result = call.result;
    dioph_solution solution = {result->solvable, result->rank,
                               *dioph_result_give(result, DIOPH_PART_PARTICULAR),
                               *dioph_result_give(result, DIOPH_PART_KERNEL)};
    bool normal = false;
    call.solution = &solution;
    dioph_status status = solved ? DIOPH_OK : solve_dense(ctx, &call, &normal);
    if (status == DIOPH_OK && solution.solvable && !normal)
        status = normalise(ctx, &call);
    result->solvable = solution.solvable;
    result->rank = solution.rank;
    result->parts[DIOPH_PART_PARTICULAR].store = solution.particular;
    result->parts[DIOPH_PART_KERNEL].store = solution.kernel;
    return status;
}

dioph_status dioph_normalise_result(dioph_context *ctx, dioph_result *result)
{
    if (!result->solvable || !(ctx->options.flags & (DIOPH_REDUCE | DIOPH_CANONICAL)))
        return DIOPH_OK;
    DIOPH_TRY(dioph_matrix_make_dense(&ctx->arith, &result->parts[DIOPH_PART_KERNEL]));
    return finish_dense(ctx, (job){.result = result}, true);
}

static dioph_status solve(dioph_context *ctx, job *call)
{
    const dioph_method method = ctx->options.method;
    const uint32_t flags = ctx->options.flags;
    if (method == DIOPH_METHOD_SPARSE && !(flags & DIOPH_RATIONAL)) {
        DIOPH_TRY(dioph_sparse_solve(ctx, call->result, call->a, call->b));
        return dioph_normalise_result(ctx, call->result);
    }
    bool finished = false;
    if (method == DIOPH_METHOD_AUTO && !(flags & (DIOPH_RATIONAL | DIOPH_REDUCE | DIOPH_CANONICAL)))
        DIOPH_TRY(dioph_auto_try_sparse(ctx, call->result, &finished, call->a, call->b));
    if (!finished)
        return finish_dense(ctx, *call, false);
    call->result->method = DIOPH_METHOD_SPARSE;
    return DIOPH_OK;
}

static dioph_status run(dioph_context *ctx, job *call)
{
    DIOPH_TRY(solve(ctx, call));
    if (call->result->solvable)
        return DIOPH_OK;
    dioph_result_clear(call->result, DIOPH_OK);
    return ctx->options.flags & DIOPH_CERTIFICATE ? certify(ctx, call) : DIOPH_OK;
}

dioph_status dioph_dispatch(dioph_context *ctx, dioph_result *result, const dioph_matrix *a,
                            const dioph_store *b)
{
    dioph_store expanded = {0};
    job call = {.result = result, .a = a, .b = b, .expanded = &expanded};
    const dioph_status status = run(ctx, &call);
    if (a->sparse)
        dioph_store_free(&expanded);
    return status;
}
