/* How many primes X and det B take. */
#include "solver/modular/system.h"

/* In multiplications; a guess costs some hundred thousand cycles. */
enum { LEAST_GUESSED_COST = 10000000 };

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

/* A product of primes with this many bits passes any row of [A | R] times a vector that is below
 * 2^(minor_bits + 1) in the columns of A, and below 2^det_bits in those of R. So such a product is
 * zero if it is zero modulo each prime, which decides the dependent rows here and the integer
 * solutions later. */
static size_t proving_bits(const dioph_system *system)
{
    const size_t left = system->minor_bits + 1 + dioph_system_growth(system);
    const size_t right = system->sides > 0 ? system->det_bits + system->r_bits : 0;
    return dioph_max(left, right) + 1;
}

/* Without dependent rows or a kernel basis to prove, the primes need only hold X. */
dioph_status dioph_system_by_images(dioph_context *ctx, dioph_system *system, bool may_guess)
{
    const bool proving =
        system->height > system->rank || (system->goal >= DIOPH_GOAL_RATIONAL && system->free > 0);
    const size_t bits = proving ? proving_bits(system) : system->minor_bits + 2;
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
