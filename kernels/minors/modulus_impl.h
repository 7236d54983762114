/* Remainders of words and of their products. A quotient below 2^48 is estimated within 1/4 and
 * rounded, so that the remainder fits a word and is right or one modulus too low. */

enum { QUOTIENT_BITS = 48, HALF_BITS = 31 };

/* Multiplication by `low` modulo `modulus`. Long numbers are cut in two to keep quotients short. */
typedef struct multiplier {
    dioph_u64 modulus, low, high; /* high = low 2^HALF_BITS */
    double low_ratio, high_ratio;
    bool is_long;
} multiplier;

/* |factor| <= modulus, and the numbers to multiply have magnitudes up to `bound`. */
DIOPH_INLINE multiplier multiplier_of(dioph_i64 factor, dioph_i64 modulus, dioph_u64 bound)
{
    const double reciprocal = 1 / (double)modulus;
    multiplier by = {.modulus = (dioph_u64)modulus,
                     .low = (dioph_u64)factor,
                     .low_ratio = (double)factor * reciprocal,
                     .is_long = bound >> QUOTIENT_BITS};
    if (by.is_long) {
        const dioph_i64 quotient = (dioph_i64)(by.low_ratio * (1U << HALF_BITS));
        by.high = (by.low << HALF_BITS) - (dioph_u64)quotient * by.modulus;
        by.high_ratio = (double)(dioph_i64)by.high * reciprocal;
    }
    return by;
}

/* In [0, modulus). */
DIOPH_INLINE words multiply(words x, const multiplier *by)
{
    if (!by->is_long)
        return words_lift(x * by->low - words_nearest(reals_of(x) * by->low_ratio) * by->modulus,
                          by->modulus);
    const words low = x & ((1U << HALF_BITS) - 1), high = words_shift_signed(x, HALF_BITS);
    const words quotient =
        words_nearest(reals_of(low) * by->low_ratio + reals_of(high) * by->high_ratio);
    return words_lift(low * by->low + high * by->high - quotient * by->modulus, by->modulus);
}

/* x + y, less the modulus if it reaches that. For y in [0, modulus), the magnitude stays at most
 * the larger of the modulus and |x|. */
DIOPH_INLINE words add_modulo(words x, words y, dioph_u64 modulus)
{
    return words_lift(x + y - modulus, modulus);
}

/* Returns floor(*x / divisor) and leaves the remainder, for magnitudes up to `bound` < 2^62. */
DIOPH_INLINE words divide_floor(words *x, dioph_u64 divisor, dioph_u64 bound)
{
    enum { COARSE_BITS = DIOPH_MINOR_BITS - QUOTIENT_BITS };
    const double reciprocal = 1 / (double)(dioph_i64)divisor;
    words coarse = {0};
    if (bound >> QUOTIENT_BITS >= divisor)
        coarse = words_nearest(reals_of(*x) * (reciprocal / (1U << COARSE_BITS))) << COARSE_BITS;
    const words rest = *x - coarse * divisor, fine = words_nearest(reals_of(rest) * reciprocal);
    const words remainder = rest - fine * divisor;
    *x = words_lift(remainder, divisor);
    return coarse + fine + words_shift_signed(remainder, 63);
}
