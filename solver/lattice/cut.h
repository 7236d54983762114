/* Integers as digits in doubles, in a base that is a power of two. */
#ifndef DIOPH_SOLVER_LATTICE_CUT_H
#define DIOPH_SOLVER_LATTICE_CUT_H

#include "fallback/convert.h"

/* The digits of one number, the lowest first and `step` doubles apart, in base 2^bits <= 2^53. */
typedef struct dioph_digit_run {
    double *at;
    size_t step, count;
    unsigned bits;
} dioph_digit_run;

/* Every digit takes the sign of x, which they can hold. */
static inline void dioph_cut(dioph_digit_run out, mpz_srcptr x)
{
    const mp_limb_t *limbs = x->_mp_d, mask = ((mp_limb_t)1 << out.bits) - 1;
    const size_t size = mpz_size(x);
    const double sign = mpz_sgn(x);
    size_t k = 0;
    for (size_t at = 0; k < out.count && at / 64 < size; k++, at += out.bits) {
        const mp_limb_t high = at / 64 + 1 < size ? limbs[at / 64 + 1] : 0;
        const mp_limb_t window = limbs[at / 64] >> at % 64 | high << 1 << (63 - at % 64);
        out.at[k * out.step] = sign * (double)(dioph_i64)(window & mask);
    }
    for (; k < out.count; k++)
        out.at[k * out.step] = 0;
}

/* The number whose digits are any integers up to 2^53, as a view of `limbs`, which has room for two
 * more than there are digits. */
static inline mpz_srcptr dioph_join(mpz_ptr view, mp_limb_t *limbs, dioph_digit_run x)
{
    mp_size_t size = 0;
    dioph_i128 rest = 0; /* what is not yet in limbs; each term is below 2^117 */
    for (size_t k = 0, at = 0; k < x.count; k++) {
        rest += (dioph_i128)(dioph_i64)x.at[k * x.step] * (dioph_i128)((dioph_u64)1 << at);
        at += x.bits;
        limbs[size] = (mp_limb_t)rest;
        size += at >= 64;
        rest = at >= 64 ? rest >> 64 : rest;
        at %= 64;
    }
    limbs[size++] = (mp_limb_t)rest;
    limbs[size++] = (mp_limb_t)(rest >> 64);
    if (rest < 0)
        mpn_neg(limbs, limbs, size);
    return mpz_roinit_n(view, limbs, rest < 0 ? -size : size);
}

#endif
