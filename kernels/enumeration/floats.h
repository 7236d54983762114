/* A vector of floats, of the instruction set that the including file names. */
#ifndef DIOPH_KERNELS_ENUMERATION_FLOATS_H
#define DIOPH_KERNELS_ENUMERATION_FLOATS_H

#include "kernels/word.h"

#include <math.h>

#if defined(DIOPH_VECTOR_AVX512)
#include <immintrin.h>
#define FLOAT_LANES 16
#elif defined(DIOPH_VECTOR_AVX2)
#include <immintrin.h>
#define FLOAT_LANES 8
#else
#define FLOAT_LANES 4
#endif

typedef float floats __attribute__((vector_size(4 * FLOAT_LANES), may_alias));
typedef int32_t ints __attribute__((vector_size(4 * FLOAT_LANES), may_alias));

DIOPH_INLINE floats floats_abs(floats x)
{
    return (floats)((ints)x & INT32_MAX);
}

/* Negative lanes count as zero. */
DIOPH_INLINE floats floats_sqrt(floats x)
{
    x = (floats)((ints)x & (x > 0));
#if FLOAT_LANES == 16
    return _mm512_sqrt_ps(x);
#elif FLOAT_LANES == 8
    return _mm256_sqrt_ps(x);
#else
    return (floats){sqrtf(x[0]), sqrtf(x[1]), sqrtf(x[2]), sqrtf(x[3])};
#endif
}

/* y + q x, fused where the instruction set can. */
DIOPH_INLINE floats floats_addmul(floats y, float q, floats x)
{
#if FLOAT_LANES == 16
    return _mm512_fmadd_ps(_mm512_set1_ps(q), x, y);
#elif FLOAT_LANES == 8
    return _mm256_fmadd_ps(_mm256_set1_ps(q), x, y);
#else
    return y + q * x;
#endif
}

/* Bit k is set when x[k] >= y[k]. */
DIOPH_INLINE uint64_t floats_at_least(floats x, floats y)
{
#if FLOAT_LANES == 16
    return _mm512_cmp_ps_mask(x, y, _CMP_GE_OQ);
#elif FLOAT_LANES == 8
    return (uint64_t)_mm256_movemask_ps(_mm256_cmp_ps(x, y, _CMP_GE_OQ));
#else
    const ints bits = (x >= y) & (ints){1, 2, 4, 8};
    return (uint64_t)(bits[0] | bits[1] | bits[2] | bits[3]);
#endif
}

/* Within each group of four lanes: the sums of that group in x[0], x[1], x[2] and x[3]. */
DIOPH_INLINE floats floats_quad_sums(const floats x[4])
{
#if FLOAT_LANES == 16
    const __m512 a = _mm512_unpacklo_ps(x[0], x[1]) + _mm512_unpackhi_ps(x[0], x[1]);
    const __m512 b = _mm512_unpacklo_ps(x[2], x[3]) + _mm512_unpackhi_ps(x[2], x[3]);
    return _mm512_shuffle_ps(a, b, 0x44) + _mm512_shuffle_ps(a, b, 0xee);
#elif FLOAT_LANES == 8
    const __m256 a = _mm256_unpacklo_ps(x[0], x[1]) + _mm256_unpackhi_ps(x[0], x[1]);
    const __m256 b = _mm256_unpacklo_ps(x[2], x[3]) + _mm256_unpackhi_ps(x[2], x[3]);
    return _mm256_shuffle_ps(a, b, 0x44) + _mm256_shuffle_ps(a, b, 0xee);
#else
    floats sums = {0};
    for (size_t lane = 0; lane < 4; lane++)
        sums += (floats){x[0][lane], x[1][lane], x[2][lane], x[3][lane]};
    return sums;
#endif
}

/* Lane k of the result is the sum of the lanes of x[k]. */
DIOPH_INLINE floats floats_sums(const floats x[FLOAT_LANES])
{
#if FLOAT_LANES == 16
    __m512 quads[4];
    for (size_t k = 0; k < 4; k++)
        quads[k] = floats_quad_sums(x + 4 * k);
    for (size_t count = 2; count > 0; count /= 2)
        for (size_t k = 0; k < count; k++) {
            const __m512 a = quads[2 * k], b = quads[2 * k + 1];
            quads[k] = _mm512_shuffle_f32x4(a, b, 0x88) + _mm512_shuffle_f32x4(a, b, 0xdd);
        }
    return quads[0];
#elif FLOAT_LANES == 8
    const __m256 a = floats_quad_sums(x), b = floats_quad_sums(x + 4);
    return _mm256_permute2f128_ps(a, b, 0x20) + _mm256_permute2f128_ps(a, b, 0x31);
#else
    return floats_quad_sums(x);
#endif
}

#endif
