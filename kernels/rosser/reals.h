/* Vectors of floats and of doubles, of the instruction set that the including file names. */
#ifndef DIOPH_KERNELS_ROSSER_REALS_H
#define DIOPH_KERNELS_ROSSER_REALS_H

#include "kernels/real.h"

#include <math.h>

typedef float floats __attribute__((vector_size(sizeof(vector)), may_alias));
typedef real doubles;
typedef int32_t ints __attribute__((vector_size(sizeof(vector)), may_alias));
typedef dioph_i64 longs __attribute__((vector_size(sizeof(vector)), may_alias));

#define submul_doubles real_submul
#define load_floats real_from_floats

/* y - q x. On exact integers, fusing only spares the product from overflowing. */
#if VECTOR_LANES == 8
#define submul_floats(y, q, x) _mm512_fnmadd_ps(q, x, y)
#elif VECTOR_LANES == 4
#define submul_floats(y, q, x) _mm256_fnmadd_ps(q, x, y)
#else
#define submul_floats(y, q, x) ((y) - (q) * (x))
#endif

#if VECTOR_LANES == 8
#define min_ints(x, y) ((ints)_mm512_min_epi32((__m512i)(x), (__m512i)(y)))
#define max_ints(x, y) ((ints)_mm512_max_epi32((__m512i)(x), (__m512i)(y)))
#elif VECTOR_LANES == 4
#define min_ints(x, y) ((ints)_mm256_min_epi32((__m256i)(x), (__m256i)(y)))
#define max_ints(x, y) ((ints)_mm256_max_epi32((__m256i)(x), (__m256i)(y)))
#else
#define min_ints(x, y) ((y) ^ (((x) ^ (y)) & ((x) < (y))))
#define max_ints(x, y) ((x) ^ (((x) ^ (y)) & ((x) < (y))))
#endif

/* Hides how a pointer was made, or the compiler would repeat the sum for each vector. */
DIOPH_INLINE void *opaque(void *pointer)
{
    __asm__("" : "+r"(pointer));
    return pointer;
}

/* Infinite where a float would not be exact. */
DIOPH_INLINE floats all_floats(dioph_i64 x)
{
    if (DIOPH_UNLIKELY(x < -(1 << 24) || x > 1 << 24))
        return (floats){0} + INFINITY;
    return __builtin_convertvector((ints){0} + (int32_t)x, floats);
}

DIOPH_INLINE doubles all_doubles(dioph_i64 x)
{
#if VECTOR_LANES == 8
    return __builtin_convertvector((longs){0} + x, doubles);
#else
    return real_all((double)x);
#endif
}

/* Integers of up to 53 bits, with INT64_MIN for an infinity or a NaN. */
DIOPH_INLINE vector truncated(doubles x)
{
#if VECTOR_LANES == 8
    return (vector)_mm512_cvttpd_epi64(x);
#else
    longs out = {0};
    for (size_t lane = 0; lane < VECTOR_LANES; lane++)
#if VECTOR_LANES == 4
        out[lane] = _mm_cvttsd_si64(_mm_set_sd(x[lane]));
#else
        out[lane] = isfinite(x[lane]) ? (dioph_i64)x[lane] : INT64_MIN;
#endif
    return (vector)out;
#endif
}

DIOPH_INLINE doubles load_doubles(const double *x)
{
    return *(const doubles *)x;
}

#endif
