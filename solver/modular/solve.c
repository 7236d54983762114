/* The routes to X, and the proof that the pivots found modulo a prime are right. */
#include "solver/modular/profile.h"
#include "solver/modular/routes.h"

/* Small residues are likely to be X itself. Every row holds modulo the prime, at least in the
 * columns of N, and so exactly if its terms are too small to reach the prime. */
static dioph_status try_first_digit(dioph_context *ctx, dioph_system *system,
                                    const dioph_elimination *matrix, bool consistent)
{
    DIOPH_TRY(dioph_system_first_digit(ctx, system, matrix, false));
    if (!system->expanded)
        return DIOPH_OK;
    const size_t room = dioph_bits_u64(system->prime);
    const size_t bits =
        system->a_bits + dioph_store_bits(&system->x) + dioph_bits_u64(system->rank + 1);
    if (consistent && dioph_max(bits, system->r_bits) + 1 < room)
        return DIOPH_OK;
    const size_t doubtful = bits < room ? system->free : 0;
    DIOPH_TRY(dioph_system_check(ctx, system, doubtful, 0, system->rank));
    system->expanded = system->rank_holds && system->consistent;
    system->rank_holds = system->consistent = true;
    return system->expanded
               ? dioph_system_check(ctx, system, doubtful, system->rank, system->height)
               : DIOPH_OK;
}

static dioph_status check_lifted(dioph_context *ctx, dioph_system *system)
{
    return system->consistent ? dioph_system_check(ctx, system, 0, system->rank, system->height)
                              : DIOPH_OK;
}

static dioph_status take_route(dioph_context *ctx, dioph_system *system,
                               const dioph_elimination *matrix, dioph_route route)
{
    switch (route) {
    case DIOPH_ROUTE_IMAGES:
        return dioph_system_by_images(ctx, system, true);
    case DIOPH_ROUTE_LIFT:
        DIOPH_TRY(dioph_system_lift(ctx, system));
        return check_lifted(ctx, system);
    case DIOPH_ROUTE_DEFER:
        return dioph_system_defer(ctx, system, matrix);
    case DIOPH_ROUTE_INTEGERS:
        return dioph_system_fraction_free_block(ctx, system);
    default:
        return dioph_system_solve_apart(ctx, system, route == DIOPH_ROUTE_ADJUGATE);
    }
}

static dioph_status solve_block(dioph_context *ctx, dioph_system *system,
                                const dioph_elimination *matrix)
{
    const bool consistent = dioph_is_consistent_mod(matrix);
    system->rank_holds = true;
    system->is_determinant = system->expanded = false;
    system->consistent = consistent || system->rank < system->a->length;
    mpz_set_ui(system->denominator, 1);
    if (system->consistent)
        DIOPH_TRY(try_first_digit(ctx, system, matrix, consistent));
    if (system->expanded || !system->consistent)
        return DIOPH_OK;
    DIOPH_TRY(dioph_system_bound(ctx, system));
    const size_t likely_bits = dioph_bits_worth_lifting(system);
    if (likely_bits > 0)
        DIOPH_TRY(dioph_system_lift_short(ctx, system, likely_bits));
    if (system->expanded)
        return check_lifted(ctx, system);
    return take_route(ctx, system, matrix,
                      dioph_cheapest_route(system, system->may_defer && consistent));
}

/* How many columns of N come before some pivot. */
static size_t skipped_columns(const dioph_system *system)
{
    size_t end = 0;
    for (size_t i = 0; i < system->rank; i++)
        end = dioph_max(end, system->cols[i] + 1);
    return end - system->rank;
}

static void choose_scope(dioph_system *system)
{
    const size_t m = system->a->count, n = system->a->length;
    system->height = m;
    system->free = n - system->rank;
    system->sides = system->r ? system->r->length : 0;
    if (system->goal == DIOPH_GOAL_PROFILE && system->rank == m)
        system->free = skipped_columns(system);
    if ((system->goal == DIOPH_GOAL_SQUARE || system->goal == DIOPH_GOAL_DIVISOR) &&
        system->rank < n) {
        system->free = 1; /* one dependent column proves A singular */
        system->sides = 0;
    }
}

/* The pivots are the first independent columns if no column depends on a later one. */
static dioph_status check_echelon(dioph_context *ctx, dioph_system *system, bool *holds)
{
    const size_t skipped = skipped_columns(system), *free = system->cols + system->rank;
    *holds = true;
    if (system->goal > DIOPH_GOAL_ECHELON || skipped == 0)
        return DIOPH_OK;
    DIOPH_TRY(dioph_system_expand(ctx, system));
    for (size_t i = 0; i < system->rank; i++)
        for (size_t j = 0; j < skipped && free[j] < system->cols[i]; j++)
            *holds &= dioph_store_sign(&system->x, i, j) == 0;
    return DIOPH_OK;
}

/* A prime that misleads divides a nonzero minor, so there are few. */
dioph_status dioph_system_solve(dioph_context *ctx, dioph_system *system, dioph_goal goal)
{
    system->goal = goal;
    system->deferred = false;
    size_t least_rank = 0;
    bool proved = false;
    if (dioph_needs_integers(system))
        return dioph_system_fraction_free(ctx, system);
    for (size_t index = 0; !proved; index++) {
        uint32_t prime;
        dioph_elimination matrix;
        DIOPH_TRY(dioph_poll(ctx));
        DIOPH_TRY(dioph_prime_at(&system->primes, &prime, index));
        DIOPH_TRY(dioph_system_profile(ctx, system, &matrix, prime));
        if (system->rank < least_rank)
            continue;
        choose_scope(system);
        DIOPH_TRY(solve_block(ctx, system, &matrix));
        least_rank = system->rank + !system->rank_holds;
        if (system->rank_holds)
            DIOPH_TRY(check_echelon(ctx, system, &proved));
    }
    return DIOPH_OK;
}
