/* X from its p-adic expansion. */
#include "solver/modular/dixon.h"

typedef struct fractions {
    mpz_t modulus, remainders[2], cofactors[2], quotient;
    size_t bits; /* numerators are below 2^bits; the modulus passes 2^(bits + 1) det B */
} fractions;

/* The columns of [N | R] from `first` on. */
static dioph_status gather(dioph_context *ctx, dioph_store *out, const dioph_system *system,
                           size_t first)
{
    const size_t width = dioph_system_width(system) - first;
    const size_t bits = dioph_max(system->a_bits, system->r_bits);
    DIOPH_TRY(dioph_store_start_for(ctx, out, system->rank, width, bits));
    for (size_t i = 0; i < system->rank; i++)
        for (size_t j = 0; j < width; j++) {
            dioph_view view;
            dioph_store_put(out, i, j,
                            dioph_system_entry(&view, system, i, system->rank + first + j));
        }
    return DIOPH_OK;
}

/* Turns the residue x into the numerator of the one small fraction that it stands for, and leaves
 * the denominator in cofactors[1]. Throughout, remainders[k] = cofactors[k] x. */
static dioph_status reconstruct(const dioph_context *ctx, fractions *work, mpz_ptr x)
{
    mpz_set(work->remainders[0], work->modulus);
    mpz_mod(work->remainders[1], x, work->modulus);
    mpz_set_ui(work->cofactors[0], 0);
    mpz_set_ui(work->cofactors[1], 1);
    while (dioph_mpz_bits(work->remainders[1]) > work->bits) {
        mpz_tdiv_qr(work->quotient, work->remainders[0], work->remainders[0], work->remainders[1]);
        mpz_submul(work->cofactors[0], work->quotient, work->cofactors[1]);
        mpz_swap(work->remainders[0], work->remainders[1]);
        mpz_swap(work->cofactors[0], work->cofactors[1]);
        DIOPH_TRY(dioph_poll(ctx));
    }
    mpz_mul_si(x, work->remainders[1], mpz_sgn(work->cofactors[1]));
    mpz_abs(work->cofactors[1], work->cofactors[1]);
    return DIOPH_OK;
}

/* The denominator so far divides det B, so it times an entry is again a small fraction, and nearly
 * always an integer, which takes at most two steps to find. */
static dioph_status reconstruct_all(dioph_context *ctx, fractions *work, dioph_system *system)
{
    DIOPH_TRY(dioph_store_widen(&system->x, DIOPH_WIDTH_GMP));
    mpz_ptr x = dioph_store_mpz(&system->x, 0), factor = work->cofactors[1];
    const size_t entries = system->x.count * system->x.length;
    for (size_t k = 0; k < entries; k++) {
        DIOPH_TRY(dioph_progress(ctx, "fractions", k, entries));
        mpz_mul(system->u, x + k, system->denominator);
        DIOPH_TRY(reconstruct(ctx, work, system->u));
        mpz_set(x + k, system->u);
        if (mpz_cmp_ui(factor, 1) == 0)
            continue;
        mpz_mul(system->denominator, system->denominator, factor);
        for (size_t earlier = 0; earlier < k; earlier++)
            mpz_mul(x + earlier, x + earlier, factor);
    }
    return dioph_store_narrow(&system->x, ctx->arith.min_width);
}

static dioph_status lift(dioph_context *ctx, fractions *work, dioph_system *system)
{
    const bool integers = system->goal == DIOPH_GOAL_INTEGER && system->free == 0;
    bool exact;
    work->bits = system->minor_bits;
    DIOPH_TRY(gather(ctx, &system->x, system, 0));
    DIOPH_TRY(dioph_dixon(ctx, &system->x, &exact, work->modulus, system,
                          work->bits + (integers ? 0 : system->det_bits)));
    system->expanded = true;
    system->consistent = exact || !integers;
    return exact || integers ? DIOPH_OK : reconstruct_all(ctx, work, system);
}

dioph_status dioph_system_lift(dioph_context *ctx, dioph_system *system)
{
    fractions work;
    mpz_inits(work.modulus, work.remainders[0], work.remainders[1], work.cofactors[0],
              work.cofactors[1], work.quotient, NULL);
    const dioph_status status = lift(ctx, &work, system);
    mpz_clears(work.modulus, work.remainders[0], work.remainders[1], work.cofactors[0],
               work.cofactors[1], work.quotient, NULL);
    return status;
}

dioph_status dioph_system_lift_sides(dioph_context *ctx, dioph_system *system)
{
    dioph_store *sides = &system->other;
    bool exact;
    DIOPH_TRY(gather(ctx, sides, system, system->free));
    for (size_t i = 0; i < system->rank; i++)
        DIOPH_TRY(dioph_store_scale(&ctx->arith, sides, i, system->denominator));
    DIOPH_TRY(dioph_dixon(ctx, sides, &exact, system->t, system, system->minor_bits));
    if (!exact)
        return dioph_fail(ctx, DIOPH_ERR_INTERNAL, "lifting passed Hadamard's bound");
    DIOPH_TRY(dioph_store_resize(&system->x, system->rank, dioph_system_width(system)));
    for (size_t i = 0; i < system->rank; i++)
        DIOPH_TRY(
            dioph_store_copy_entries(&system->x, i, system->free, sides, i, 0, sides->length));
    return DIOPH_OK;
}
