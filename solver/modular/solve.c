/* The routes to X, and the proof that the pivots found modulo a prime are right. */
#include "solver/modular/long_row.h"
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

/* X in `x`, with det B as its denominator, for the columns of N and the first `sides` of `r`. */
static dioph_status solve_instead(dioph_context *ctx, dioph_system *system, const dioph_store *r,
                                  size_t sides)
{
    const dioph_store *own = system->r;
    const size_t own_sides = system->sides, r_bits = system->r_bits,
                 minor_bits = system->minor_bits;
    system->r = r;
    system->sides = sides;
    system->r_bits = dioph_store_bits(r);
    DIOPH_TRY(dioph_system_bound(ctx, system));
    DIOPH_TRY(solve_by_images(ctx, system, false));
    if (system->rank_holds)
        DIOPH_TRY(dioph_system_expand(ctx, system));
    system->r = own;
    system->sides = own_sides;
    system->r_bits = r_bits;
    system->minor_bits = minor_bits;
    system->consistent = true;
    return DIOPH_OK;
}

/* X has adj(B) after the columns of N. The vectors of system->other become its products with the
 * columns of R. */
static dioph_status multiply_sides(dioph_context *ctx, dioph_system *system)
{
    const size_t rank = system->rank;
    dioph_store *work = &system->work;
    DIOPH_TRY(dioph_store_shape(work, rank, rank, DIOPH_WIDTH_GMP));
    for (size_t i = 0; i < rank; i++)
        for (size_t k = 0; k < rank; k++)
            dioph_store_get(dioph_store_mpz(work, k) + i, &system->x, i, system->free + k);
    DIOPH_TRY(dioph_digits_cut_to(
        ctx, &system->left,
        (dioph_submatrix){work, NULL, NULL, rank, rank, dioph_store_bits(work)}));
    DIOPH_TRY(dioph_store_transpose(work, system->r));
    DIOPH_TRY(dioph_store_shape(&system->other, system->sides, rank, DIOPH_WIDTH_GMP));
    for (size_t j = 0; j < system->sides; j++) {
        const dioph_long_row request = {
            .u = {work, &j, system->rows, 1, rank, system->r_bits}, .height = rank, .count = rank};
        DIOPH_TRY(
            dioph_multiply_long_row(ctx, dioph_store_mpz(&system->other, j), system, &request));
    }
    return DIOPH_OK;
}

/* A long R would cost every column of N its primes. So it is lifted apart, or multiplied by the
 * adjugate. Either leaves its columns of X in system->other. */
static dioph_status solve_apart(dioph_context *ctx, dioph_system *system, bool by_adjugate)
{
    const size_t units = by_adjugate ? system->rank : 0;
    dioph_store *other = &system->other;
    DIOPH_TRY(dioph_store_reset(other, system->height, units, DIOPH_WIDTH_64));
    for (size_t k = 0; k < units; k++)
        dioph_store_i64(other, system->rows[k])[k] = 1;
    DIOPH_TRY(solve_instead(ctx, system, other, units));
    if (!system->rank_holds)
        return DIOPH_OK;
    DIOPH_TRY(by_adjugate ? multiply_sides(ctx, system) : dioph_system_lift_sides(ctx, system));
    dioph_working_width(ctx, dioph_store_bits(other));
    DIOPH_TRY(dioph_store_resize(&system->x, system->rank, dioph_system_width(system)));
    for (size_t i = 0; i < system->rank; i++)
        for (size_t j = 0; j < system->sides; j++)
            DIOPH_TRY(dioph_store_copy_entries(&system->x, i, system->free + j, other, j, i, 1));
    return check_rows(ctx, system, system->free, system->rank, system->height);
}

static dioph_status check_lifted(dioph_context *ctx, dioph_system *system)
{
    return system->consistent ? check_rows(ctx, system, 0, system->rank, system->height) : DIOPH_OK;
}

static dioph_status take_route(dioph_context *ctx, dioph_system *system,
                               const dioph_elimination *matrix, dioph_route route)
{
    switch (route) {
    case DIOPH_ROUTE_IMAGES:
        return solve_by_images(ctx, system, true);
    case DIOPH_ROUTE_LIFT:
        DIOPH_TRY(dioph_system_lift(ctx, system));
        return check_lifted(ctx, system);
    case DIOPH_ROUTE_DEFER:
        return dioph_system_defer(ctx, system, matrix);
    case DIOPH_ROUTE_INTEGERS:
        return dioph_system_fraction_free_block(ctx, system);
    default:
        return solve_apart(ctx, system, route == DIOPH_ROUTE_ADJUGATE);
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
