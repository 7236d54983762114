#include <dioph/congruence.h>

#include "solver/certificate/certificate.h"
#include "solver/congruence/slack.h"
#include "solver/forms/hermite.h"
#include "solver/lattice/reduce.h"
#include "solver/solve/dispatch.h"

static dioph_status take_residue(dioph_store *store, size_t i, size_t j, mpz_srcptr modulus,
                                 mpz_ptr scratch)
{
    dioph_view view;
    mpz_srcptr entry = dioph_store_view(&view, store, i, j);
    if (mpz_cmpabs(entry, modulus) < 0)
        return DIOPH_OK;
    mpz_tdiv_r(scratch, entry, modulus);
    return dioph_store_set(store, i, j, scratch);
}

/* Changes neither the solutions nor the certificates. */
static dioph_status take_residues(dioph_slack_system *system)
{
    DIOPH_SCOPED_MPZ(scratch);
    for (size_t i = 0; i < system->b.length; i++) {
        dioph_view view;
        mpz_srcptr modulus = dioph_store_view(&view, &system->moduli, 0, i);
        if (mpz_sgn(modulus) == 0)
            continue;
        DIOPH_TRY(take_residue(&system->b, 0, i, modulus, scratch));
        for (size_t j = 0; j < system->unknowns; j++)
            DIOPH_TRY(take_residue(&system->a.store, i, j, modulus, scratch));
    }
    return dioph_store_narrow(&system->a.store, DIOPH_WIDTH_64);
}

/* Row i of [-b | A], scaled from its own modulus to the lcm of all. */
static dioph_status homogenise(dioph_context *ctx, dioph_store *w, mpz_ptr lcm,
                               const dioph_slack_system *system)
{
    const size_t m = system->b.length, n = system->unknowns;
    DIOPH_SCOPED_MPZ(scale);
    dioph_view view;
    mpz_set_ui(lcm, 1);
    for (size_t i = 0; i < m; i++)
        mpz_lcm(lcm, lcm, dioph_store_view(&view, &system->moduli, 0, i));
    DIOPH_TRY(dioph_store_start(&ctx->arith, w, m, n + 1));
    for (size_t i = 0; i < m; i++) {
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, w, i, 0, &system->b, 0, i, 1));
        dioph_store_negate_range(w, i, 0, 1);
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, w, i, 1, &system->a.store, i, 0, n));
        mpz_divexact(scale, lcm, dioph_store_view(&view, &system->moduli, 0, i));
        DIOPH_TRY(dioph_store_scale(&ctx->arith, w, i, scale));
    }
    return DIOPH_OK;
}

static dioph_status certify(dioph_context *ctx, dioph_result *result,
                            const dioph_slack_system *system)
{
    dioph_store *denominator = dioph_result_give(result, DIOPH_PART_DENOMINATOR);
    DIOPH_TRY(dioph_find_certificate(ctx, dioph_result_give(result, DIOPH_PART_CERTIFICATE),
                                     denominator, &system->a, &system->b, false));
    return dioph_store_sign(denominator, 0, 0)
               ? DIOPH_OK
               : dioph_fail(ctx, DIOPH_ERR_INTERNAL,
                            "congruences found unsolvable have a solution");
}

/* With no plain equation, no number need pass the moduli. The Hermite basis of all (t, x) with
 * A x = t b starts with (1, x) if there is a solution, and is then the canonical answer. */
static dioph_status solve_by_residues(dioph_context *ctx, dioph_result *result,
                                      const dioph_slack_system *system)
{
    const size_t n = system->unknowns;
    DIOPH_SCOPED_STORE(w);
    DIOPH_SCOPED_STORE(basis);
    DIOPH_SCOPED_MPZ(lcm);
    DIOPH_TRY(homogenise(ctx, &w, lcm, system));
    DIOPH_TRY(dioph_hermite_congruences(ctx, &basis, &w, lcm));
    dioph_view view;
    result->method = DIOPH_METHOD_MODULAR;
    result->solvable = mpz_cmp_ui(dioph_store_view(&view, &basis, 0, 0), 1) == 0;
    if (!result->solvable && (ctx->options.flags & DIOPH_CERTIFICATE))
        return certify(ctx, result, system);
    if (!result->solvable)
        return DIOPH_OK;
    dioph_store *particular = dioph_result_give(result, DIOPH_PART_PARTICULAR);
    dioph_store *kernel = dioph_result_give(result, DIOPH_PART_KERNEL);
    DIOPH_TRY(dioph_store_start(&ctx->arith, particular, 1, n));
    DIOPH_TRY(dioph_store_start(&ctx->arith, kernel, n, n));
    for (size_t i = 0; i < n; i++)
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, kernel, i, 0, &basis, i + 1, 1, n));
    return dioph_store_copy_entries(particular, 0, 0, &basis, 0, 1, n);
}

static dioph_status drop_slack(dioph_context *ctx, dioph_matrix *part, size_t n)
{
    DIOPH_TRY(dioph_matrix_make_dense(&ctx->arith, part));
    DIOPH_TRY(dioph_store_resize(&part->store, part->store.count, n));
    return dioph_store_narrow(&part->store, DIOPH_WIDTH_64);
}

/* A canonical answer stays so without the slack, where it has no pivot. A reduced one does not. */
static dioph_status solve_with_slack(dioph_context *ctx, dioph_result *result,
                                     const dioph_slack_system *system)
{
    const uint32_t flags = ctx->options.flags;
    if (ctx->options.method !=
        DIOPH_METHOD_AUTO) /* auto's route to a short answer is a good start */
        ctx->options.flags &= ~(uint32_t)DIOPH_REDUCE;
    const dioph_status status = dioph_dispatch(ctx, result, &system->a, &system->b);
    ctx->options.flags = flags;
    if (status != DIOPH_OK || !result->solvable)
        return status;
    DIOPH_TRY(drop_slack(ctx, &result->parts[DIOPH_PART_PARTICULAR], system->unknowns));
    DIOPH_TRY(drop_slack(ctx, &result->parts[DIOPH_PART_KERNEL], system->unknowns));
    result->rank = system->unknowns - result->parts[DIOPH_PART_KERNEL].store.count;
    return DIOPH_OK;
}

static dioph_status reduce_result(dioph_context *ctx, dioph_result *result)
{
    dioph_store *particular = &result->parts[DIOPH_PART_PARTICULAR].store;
    dioph_store *kernel = &result->parts[DIOPH_PART_KERNEL].store;
    dioph_solution solution = {true, result->rank, *particular, *kernel};
    const dioph_status status = dioph_reduce_solution(ctx, &solution);
    *particular = solution.particular;
    *kernel = solution.kernel;
    return status;
}

static dioph_status solve_mod(dioph_context *ctx, dioph_result *result, const dioph_matrix *a,
                              const dioph_matrix *b, const dioph_matrix *moduli)
{
    DIOPH_SCOPED(dioph_slack_free) dioph_slack_system system = {0};
    DIOPH_TRY(dioph_slack_build(ctx, &system, a, b, moduli));
    const size_t congruences = system.a.store.length - system.unknowns;
    if (congruences == 0)
        return dioph_dispatch(ctx, result, a, &system.b);
    DIOPH_TRY(take_residues(&system));
    const dioph_method method = ctx->options.method;
    if (congruences == system.b.length &&
        (method == DIOPH_METHOD_AUTO || method == DIOPH_METHOD_MODULAR))
        DIOPH_TRY(solve_by_residues(ctx, result, &system));
    else
        DIOPH_TRY(solve_with_slack(ctx, result, &system));
    return result->solvable && (ctx->options.flags & DIOPH_REDUCE) ? reduce_result(ctx, result)
                                                                   : DIOPH_OK;
}

dioph_status dioph_solve_mod(dioph_context *ctx, dioph_result *result, const dioph_matrix *a,
                             const dioph_matrix *b, const dioph_matrix *moduli)
{
    if (!ctx)
        return DIOPH_ERR_ARGUMENT;
    dioph_status status = dioph_result_enter(ctx, result, a, b);
    for (size_t part = 0; status == DIOPH_OK && part < DIOPH_PART_COUNT; part++)
        if (moduli == &result->parts[part])
            status = dioph_fail(ctx, DIOPH_ERR_ARGUMENT,
                                "the moduli are a part of the result being written");
    if (status == DIOPH_OK)
        status = solve_mod(ctx, result, a, b, moduli);
    return dioph_result_leave(ctx, result, status);
}
