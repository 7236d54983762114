#include "solver/modular/radix.h"

#include <math.h>

/* powers[level] is the base to the power LEAF 2^level. */
enum { LEAF = 32 };

void dioph_radix_init(dioph_radix *radix)
{
    for (size_t level = 0; level < DIOPH_RADIX_LEVELS; level++)
        mpz_inits(radix->powers[level], radix->parts[level], NULL);
    mpz_init(radix->whole);
}

void dioph_radix_clear(dioph_radix *radix)
{
    for (size_t level = 0; level < DIOPH_RADIX_LEVELS; level++)
        mpz_clears(radix->powers[level], radix->parts[level], NULL);
    mpz_clear(radix->whole);
}

void dioph_radix_set_base(dioph_radix *radix, uint32_t base)
{
    if (radix->base != base)
        radix->levels = 0;
    radix->base = base;
}

size_t dioph_radix_digits(const dioph_radix *radix, size_t bits)
{
    return (size_t)((double)(bits + 1) / (log2(radix->base) - 0x1p-20)) + 1;
}

/* The level that cuts more than LEAF digits into a low part and a high part that is no longer. */
static size_t level_for(dioph_radix *radix, size_t count)
{
    const size_t level = dioph_bits_u64((count - 1) / LEAF / 2);
    for (size_t k = radix->levels; k <= level; k = ++radix->levels) {
        if (k == 0)
            mpz_ui_pow_ui(radix->powers[0], radix->base, LEAF);
        else
            mpz_mul(radix->powers[k], radix->powers[k - 1], radix->powers[k - 1]);
    }
    return level;
}

/* The digits in [0, base) of x >= 0, which is used up. */
static void split_magnitude(dioph_radix *radix, float *digits, size_t count, mpz_ptr x)
{
    const dioph_u64 base = radix->base;
    if (count > LEAF) {
        const size_t level = level_for(radix, count), low = (size_t)LEAF << level;
        mpz_tdiv_qr(x, radix->parts[level], x, radix->powers[level]);
        split_magnitude(radix, digits, low, radix->parts[level]);
        split_magnitude(radix, digits + low, count - low, x);
        return;
    }
    for (size_t l = 0; l < count; l += 2) {
        const dioph_u64 pair = mpz_tdiv_q_ui(x, x, base * base), high = pair / base;
        digits[l] = (float)(pair - high * base);
        if (l + 1 < count)
            digits[l + 1] = (float)high;
    }
}

void dioph_radix_split(dioph_radix *radix, float *digits, size_t count, mpz_srcptr x)
{
    const int32_t base = (int32_t)radix->base, sign = mpz_sgn(x);
    mpz_abs(radix->whole, x);
    split_magnitude(radix, digits, count, radix->whole);
    int32_t carry = 0;
    for (size_t l = 0; l < count; l++) {
        const int32_t digit = (int32_t)digits[l] + carry;
        carry = digit > base / 2;
        digits[l] = (float)(sign * (digit - carry * base));
    }
}

void dioph_radix_join(dioph_radix *radix, mpz_ptr out, const float *digits, size_t count)
{
    const dioph_i64 base = radix->base;
    if (count > LEAF) {
        const size_t level = level_for(radix, count), low = (size_t)LEAF << level;
        dioph_radix_join(radix, radix->parts[level], digits + low, count - low);
        dioph_radix_join(radix, out, digits, low);
        mpz_addmul(out, radix->parts[level], radix->powers[level]);
        return;
    }
    mpz_set_si(out, count % 2 ? (dioph_i64)digits[count - 1] : 0);
    for (size_t l = count - count % 2; l > 0; l -= 2) {
        dioph_view view;
        const dioph_i64 pair = (dioph_i64)digits[l - 1] * base + (dioph_i64)digits[l - 2];
        mpz_mul_ui(out, out, (dioph_u64)(base * base));
        mpz_add(out, out, dioph_view_i128(&view, pair));
    }
}
