/* Words and doubles side by side: wrapping words give the low bits of a result exactly, and doubles
 * its high bits. Without wide vectors one lane is faster than two, which cannot multiply words. */
#ifndef DIOPH_KERNELS_MINORS_LANES_H
#define DIOPH_KERNELS_MINORS_LANES_H

#include "kernels/real.h"

#if VECTOR_LANES > 2
enum { LANES = VECTOR_LANES };
typedef vector words;
typedef real reals;
typedef dioph_i64 signed_words __attribute__((vector_size(8 * LANES)));
#define words_abs vector_abs
#define words_or vector_or
#define words_nearest real_to_integers
#else
enum { LANES = 1 };
typedef dioph_u64 words;
typedef double reals;
typedef dioph_i64 signed_words;
#define words_abs(x) dioph_abs_i64((dioph_i64)(x))
#define words_or(x) (x)

/* For magnitudes below 2^51. */
DIOPH_INLINE words words_nearest(reals x)
{
    return real_to_integers((real){x})[0];
}
#endif

#define WORDS_AT(row, j) (*(words *)((row) + (j)))

DIOPH_INLINE words words_shift_signed(words x, unsigned bits)
{
    return (words)((signed_words)x >> bits);
}

/* Rounded to nearest, from signed words. */
DIOPH_INLINE reals reals_of(words x)
{
#if VECTOR_LANES == 8
    return __builtin_convertvector((signed_words)x, reals);
#elif VECTOR_LANES == 4 /* each half is the mantissa of a double, and only their sum rounds */
    const reals high = (reals)(x >> 32 ^ 0x4530000080000000);
    const reals low = (reals)((x & 0xffffffff) | 0x4330000000000000);
    return (high - (0x1p84 + 0x1p63 + 0x1p52)) + low;
#else
    return (double)(dioph_i64)x;
#endif
}

/* Bit k is set where lane k is not zero. */
DIOPH_INLINE unsigned words_nonzero(words x)
{
#if VECTOR_LANES == 8
    return _mm512_test_epi64_mask((__m512i)x, (__m512i)x);
#elif VECTOR_LANES == 4
    return (unsigned)_mm256_movemask_pd((__m256d)(x != 0));
#else
    return x != 0;
#endif
}

/* `value` in one lane, and zero in the others. */
DIOPH_INLINE words words_only(size_t lane, dioph_u64 value)
{
#if VECTOR_LANES == 8
    return (words)_mm512_maskz_set1_epi64((__mmask8)(1U << lane), (long long)value);
#elif VECTOR_LANES == 4
    return (words)((words){0, 1, 2, 3} == lane) & value;
#else
    (void)lane;
    return value;
#endif
}

/* x, plus `addend` where it is negative. */
DIOPH_INLINE words words_lift(words x, dioph_u64 addend)
{
    return x + (words_shift_signed(x, 63) & addend);
}

#endif
