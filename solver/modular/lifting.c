/* X from its p-adic expansion. */
#include "solver/modular/dixon.h"

/* The entries may add a factor of FACTOR_BITS to a guessed denominator. A residue passes for such a
 * fraction by a chance near 2^-SLACK_BITS, which only wastes time. */
enum { FACTOR_BITS = 20, SLACK_BITS = 12 };

enum { MOST_SCALED_DIGITS = 2000 };

/* The columns of [N | R] from `first` on, as vectors. */
static dioph_status gather(dioph_context *ctx, dioph_store *out, const dioph_system *system,
                           size_t first)
{
    const size_t width = dioph_system_width(system) - first;
    const size_t bits = dioph_max(system->a_bits, system->r_bits);
    DIOPH_TRY(dioph_store_start_for(ctx, out, width, system->rank, bits));
    for (size_t i = 0; i < system->rank; i++)
        for (size_t j = 0; j < width; j++) {
            dioph_view view;
            dioph_store_put(out, j, i,
                            dioph_system_entry(&view, system, i, system->rank + first + j));
        }
    return DIOPH_OK;
}

/* Solves for the vectors of system->other as columns. */
static dioph_status lift_columns(dioph_context *ctx, dioph_lifter **lifter, dioph_system *system,
                                 size_t bits)
{
    DIOPH_TRY(dioph_lifter_start(ctx, lifter, system));
    dioph_lifter_transpose(ctx, *lifter);
    return dioph_lifter_solve(ctx, *lifter, &system->other, bits);
}

/* The vectors of system->other are the columns of X. */
static dioph_status accept_columns(dioph_context *ctx, dioph_system *system)
{
    dioph_working_width(ctx, dioph_store_bits(&system->other));
    DIOPH_TRY(dioph_store_narrow(&system->other, ctx->arith.min_width));
    system->expanded = true;
    return dioph_store_transpose(&system->x, &system->other);
}

static dioph_status accept_integers(dioph_context *ctx, dioph_lifter *lifter, dioph_system *system)
{
    DIOPH_TRY(dioph_lifter_join(ctx, lifter, &system->other));
    return accept_columns(ctx, system);
}

/* The bits of a modulus that finds and proves numerators of this many. */
static size_t proving_bits(const dioph_system *system, size_t bits, size_t denominator_bits)
{
    const size_t sides = denominator_bits + dioph_max(system->a_bits, system->r_bits) + 2;
    const size_t spare = dioph_max(dioph_system_growth(system) + 2, FACTOR_BITS + SLACK_BITS);
    return dioph_max(bits + spare, sides + FACTOR_BITS);
}

/* Sets `expanded` if the fractions' denominator, times a small factor, gives numerators below
 * 2^bits. That takes fewer digits than finding the denominator does. Multiplying by it in base p
 * spares a division for each entry, until the numbers are so long that GMP's products are faster.
 */
static dioph_status try_numerators(dioph_context *ctx, dioph_lifter *lifter, dioph_system *system,
                                   size_t bits)
{
    dioph_fractions *work = &system->fractions;
    const size_t known = dioph_mpz_bits(work->denominator);
    const size_t steps = dioph_min(
        dioph_radix_digits(&lifter->radix, proving_bits(system, bits, known)), lifter->steps);
    const bool in_digits = known > 1 && steps < MOST_SCALED_DIGITS;
    DIOPH_TRY(dioph_store_reset(&system->work, 1, 1, DIOPH_WIDTH_GMP));
    mpz_ptr factor = dioph_store_mpz(&system->work, 0);
    mpz_set_ui(factor, 1);
    if (in_digits)
        mpz_swap(factor, work->denominator);
    DIOPH_TRY(dioph_lifter_join_scaled(ctx, lifter, &system->other,
                                       in_digits ? &system->work : NULL, steps));
    mpz_ui_pow_ui(work->modulus, system->prime, steps);
    bool found;
    DIOPH_TRY(dioph_fractions_extend(ctx, work, &found, &system->other, bits,
                                     dioph_mpz_bits(work->denominator) + FACTOR_BITS));
    mpz_mul(factor, factor, work->denominator);
    if (!found ||
        !dioph_system_is_proved(system, &system->other, factor, dioph_mpz_bits(work->modulus)))
        return DIOPH_OK;
    mpz_set(system->denominator, factor);
    return accept_columns(ctx, system);
}

static dioph_status bound_passed(dioph_context *ctx)
{
    return dioph_fail(ctx, DIOPH_ERR_INTERNAL, "lifting passed Hadamard's bound");
}

static dioph_status reconstruct_all(dioph_context *ctx, dioph_lifter *lifter, dioph_system *system)
{
    dioph_fractions *work = &system->fractions;
    bool found;
    mpz_ui_pow_ui(work->modulus, system->prime, lifter->steps);
    DIOPH_TRY(dioph_lifter_join(ctx, lifter, &system->other));
    DIOPH_TRY(dioph_fractions_reconstruct(ctx, work, &found, &system->other, system->minor_bits,
                                          system->det_bits));
    mpz_swap(system->denominator, work->denominator);
    return found ? accept_columns(ctx, system) : bound_passed(ctx);
}

dioph_status dioph_system_lift(dioph_context *ctx, dioph_system *system)
{
    const bool integers = dioph_wants_one_integer_solution(system);
    const size_t probed = system->minor_bits + DIOPH_PROBE_BITS;
    dioph_lifter *lifter;
    DIOPH_TRY(gather(ctx, &system->other, system, 0));
    DIOPH_TRY(lift_columns(ctx, &lifter, system,
                           integers ? system->minor_bits : probed + system->det_bits));
    if (lifter->exact)
        return accept_integers(ctx, lifter, system);
    system->consistent = !integers;
    if (integers)
        return DIOPH_OK;
    DIOPH_TRY(dioph_lifter_denominator(ctx, lifter, &system->fractions, probed));
    if (system->goal == DIOPH_GOAL_DIVISOR && system->free == 0) {
        mpz_swap(system->denominator, system->fractions.denominator);
        return DIOPH_OK;
    }
    DIOPH_TRY(try_numerators(ctx, lifter, system, system->minor_bits));
    return system->expanded ? DIOPH_OK : reconstruct_all(ctx, lifter, system);
}

dioph_status dioph_system_lift_short(dioph_context *ctx, dioph_system *system, size_t bits)
{
    bits += FACTOR_BITS;
    dioph_lifter *lifter;
    DIOPH_TRY(gather(ctx, &system->other, system, 0));
    DIOPH_TRY(lift_columns(ctx, &lifter, system, proving_bits(system, bits, 1)));
    if (lifter->exact)
        return accept_integers(ctx, lifter, system);
    mpz_set_ui(system->fractions.denominator, 1);
    return try_numerators(ctx, lifter, system, bits);
}

dioph_status dioph_system_lift_sides(dioph_context *ctx, dioph_system *system)
{
    dioph_store *sides = &system->other;
    dioph_lifter *lifter;
    DIOPH_TRY(gather(ctx, sides, system, system->free));
    for (size_t j = 0; j < sides->count; j++)
        DIOPH_TRY(dioph_store_scale(&ctx->arith, sides, j, system->denominator));
    DIOPH_TRY(lift_columns(ctx, &lifter, system, system->minor_bits));
    if (!lifter->exact)
        return bound_passed(ctx);
    return dioph_lifter_join(ctx, lifter, sides);
}
