/* Let H be the Hermite basis of the lattice of A's columns. Then y A is integral exactly when H y
 * is. If b = t H with some t[i] fractional, H y = e_i gives y b = t[i]; and if b is outside the
 * span of H, some y has H y = 0 and y b != 0. Both come from back substitution. */
#include "solver/certificate/certificate.h"

#include "solver/forms/hermite.h"
#include "solver/forms/units.h"

enum { TRIAL_DIVISION_LIMIT = 1 << 16 };

/* Sets the pivot entries of y so that H y is `value` in row `row` and zero in the others. The
 * product of the pivots divides `value` and the other entries of y, so each division is exact. */
static dioph_status substitute(dioph_context *ctx, dioph_store *y, const dioph_store *h, size_t row,
                               mpz_srcptr value)
{
    DIOPH_SCOPED_MPZ(sum);
    for (size_t k = h->count; k-- > 0;) {
        DIOPH_TRY(dioph_poll(ctx));
        const size_t j = dioph_leading(h, k, k);
        dioph_view view;
        dioph_store_dot(&ctx->arith, sum, h, k, y, 0);
        mpz_neg(sum, sum);
        if (k == row)
            mpz_add(sum, sum, value);
        mpz_divexact(sum, sum, dioph_store_view(&view, h, k, j));
        DIOPH_TRY(dioph_store_assign(&ctx->arith, y, 0, j, sum));
    }
    return DIOPH_OK;
}

static void least_non_divisor(mpz_ptr out, mpz_srcptr nonzero)
{
    unsigned long candidate = 2;
    while (mpz_divisible_ui_p(nonzero, candidate))
        candidate++;
    mpz_set_ui(out, candidate);
}

/* For a b that leaves a remainder in the free column j. `d` starts as the product of the pivots. */
static dioph_status outside_span(dioph_context *ctx, dioph_store *y, mpz_ptr d,
                                 const dioph_store *h, const dioph_store *b, size_t j)
{
    DIOPH_SCOPED_MPZ(product);
    DIOPH_TRY(dioph_store_assign(&ctx->arith, y, 0, j, d));
    DIOPH_TRY(substitute(ctx, y, h, SIZE_MAX, d));
    dioph_row_lowest_terms(y, 0, d);
    dioph_store_dot(&ctx->arith, product, y, 0, b, 0);
    least_non_divisor(d, product);
    return DIOPH_OK;
}

/* Replaces n > 1 by its least prime factor, if that is small. */
static void take_small_factor(mpz_ptr n)
{
    for (unsigned long p = 2; p < TRIAL_DIVISION_LIMIT && mpz_cmp_ui(n, p * p) >= 0;
         p += 1 + (p > 2))
        if (mpz_divisible_ui_p(n, p))
            mpz_set_ui(n, p);
}

/* Removes from d the primes that do not divide `factor`. */
static void keep_primes_of(mpz_ptr d, mpz_srcptr factor)
{
    DIOPH_SCOPED_MPZ(power);
    mpz_powm_ui(power, factor, dioph_mpz_bits(d), d);
    mpz_gcd(d, d, power);
}

/* For b = t H / d, where `d` starts as the product of the pivots; it ends 0 if t / d is integral.
 */
static dioph_status inside_span(dioph_context *ctx, dioph_store *y, mpz_ptr d, const dioph_store *h,
                                const dioph_store *t)
{
    DIOPH_SCOPED_MPZ(prime);
    DIOPH_SCOPED_MPZ(order);
    DIOPH_SCOPED_MPZ(common);
    mpz_set(prime, d);
    dioph_row_gcd(prime, t, 0);
    mpz_divexact(prime, d, prime);
    if (mpz_cmp_ui(prime, 1) == 0) {
        mpz_set_ui(d, 0);
        return DIOPH_OK;
    }
    take_small_factor(prime);
    size_t row = h->count;
    do {
        dioph_view view;
        mpz_gcd(order, d, dioph_store_view(&view, t, 0, --row));
        mpz_divexact(order, d, order);
        mpz_gcd(common, order, prime);
    } while (mpz_cmp_ui(common, 1) == 0);
    /* Scaled so, y b has denominator `common`; multiplying y by other primes keeps that. */
    mpz_divexact(order, order, common);
    mpz_mul(order, order, d);
    DIOPH_TRY(substitute(ctx, y, h, row, order));
    dioph_row_lowest_terms(y, 0, d);
    keep_primes_of(d, common);
    return DIOPH_OK;
}

static dioph_status dense_certificate(dioph_context *ctx, dioph_store *y, mpz_ptr d,
                                      const dioph_matrix *a, const dioph_store *b, bool rational)
{
    DIOPH_SCOPED_MATRIX(columns);
    DIOPH_SCOPED_STORE(h);
    DIOPH_SCOPED_STORE(t);
    DIOPH_SCOPED_STORE(rest);
    DIOPH_TRY(dioph_matrix_transpose(&columns, a));
    DIOPH_TRY(dioph_hermite(ctx, &h, NULL, &columns, DIOPH_ROUTE_FASTEST));
    dioph_pivot_product(d, &h);
    DIOPH_TRY(dioph_store_copy(&rest, b));
    DIOPH_TRY(dioph_store_scale(&ctx->arith, &rest, 0, d));
    DIOPH_TRY(dioph_divide(ctx, &t, &rest, &h));
    DIOPH_TRY(dioph_store_start(&ctx->arith, y, 1, b->length));
    const size_t j = dioph_leading(&rest, 0, 0);
    if (j < b->length)
        return outside_span(ctx, y, d, &h, b, j);
    if (!rational)
        return inside_span(ctx, y, d, &h, &t);
    mpz_set_ui(d, 0);
    return DIOPH_OK;
}

/* y -= q x */
static void submul_i64(mpz_ptr y, mpz_srcptr x, int64_t q)
{
    dioph_view view;
    mpz_submul(y, x, dioph_view_i128(&view, q));
}

/* A row with a unit pivot can always be satisfied, so the other rows decide. */
static dioph_status certify_rest(dioph_context *ctx, dioph_store *y, mpz_ptr d,
                                 const dioph_units *units, const dioph_store *b, bool rational)
{
    for (size_t k = units->pivots + units->core.count; k < b->length; k++)
        if (dioph_store_sign(b, 0, units->rows[k])) {
            least_non_divisor(d, dioph_store_mpz(b, 0) + units->rows[k]);
            return dioph_store_set_i64(y, 0, units->rows[k], 1);
        }
    DIOPH_SCOPED_STORE(core_b);
    DIOPH_SCOPED_STORE(core_y);
    const dioph_indices rows = {units->rows + units->pivots, units->core.count};
    const dioph_matrix core = dioph_borrow(&units->core);
    DIOPH_TRY(dioph_select(&ctx->arith, &core_b, b, dioph_first(1), rows));
    DIOPH_TRY(dense_certificate(ctx, &core_y, d, &core, &core_b, rational));
    return dioph_scatter(&ctx->arith, y, dioph_first(1), rows, &core_y);
}

static dioph_status sparse_certificate(dioph_context *ctx, dioph_store *y, mpz_ptr d,
                                       const dioph_matrix *a, const dioph_store *b, bool rational)
{
    DIOPH_SCOPED(dioph_units_free) dioph_units units = {0};
    DIOPH_SCOPED_STORE(moved);
    DIOPH_TRY(dioph_eliminate_units(ctx, &units, a, DIOPH_UNITS_STEPS));
    DIOPH_TRY(dioph_store_copy(&moved, b));
    DIOPH_TRY(dioph_store_widen(&moved, DIOPH_WIDTH_GMP));
    DIOPH_TRY(dioph_store_reset(y, 1, b->length, DIOPH_WIDTH_GMP));
    const dioph_row_step *steps = units.steps;
    mpz_ptr entries = dioph_store_mpz(&moved, 0);
    for (size_t k = 0; k < units.step_count; k++)
        submul_i64(entries + steps[k].target, entries + steps[k].source, steps[k].factor);
    DIOPH_TRY(certify_rest(ctx, y, d, &units, &moved, rational));
    entries = dioph_store_mpz(y, 0);
    for (size_t k = units.step_count; k-- > 0;)
        submul_i64(entries + steps[k].source, entries + steps[k].target, steps[k].factor);
    return DIOPH_OK;
}

dioph_status dioph_find_certificate(dioph_context *ctx, dioph_store *numerators,
                                    dioph_store *denominator, const dioph_matrix *a,
                                    const dioph_store *b, bool rational)
{
    DIOPH_SCOPED_MPZ(d);
    DIOPH_TRY((dioph_mostly_zero(a) ? sparse_certificate : dense_certificate)(ctx, numerators, d, a,
                                                                              b, rational));
    if (!rational && mpz_sgn(d))
        DIOPH_TRY(dioph_row_mod(&ctx->arith, numerators, 0, d));
    DIOPH_TRY(dioph_store_narrow(numerators, DIOPH_WIDTH_64));
    return dioph_scalar(denominator, d);
}
