/* Conversions between machine words and GMP integers. */
#ifndef DIOPH_FALLBACK_CONVERT_H
#define DIOPH_FALLBACK_CONVERT_H

#include "kernels/word.h"

#include <dioph/base.h>
#include <gmp.h>

_Static_assert(GMP_NUMB_BITS == 64 && sizeof(long) == 8, "dioph needs 64-bit limbs and longs");

/* Room for a read-only mpz_t that stands for a machine word. It needs no init or clear. */
typedef struct dioph_view {
    mpz_t value;
    mp_limb_t limbs[2];
} dioph_view;

/* Valid while `view` lives and is not reused. Never allocates. */
static inline mpz_srcptr dioph_view_i128(dioph_view *view, dioph_i128 x)
{
    const dioph_u128 magnitude = dioph_abs_i128(x);
    view->limbs[0] = (mp_limb_t)magnitude;
    view->limbs[1] = (mp_limb_t)(magnitude >> 64);
    const int size = view->limbs[1] ? 2 : view->limbs[0] != 0;
    const mpz_t value = MPZ_ROINIT_N(view->limbs, x < 0 ? -size : size);
    view->value[0] = value[0];
    return view->value;
}

/* Where the limbs exist it writes them in place, as GMP's manual describes under Integer Internals:
 * a call costs several times the copy. */
static inline void dioph_mpz_set_i128(mpz_ptr out, dioph_i128 x)
{
    dioph_view view;
    mpz_srcptr value = dioph_view_i128(&view, x);
    if (out->_mp_alloc < 1 + (view.limbs[1] != 0)) {
        mpz_set(out, value);
        return;
    }
    out->_mp_d[view.limbs[1] != 0] = view.limbs[1];
    out->_mp_d[0] = view.limbs[0];
    out->_mp_size = value->_mp_size;
}

static inline size_t dioph_entry_size(dioph_width width)
{
    _Static_assert(sizeof(mpz_t) == sizeof(dioph_i128), "both wide entries take 16 bytes");
    return width == DIOPH_WIDTH_64 ? sizeof(dioph_i64) : sizeof(dioph_i128);
}

static inline dioph_width dioph_width_for_bits(size_t bits)
{
    return bits < 64 ? DIOPH_WIDTH_64 : bits < 128 ? DIOPH_WIDTH_128 : DIOPH_WIDTH_GMP;
}

/* The narrowest width that holds x. */
static inline dioph_width dioph_mpz_width(mpz_srcptr x)
{
    if (mpz_size(x) <= 1)
        return mpz_getlimbn(x, 0) >> 63 ? DIOPH_WIDTH_128 : DIOPH_WIDTH_64;
    return mpz_size(x) > 2 || mpz_getlimbn(x, 1) >> 63 ? DIOPH_WIDTH_GMP : DIOPH_WIDTH_128;
}

/* x must be narrower than DIOPH_WIDTH_GMP. */
static inline dioph_i128 dioph_mpz_get_i128(mpz_srcptr x)
{
    const dioph_i128 magnitude =
        (dioph_i128)((dioph_u128)mpz_getlimbn(x, 1) << 64 | mpz_getlimbn(x, 0));
    return mpz_sgn(x) < 0 ? -magnitude : magnitude;
}

/* The least b with |x| < 2^b. */
static inline size_t dioph_mpz_bits(mpz_srcptr x)
{
    const size_t limbs = mpz_size(x);
    return limbs ? 64 * (limbs - 1) + dioph_bits_u64(mpz_getlimbn(x, (mp_size_t)limbs - 1)) : 0;
}

#endif
