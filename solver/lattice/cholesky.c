#include "solver/lattice/cholesky.h"

dioph_status dioph_cholesky_init(dioph_context *ctx, dioph_cholesky *cholesky, dioph_span basis)
{
    const size_t count = basis.count, most = dioph_span_widest(ctx, basis);
    size_t least = most;
    for (size_t i = 0; i < count; i++)
        least = dioph_min(least, dioph_span_bits(ctx, basis, i));
    /* Enough to prove a typical reduced basis: the bound loses 0.8 bits a vector, and twice the
     * spread of their lengths. */
    *cholesky = (dioph_cholesky){.precision = 64 + count * 4 / 5 + 2 * (most - least)};
    mpz_inits(cholesky->rest, cholesky->left, cholesky->right, NULL);
    DIOPH_TRY(dioph_check_memory(&ctx->arith, count + 1, count + 1, sizeof(mpz_t)));
    return dioph_store_reset(&cholesky->factor, count + 1, count + 1, DIOPH_WIDTH_GMP);
}

void dioph_cholesky_clear(dioph_cholesky *cholesky)
{
    mpz_clears(cholesky->rest, cholesky->left, cholesky->right, NULL);
    dioph_store_free(&cholesky->factor);
}

/* Takes `rest` from an entry of G to that of 4^precision G, less the first `terms` of L L^T. */
static void subtract_known(dioph_cholesky *cholesky, size_t i, size_t terms)
{
    mpz_srcptr x = dioph_cholesky_row(cholesky, i), y = dioph_cholesky_row(cholesky, terms);
    mpz_mul_2exp(cholesky->rest, cholesky->rest, 2 * cholesky->precision);
    for (size_t j = 0; j < terms; j++)
        mpz_submul(cholesky->rest, x + j, y + j);
}

void dioph_cholesky_project(dioph_cholesky *cholesky, dioph_span basis, dioph_span vectors,
                            size_t i)
{
    for (size_t j = 0; j < basis.count; j++) {
        dioph_span_dot(cholesky->rest, vectors, i, basis, j);
        subtract_known(cholesky, basis.count, j);
        mpz_tdiv_q(dioph_cholesky_row(cholesky, basis.count) + j, cholesky->rest,
                   dioph_cholesky_row(cholesky, j) + j);
    }
}

void dioph_cholesky_rest(dioph_cholesky *cholesky, dioph_span basis, size_t k)
{
    dioph_span_dot(cholesky->rest, basis, k, basis, k);
    subtract_known(cholesky, k, k);
}

bool dioph_cholesky_close(dioph_cholesky *cholesky, size_t k)
{
    if (mpz_sgn(cholesky->rest) <= 0)
        return false;
    mpz_sqrt(dioph_cholesky_row(cholesky, k) + k, cholesky->rest);
    return true;
}

dioph_status dioph_cholesky_factor(dioph_context *ctx, dioph_cholesky *cholesky, bool *positive,
                                   dioph_span basis)
{
    *positive = true;
    for (size_t k = 0; k < basis.count && *positive; k++) {
        DIOPH_TRY(dioph_poll(ctx));
        dioph_cholesky_project(cholesky, dioph_subspan(basis, 0, k), basis, k);
        dioph_cholesky_rest(cholesky, basis, k);
        *positive = dioph_cholesky_close(cholesky, k);
    }
    return DIOPH_OK;
}

/* The bit length of the largest entry in these rows, of a factor for `count` basis vectors. */
static long largest_bits(const dioph_cholesky *cholesky, size_t first, size_t end, size_t count)
{
    size_t bits = 0;
    for (size_t i = first; i < end; i++)
        for (size_t j = 0; j <= i && j < count; j++)
            bits = dioph_max(bits, dioph_mpz_bits(dioph_cholesky_row(cholesky, i) + j));
    return (long)bits;
}

/* 4^precision G = L (I + E) L^T, where |E| <= 2 max|L| |v|^2 for any v >= |L^-1| (1, ..., 1).
 * Substitution on the magnitudes gives such a v, and |F - I| <= |E| once that is at most 1/4. */
long dioph_cholesky_accuracy(dioph_cholesky *cholesky, size_t count)
{
    const long top = largest_bits(cholesky, 0, count, count), scale = top + 8;
    mpz_ptr v = dioph_cholesky_row(cholesky, count), sum = cholesky->rest;
    for (size_t i = 0; i < count; i++) {
        mpz_srcptr row = dioph_cholesky_row(cholesky, i);
        mpz_set_ui(sum, 0);
        mpz_setbit(sum, (mp_bitcnt_t)scale);
        for (size_t j = 0; j < i; j++)
            (mpz_sgn(row + j) < 0 ? mpz_submul : mpz_addmul)(sum, row + j, v + j);
        mpz_cdiv_q(v + i, sum, row + i);
    }
    return 2 * (scale - largest_bits(cholesky, count, count + 1, count)) -
           (long)dioph_bits_u64(count) - top - 1;
}

/* out = |x| + error, or 0 if that is negative. */
static void pad(mpz_ptr out, mpz_srcptr x, mpz_srcptr error)
{
    mpz_abs(out, x);
    mpz_add(out, out, error);
    if (mpz_sgn(out) < 0)
        mpz_set_ui(out, 0);
}

/* Each test moves every entry by `error`: against the claim, or for it if `error` is negative. */
static bool size_holds(dioph_cholesky *cholesky, size_t i, mpz_srcptr error)
{
    for (size_t j = 0; j < i; j++) {
        pad(cholesky->left, dioph_cholesky_row(cholesky, i) + j, error);
        mpz_mul_ui(cholesky->left, cholesky->left, 100);
        mpz_sub(cholesky->right, dioph_cholesky_row(cholesky, j) + j, error);
        mpz_mul_ui(cholesky->right, cholesky->right, 51);
        if (mpz_cmp(cholesky->left, cholesky->right) > 0)
            return false;
    }
    return true;
}

static bool lovasz_holds(dioph_cholesky *cholesky, size_t i, mpz_ptr error, double delta)
{
    mpz_ptr left = cholesky->left, right = cholesky->right;
    mpz_neg(error, error);
    pad(left, dioph_cholesky_row(cholesky, i) + i, error);
    pad(right, dioph_cholesky_row(cholesky, i) + i - 1, error);
    mpz_neg(error, error);
    mpz_mul(left, left, left);
    mpz_addmul(left, right, right);
    mpz_mul_2exp(left, left, DIOPH_DELTA_BITS);
    pad(right, dioph_cholesky_row(cholesky, i - 1) + i - 1, error);
    mpz_mul(right, right, right);
    mpz_mul_ui(right, right, dioph_scaled_delta(delta));
    return mpz_cmp(left, right) >= 0;
}

/* Judges rows first..end-1. No entry is off by more than 4 count 2^-accuracy times the largest:
 * for the basis by L F, and for a target because F^-1 and L^-1 act on its row and its residual. */
static dioph_truth judge(dioph_cholesky *cholesky, size_t first, size_t end, size_t count,
                         long accuracy, double delta)
{
    if (accuracy < 2)
        return DIOPH_UNDECIDED;
    const long bits =
        largest_bits(cholesky, 0, end, count) + (long)dioph_bits_u64(count) + 2 - accuracy;
    mpz_ptr error = cholesky->rest;
    mpz_set_ui(error, 0);
    mpz_setbit(error, bits > 0 ? (mp_bitcnt_t)bits : 0);
    for (dioph_truth truth = DIOPH_TRUE; truth != DIOPH_FALSE; truth--) {
        size_t i = first;
        while (i < end && size_holds(cholesky, i, error) &&
               (i == 0 || i == count || lovasz_holds(cholesky, i, error, delta)))
            i++;
        if (i == end)
            return truth;
        mpz_neg(error, error);
    }
    return DIOPH_FALSE;
}

dioph_truth dioph_cholesky_basis_reduced(dioph_cholesky *cholesky, size_t count, long accuracy,
                                         double delta)
{
    return judge(cholesky, 0, count, count, accuracy, delta);
}

dioph_truth dioph_cholesky_target_reduced(dioph_cholesky *cholesky, size_t count, long accuracy)
{
    return judge(cholesky, count, count + 1, count, accuracy, 0);
}
