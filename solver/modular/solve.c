/* The routes to X, and the proof that the pivots found modulo a prime are right. */
#include "solver/modular/profile.h"
#include "solver/modular/routes.h"

/* In multiplications; a guess costs some hundred thousand cycles. */
enum { LEAST_GUESSED_COST = 10000000 };

/* Whether rows first..end-1 times column j of X give the denominator times their own column j. */
static dioph_status check_column(dioph_context *ctx, dioph_system *system, bool *holds, size_t j,
                                 size_t first, size_t end)
{
    dioph_store *unknowns = &system->work;
    DIOPH_TRY(dioph_store_reset(unknowns, 1, system->a->length, system->x.width));
    for (size_t i = 0; i < system->rank; i++) {
        dioph_view view;
        dioph_store_put(unknowns, 0, system->cols[i], dioph_store_view(&view, &system->x, i, j));
    }
    for (size_t i = first; i < end && *holds; i++) {
        dioph_view view;
        dioph_store_dot(&ctx->arith, system->t, system->a, system->rows[i], unknowns, 0);
        mpz_submul(system->t, system->denominator,
                   dioph_system_entry(&view, system, i, system->rank + j));
        *holds = mpz_sgn(system->t) == 0;
    }
    return dioph_poll(ctx);
}

/* Tests the columns of X from `col` on, against rows first..end-1. */
static dioph_status check_rows(dioph_context *ctx, dioph_system *system, size_t col, size_t first,
                               size_t end)
{
    for (size_t j = col; j < dioph_system_width(system) && first < end && system->rank_holds; j++)
        DIOPH_TRY(check_column(ctx, system,
                               j < system->free ? &system->rank_holds : &system->consistent, j,
                               first, end));
    return DIOPH_OK;
}

/* Small residues are likely to be X itself. In the columns of N every row holds modulo the prime,
 * and so exactly if its terms are too small to reach the prime. */
static dioph_status try_first_digit(dioph_context *ctx, dioph_system *system,
                                    const dioph_elimination *matrix)
{
    DIOPH_TRY(dioph_system_first_digit(ctx, system, matrix, false));
    if (!system->expanded)
        return DIOPH_OK;
    const size_t bits =
        system->a_bits + dioph_store_bits(&system->x) + dioph_bits_u64(system->rank + 1);
    const size_t doubtful = bits < dioph_bits_u64(system->prime) ? system->free : 0;
    DIOPH_TRY(check_rows(ctx, system, doubtful, 0, system->rank));
    system->expanded = system->rank_holds && system->consistent;
    system->rank_holds = system->consistent = true;
    return system->expanded ? check_rows(ctx, system, doubtful, system->rank, system->height)
                            : DIOPH_OK;
}

/* system->left holds all of A, which will do if the pivot order moved nothing. */
static dioph_status cut_digits(dioph_context *ctx, dioph_system *system)
{
    const size_t width = system->rank + system->free, last = system->rank - 1;
    bool moved = width != system->left.width || system->rows[last] != last;
    for (size_t j = 0; j < system->rank; j++)
        moved |= system->cols[j] != j;
    if (moved)
        DIOPH_TRY(dioph_digits_cut(ctx, &system->left,
                                   (dioph_submatrix){system->a, system->rows, system->cols,
                                                     system->height, width, system->a_bits}));
    return dioph_digits_cut(ctx, &system->right,
                            (dioph_submatrix){system->r, system->rows, NULL, system->height,
                                              system->sides, system->r_bits});
}

/* Hadamard's bound can be many times too large. Where the primes are costly, X is guessed each time
 * that their number doubles. */
static dioph_status try_fewer_primes(dioph_context *ctx, dioph_system *system, size_t bits)
{
    const double cost = (double)(system->rank * dioph_system_width(system)) *
                        (double)(system->height + system->left.depth) * (double)bits /
                        DIOPH_DIGIT_BITS;
    if (cost < LEAST_GUESSED_COST)
        return DIOPH_OK;
    for (size_t primes = 4; 2 * primes * DIOPH_DIGIT_BITS <= bits; primes *= 2) {
        const size_t fewer = primes * DIOPH_DIGIT_BITS - DIOPH_DIGIT_BITS / 2;
        if (fewer < dioph_system_growth(system) + 64)
            continue;
        DIOPH_TRY(dioph_images_extend(ctx, system, fewer));
        if (system->rank_holds)
            DIOPH_TRY(dioph_images_guess(ctx, system));
        if (!system->rank_holds || system->expanded)
            break;
    }
    return DIOPH_OK;
}

/* The primes' product passes any row of [A | R] times a vector that is below 2^(minor_bits + 1) in
 * the columns of A, and below 2^det_bits in those of R. So such a product is zero if it is zero
 * modulo each prime, which decides the dependent rows here and the integer solutions later. */
static dioph_status solve_by_images(dioph_context *ctx, dioph_system *system, bool may_guess)
{
    const size_t left = system->minor_bits + 1 + dioph_system_growth(system);
    const size_t right = system->sides > 0 ? system->det_bits + system->r_bits : 0;
    const size_t bits = dioph_max(left, right) + 1;
    DIOPH_TRY(cut_digits(ctx, system));
    dioph_images_start(system);
    if (may_guess)
        DIOPH_TRY(try_fewer_primes(ctx, system, bits));
    if (system->rank_holds && !system->expanded)
        DIOPH_TRY(dioph_images_extend(ctx, system, bits));
    if (!system->rank_holds || system->expanded)
        return DIOPH_OK;
    system->is_determinant = true;
    return dioph_images_determinant(ctx, system, system->denominator, NULL);
}

/* A long R would cost every column of N its primes, so it is lifted apart. */
static dioph_status solve_apart(dioph_context *ctx, dioph_system *system)
{
    const size_t sides = system->sides, minor_bits = system->minor_bits;
    system->sides = 0;
    DIOPH_TRY(dioph_system_bound(ctx, system));
    DIOPH_TRY(solve_by_images(ctx, system, false));
    if (!system->rank_holds)
        return DIOPH_OK;
    DIOPH_TRY(dioph_system_expand(ctx, system));
    system->sides = sides;
    system->minor_bits = minor_bits;
    DIOPH_TRY(dioph_system_lift_sides(ctx, system));
    return check_rows(ctx, system, system->free, system->rank, system->height);
}

static dioph_status solve_block(dioph_context *ctx, dioph_system *system,
                                const dioph_elimination *matrix)
{
    system->rank_holds = system->consistent = true;
    system->is_determinant = false;
    mpz_set_ui(system->denominator, 1);
    DIOPH_TRY(try_first_digit(ctx, system, matrix));
    if (!system->expanded && system->likely_bits > 0 && system->free == 0)
        DIOPH_TRY(dioph_system_lift_short(ctx, system));
    if (system->expanded)
        return DIOPH_OK;
    DIOPH_TRY(dioph_system_bound(ctx, system));
    if (system->may_defer && dioph_prefers_deferring(system))
        DIOPH_TRY(dioph_system_defer(ctx, system, matrix));
    if (system->deferred)
        return DIOPH_OK;
    const bool long_sides =
        system->sides > 0 && system->r_bits > system->a_bits + system->det_bits + 256;
    if (long_sides && system->free > 0)
        return solve_apart(ctx, system);
    if (!long_sides && !dioph_prefers_lifting(system))
        return solve_by_images(ctx, system, true);
    DIOPH_TRY(dioph_system_lift(ctx, system));
    return system->consistent ? check_rows(ctx, system, 0, system->rank, system->height) : DIOPH_OK;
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
    if (dioph_prefers_integers(system))
        return dioph_system_fraction_free(ctx, system);
    size_t least_rank = 0;
    bool proved = false;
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

/* The denominator is usually most of det B, so that few primes give the rest. */
dioph_status dioph_system_determinant(dioph_context *ctx, dioph_system *system, bool wanted)
{
    if (system->is_determinant)
        return wanted ? dioph_system_expand(ctx, system) : DIOPH_OK;
    const size_t sides = system->sides;
    mpz_ptr cofactor = system->t;
    system->sides = 0;
    DIOPH_TRY(dioph_system_bound(ctx, system));
    DIOPH_TRY(cut_digits(ctx, system));
    const size_t bits = system->det_bits + 1 - dioph_mpz_bits(system->denominator);
    dioph_images_start(system);
    DIOPH_TRY(dioph_images_extend(ctx, system, bits + 2));
    DIOPH_TRY(dioph_images_determinant(ctx, system, cofactor, system->denominator));
    system->sides = sides;
    system->is_determinant = true;
    mpz_mul(system->denominator, system->denominator, cofactor);
    for (size_t i = 0; i < system->rank && wanted; i++)
        DIOPH_TRY(dioph_store_scale(&ctx->arith, &system->x, i, cofactor));
    return DIOPH_OK;
}
