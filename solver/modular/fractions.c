#include "solver/modular/fractions.h"

#include <math.h>

void dioph_fractions_init(dioph_fractions *work)
{
    mpz_inits(work->modulus, work->remainders[0], work->remainders[1], work->cofactors[0],
              work->cofactors[1], work->quotient, work->spare, work->denominator, NULL);
}

void dioph_fractions_clear(dioph_fractions *work)
{
    mpz_clears(work->modulus, work->remainders[0], work->remainders[1], work->cofactors[0],
               work->cofactors[1], work->quotient, work->spare, work->denominator, NULL);
}

static void start_euclid(dioph_fractions *work, mpz_srcptr x)
{
    mpz_set(work->remainders[0], work->modulus);
    mpz_mod(work->remainders[1], x, work->modulus);
    mpz_set_ui(work->cofactors[0], 0);
    mpz_set_ui(work->cofactors[1], 1);
}

/* The leading parts of the remainders have this many bits, so that a double divides them exactly.
 */
enum { LEADING_BITS = 52 };

static double leading_part(mpz_srcptr x, size_t shift)
{
    const mp_size_t limb = (mp_size_t)(shift / 64);
    const dioph_u128 window = (dioph_u128)mpz_getlimbn(x, limb + 1) << 64 | mpz_getlimbn(x, limb);
    return (double)(dioph_i64)(window >> shift % 64);
}

/* Row k of `matrix` gives the new pair[k]. */
static void transform(dioph_fractions *work, mpz_t *pair, double matrix[2][2])
{
    mpz_ptr sums[] = {work->quotient, work->spare};
    for (size_t k = 0; k < 2; k++) {
        mpz_mul_si(sums[k], pair[0], (long)matrix[k][0]);
        if (matrix[k][1] < 0)
            mpz_submul_ui(sums[k], pair[1], (unsigned long)-matrix[k][1]);
        else
            mpz_addmul_ui(sums[k], pair[1], (unsigned long)matrix[k][1]);
    }
    mpz_swap(pair[0], sums[0]);
    mpz_swap(pair[1], sums[1]);
}

/* Lehmer's steps on the leading parts, while Jebelean's condition shows that their quotients are
 * the true ones and the divisor is at least 2^bits. Returns whether there were any. */
static bool leap_euclid(dioph_fractions *work, size_t bits)
{
    const size_t length = dioph_mpz_bits(work->remainders[0]);
    const size_t shift = length - dioph_min(length, LEADING_BITS);
    const double least = (double)((dioph_i64)2 << (bits - dioph_min(bits, shift)));
    double a = leading_part(work->remainders[0], shift),
           b = leading_part(work->remainders[1], shift);
    double m[2][2] = {{1, 0}, {0, 1}};
    while (b >= least) {
        const double quotient = (double)(dioph_i64)(a / b), rest = a - quotient * b;
        const double u = m[0][0] - quotient * m[1][0], v = m[0][1] - quotient * m[1][1];
        if (rest < 2 * fabs(v) || b - rest < fabs(v - m[1][1]))
            break;
        a = b;
        b = rest;
        m[0][0] = m[1][0];
        m[0][1] = m[1][1];
        m[1][0] = u;
        m[1][1] = v;
    }
    if (m[0][1] == 0)
        return false;
    transform(work, work->remainders, m);
    transform(work, work->cofactors, m);
    return true;
}

/* At least one step, but none past a remainder below 2^bits, nor through a quotient above 2^26. */
static void step_euclid(dioph_fractions *work, size_t bits)
{
    if (dioph_mpz_bits(work->remainders[1]) > bits && leap_euclid(work, bits))
        return;
    mpz_tdiv_qr(work->quotient, work->remainders[0], work->remainders[0], work->remainders[1]);
    mpz_submul(work->cofactors[0], work->quotient, work->cofactors[1]);
    mpz_swap(work->remainders[0], work->remainders[1]);
    mpz_swap(work->cofactors[0], work->cofactors[1]);
}

dioph_status dioph_fractions_guess(const dioph_context *ctx, dioph_fractions *work, bool *found,
                                   mpz_srcptr x, size_t slack)
{
    const size_t room = dioph_mpz_bits(work->modulus);
    for (start_euclid(work, x);; step_euclid(work, 0)) {
        *found = dioph_mpz_bits(work->remainders[1]) + dioph_mpz_bits(work->cofactors[1]) + slack <=
                 room;
        if (*found || mpz_sgn(work->remainders[1]) == 0)
            break;
        DIOPH_TRY(dioph_poll(ctx));
    }
    mpz_abs(work->denominator, work->cofactors[1]);
    return DIOPH_OK;
}

/* Until remainders[1] is below 2^bits. */
static dioph_status run_euclid(const dioph_context *ctx, dioph_fractions *work, mpz_srcptr x,
                               size_t bits)
{
    for (start_euclid(work, x); dioph_mpz_bits(work->remainders[1]) > bits;) {
        step_euclid(work, bits);
        DIOPH_TRY(dioph_poll(ctx));
    }
    return DIOPH_OK;
}

dioph_status dioph_fractions_denominator(const dioph_context *ctx, dioph_fractions *work,
                                         mpz_srcptr x, size_t bits)
{
    DIOPH_TRY(run_euclid(ctx, work, x, bits));
    mpz_abs(work->denominator, work->cofactors[1]);
    return DIOPH_OK;
}

/* Multiplies x by the denominator, and returns whether that has a residue below 2^bits. */
static bool is_numerator(dioph_fractions *work, mpz_ptr x, size_t bits)
{
    mpz_mul(work->quotient, x, work->denominator);
    mpz_tdiv_r(x, work->quotient, work->modulus);
    if (dioph_mpz_bits(x) <= bits)
        return true;
    (mpz_sgn(x) < 0 ? mpz_add : mpz_sub)(x, x, work->modulus);
    return dioph_mpz_bits(x) <= bits;
}

/* The denominator so far divides the whole one, so it times an entry is again a small fraction, and
 * nearly always an integer. */
dioph_status dioph_fractions_extend(dioph_context *ctx, dioph_fractions *work, bool *found,
                                    dioph_store *x, size_t numerator_bits, size_t denominator_bits)
{
    DIOPH_TRY(dioph_store_widen(x, DIOPH_WIDTH_GMP));
    mpz_ptr entries = dioph_store_mpz(x, 0), factor = work->cofactors[1];
    const size_t count = x->count * x->length;
    *found = false;
    for (size_t k = 0; k < count; k++) {
        DIOPH_TRY(dioph_progress(ctx, "fractions", k, count));
        if (is_numerator(work, entries + k, numerator_bits))
            continue;
        DIOPH_TRY(run_euclid(ctx, work, entries + k, numerator_bits));
        mpz_mul_si(entries + k, work->remainders[1], mpz_sgn(factor));
        mpz_abs(factor, factor);
        mpz_mul(work->denominator, work->denominator, factor);
        if (dioph_mpz_bits(work->denominator) > denominator_bits)
            return DIOPH_OK;
        for (size_t earlier = 0; earlier < k; earlier++)
            mpz_mul(entries + earlier, entries + earlier, factor);
    }
    *found = true;
    return dioph_store_narrow(x, ctx->arith.min_width);
}

dioph_status dioph_fractions_reconstruct(dioph_context *ctx, dioph_fractions *work, bool *found,
                                         dioph_store *x, size_t numerator_bits,
                                         size_t denominator_bits)
{
    mpz_set_ui(work->denominator, 1);
    return dioph_fractions_extend(ctx, work, found, x, numerator_bits, denominator_bits);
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
