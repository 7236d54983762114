#include "solver/modular/fractions.h"

void dioph_fractions_init(dioph_fractions *work)
{
    mpz_inits(work->modulus, work->remainders[0], work->remainders[1], work->cofactors[0],
              work->cofactors[1], work->quotient, work->denominator, NULL);
}

void dioph_fractions_clear(dioph_fractions *work)
{
    mpz_clears(work->modulus, work->remainders[0], work->remainders[1], work->cofactors[0],
               work->cofactors[1], work->quotient, work->denominator, NULL);
}

static void start_euclid(dioph_fractions *work, mpz_srcptr x)
{
    mpz_set(work->remainders[0], work->modulus);
    mpz_mod(work->remainders[1], x, work->modulus);
    mpz_set_ui(work->cofactors[0], 0);
    mpz_set_ui(work->cofactors[1], 1);
}

static void step_euclid(dioph_fractions *work)
{
    mpz_tdiv_qr(work->quotient, work->remainders[0], work->remainders[0], work->remainders[1]);
    mpz_submul(work->cofactors[0], work->quotient, work->cofactors[1]);
    mpz_swap(work->remainders[0], work->remainders[1]);
    mpz_swap(work->cofactors[0], work->cofactors[1]);
}

dioph_status dioph_fractions_guess(const dioph_context *ctx, dioph_fractions *work, bool *found,
                                   mpz_srcptr x, size_t slack)
{
    const size_t room = dioph_mpz_bits(work->modulus);
    for (start_euclid(work, x);; step_euclid(work)) {
        *found = dioph_mpz_bits(work->remainders[1]) + dioph_mpz_bits(work->cofactors[1]) + slack <=
                 room;
        if (*found || mpz_sgn(work->remainders[1]) == 0)
            break;
        DIOPH_TRY(dioph_poll(ctx));
    }
    mpz_abs(work->denominator, work->cofactors[1]);
    return DIOPH_OK;
}

/* Turns x into a numerator below 2^bits, and leaves its denominator in cofactors[1]. */
static dioph_status reconstruct(const dioph_context *ctx, dioph_fractions *work, mpz_ptr x,
                                size_t bits)
{
    mpz_mul(work->quotient, x, work->denominator);
    if (dioph_mpz_bits(work->quotient) <= bits) {
        mpz_set(x, work->quotient);
        mpz_set_ui(work->cofactors[1], 1);
        return DIOPH_OK;
    }
    for (start_euclid(work, work->quotient); dioph_mpz_bits(work->remainders[1]) > bits;) {
        step_euclid(work);
        DIOPH_TRY(dioph_poll(ctx));
    }
    mpz_mul_si(x, work->remainders[1], mpz_sgn(work->cofactors[1]));
    mpz_abs(work->cofactors[1], work->cofactors[1]);
    return DIOPH_OK;
}

/* The denominator so far divides the whole one, so it times an entry is again a small fraction, and
 * nearly always an integer, which takes at most two steps to find. */
dioph_status dioph_fractions_reconstruct(dioph_context *ctx, dioph_fractions *work, bool *found,
                                         dioph_store *x, size_t numerator_bits,
                                         size_t denominator_bits)
{
    DIOPH_TRY(dioph_store_widen(x, DIOPH_WIDTH_GMP));
    mpz_ptr entries = dioph_store_mpz(x, 0), factor = work->cofactors[1];
    const size_t count = x->count * x->length;
    mpz_set_ui(work->denominator, 1);
    *found = false;
    for (size_t k = 0; k < count; k++) {

        DIOPH_TRY(dioph_progress(ctx, "fractions", k, count));
        DIOPH_TRY(reconstruct(ctx, work, entries + k, numerator_bits));
        if (mpz_cmp_ui(factor, 1) == 0)
            continue;
        mpz_mul(work->denominator, work->denominator, factor);
        if (dioph_mpz_bits(work->denominator) > denominator_bits)
            return DIOPH_OK;
        for (size_t earlier = 0; earlier < k; earlier++)
            mpz_mul(entries + earlier, entries + earlier, factor);
    }
    *found = true;
    return dioph_store_narrow(x, ctx->arith.min_width);
}

void dioph_negate_fractions(dioph_store *x, mpz_ptr denominator)
{
    mpz_neg(denominator, denominator);
    for (size_t i = 0; x && i < x->count; i++)
        dioph_store_negate(x, i);
}

dioph_status dioph_lowest_terms(const dioph_context *ctx, dioph_store *x, mpz_ptr denominator,
                                mpz_ptr scratch)
{
    mpz_ptr common = scratch;
    if (mpz_sgn(denominator) < 0)
        dioph_negate_fractions(x, denominator);
    mpz_set(common, denominator);
    for (size_t i = 0; i < x->count; i++) {
        for (size_t j = 0; j < x->length; j++) {
            dioph_view view;
            mpz_srcptr entry = dioph_store_view(&view, x, i, j);
            if (mpz_cmp_ui(common, 1) == 0)
                return DIOPH_OK;
            if (!mpz_divisible_p(entry, common))
                mpz_gcd(common, common, entry);
        }
        DIOPH_TRY(dioph_poll(ctx));
    }
    mpz_divexact(denominator, denominator, common);
    for (size_t i = 0; i < x->count; i++)
        dioph_store_divexact(x, i, common);
    return DIOPH_OK;
}
