/* Bisection on the gap between |x|^2 and the relaxation's bound. Each probe looks for any solution
 * within a gap. After one that fails, the next tries to prove the best so far optimal, if
 * that is close. */
#include "solver/search/shortest.h"

#include "solver/search/relaxation.h"

/* No solution has a gap below `low`, and the best so far has the gap `high`. */
typedef struct bisection {
    mpz_t low, high, probe, reach;
} bisection;

static void measure_best(const dioph_context *ctx, bisection *gaps, const dioph_findings *findings,
                         const dioph_relaxation *relaxation)
{
    const dioph_store *best = &findings->solution.store;
    dioph_store_dot(&ctx->arith, gaps->high, best, 0, best, 0);
    mpz_sub(gaps->high, gaps->high, relaxation->base);
}

/* The geometric mean, which is at least `low` and below `high`. But a probe far beyond the optimum
 * can get lost among the real points that are not short enough, so it stays within a small factor
 * of `low`. Tells whether it is the mean. */
static bool bisect(bisection *gaps)
{
    mpz_add_ui(gaps->reach, gaps->low, 1);
    mpz_mul(gaps->probe, gaps->reach, gaps->high);
    mpz_sqrt(gaps->probe, gaps->probe);
    mpz_mul_2exp(gaps->reach, gaps->reach, 3 + dioph_mpz_bits(gaps->low) / 16);
    const bool halved = mpz_cmp(gaps->probe, gaps->reach) <= 0;
    if (!halved)
        mpz_swap(gaps->probe, gaps->reach);
    mpz_sub_ui(gaps->probe, gaps->probe, 1);
    return halved;
}

static dioph_status close_gap(dioph_context *ctx, dioph_findings *findings, dioph_plan *plan,
                              const dioph_relaxation *relaxation, bisection *gaps)
{
    measure_best(ctx, gaps, findings, relaxation);
    for (bool prove = false; mpz_cmp(gaps->low, gaps->high) < 0;) {
        DIOPH_TRY(dioph_poll(ctx));
        const bool close = bisect(gaps);
        if (prove && close)
            mpz_sub_ui(gaps->probe, gaps->high, 1);
        DIOPH_TRY(dioph_relaxation_shape(&plan->tree, relaxation, gaps->probe));
        DIOPH_TRY(dioph_plan_build(ctx, plan, true));
        DIOPH_TRY(
            dioph_run_tasks(ctx, findings, plan, DIOPH_GOAL_FIRST, 0, dioph_plan_tasks(plan)));
        measure_best(ctx, gaps, findings, relaxation);
        prove = mpz_cmp(gaps->high, gaps->probe) > 0;
        if (prove)
            mpz_add_ui(gaps->low, gaps->probe, 1);
    }
    return DIOPH_OK;
}

dioph_status dioph_shorten(dioph_context *ctx, dioph_findings *findings, dioph_plan *plan,
                           const dioph_region *region)
{
    dioph_relaxation relaxation;
    bisection gaps;
    mpz_inits(gaps.reach, gaps.low, gaps.high, gaps.probe, NULL);
    dioph_status status = dioph_relaxation_init(ctx, &relaxation, region);
    if (status == DIOPH_OK)
        status = close_gap(ctx, findings, plan, &relaxation, &gaps);
    dioph_relaxation_clear(&relaxation);
    mpz_clears(gaps.reach, gaps.low, gaps.high, gaps.probe, NULL);
    return status;
}
