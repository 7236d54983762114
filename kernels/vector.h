/* A vector of 64-bit lanes, of the instruction set that the including file names.
 * Lanes are unsigned, so arithmetic wraps: callers prove or check that it did not. */
#ifndef DIOPH_KERNELS_VECTOR_H
#define DIOPH_KERNELS_VECTOR_H

#include "kernels/word.h"

#if defined(DIOPH_VECTOR_AVX512)
#include <immintrin.h>
#define VECTOR_LANES 8
#elif defined(DIOPH_VECTOR_AVX2)
#include <immintrin.h>
#define VECTOR_LANES 4
#else
#define VECTOR_LANES 2
#endif

typedef dioph_u64 vector __attribute__((vector_size(8 * VECTOR_LANES), may_alias));
typedef double vector_of_doubles __attribute__((vector_size(8 * VECTOR_LANES), may_alias));

DIOPH_INLINE vector vector_abs(vector x)
{
#if VECTOR_LANES == 8
    return (vector)_mm512_abs_epi64((__m512i)x);
#else
    const vector sign = -(x >> 63);
    return (x ^ sign) - sign;
#endif
}

DIOPH_INLINE dioph_u64 vector_or(vector x)
{
#if VECTOR_LANES == 8
    return (dioph_u64)_mm512_reduce_or_epi64((__m512i)x);
#elif VECTOR_LANES == 4
    return x[0] | x[1] | x[2] | x[3];
#else
    return x[0] | x[1];
#endif
}

DIOPH_INLINE bool vector_is_zero(vector x)
{
#if VECTOR_LANES == 8
    return _mm512_test_epi64_mask((__m512i)x, (__m512i)x) == 0;
#elif VECTOR_LANES == 4
    return _mm256_testz_si256((__m256i)x, (__m256i)x);
#else
    return vector_or(x) == 0;
#endif
}

/* Writes the first `count` lanes to memory of any alignment. */
DIOPH_INLINE void vector_store_first(dioph_i64 *out, vector x, size_t count)
{
#if VECTOR_LANES == 8
    _mm512_mask_storeu_epi64(out, (__mmask8)((1U << count) - 1), (__m512i)x);
#else
    for (size_t lane = 0; lane < VECTOR_LANES; lane++)
        if (lane < count)
            out[lane] = (dioph_i64)x[lane];
#endif
}

DIOPH_INLINE vector vector_add(vector x, vector y, bool as_doubles)
{
    if (as_doubles)
        return (vector)((vector_of_doubles)x + (vector_of_doubles)y);
    return x + y;
}

/* Lane k of the result is the sum of the lanes of sums[k], which are integers or doubles. */
DIOPH_INLINE vector vector_sums(const vector sums[VECTOR_LANES], bool as_doubles)
{
#if VECTOR_LANES == 8
    vector pairs[4];
    for (size_t k = 0; k < 4; k++) {
        const __m512i a = (__m512i)sums[2 * k], b = (__m512i)sums[2 * k + 1];
        pairs[k] = vector_add((vector)_mm512_unpacklo_epi64(a, b),
                              (vector)_mm512_unpackhi_epi64(a, b), as_doubles);
    }
    for (size_t count = 2; count > 0; count /= 2)
        for (size_t k = 0; k < count; k++) {
            const __m512i a = (__m512i)pairs[2 * k], b = (__m512i)pairs[2 * k + 1];
            pairs[k] = vector_add((vector)_mm512_shuffle_i64x2(a, b, 0x88),
                                  (vector)_mm512_shuffle_i64x2(a, b, 0xdd), as_doubles);
        }
    return pairs[0];
#elif VECTOR_LANES == 4
    __m256i pairs[2];
    for (size_t k = 0; k < 2; k++) {
        const __m256i a = (__m256i)sums[2 * k], b = (__m256i)sums[2 * k + 1];
        pairs[k] = (__m256i)vector_add((vector)_mm256_unpacklo_epi64(a, b),
                                       (vector)_mm256_unpackhi_epi64(a, b), as_doubles);
    }
    return vector_add((vector)_mm256_permute2x128_si256(pairs[0], pairs[1], 0x20),
                      (vector)_mm256_permute2x128_si256(pairs[0], pairs[1], 0x31), as_doubles);
#else
    return vector_add((vector){sums[0][0], sums[1][0]}, (vector){sums[0][1], sums[1][1]},
                      as_doubles);
#endif
}

/* y - x modulo 2^128, where each pair of lanes is one little-endian 128-bit integer. */
DIOPH_INLINE vector vector_sub_i128(vector y, vector x)
{
#if VECTOR_LANES == 8
    return y - x + (vector)_mm512_bslli_epi128((__m512i)(y < x), 8);
#elif VECTOR_LANES == 4
    return y - x + (vector)_mm256_bslli_epi128((__m256i)(y < x), 8);
#else
    return (vector)((dioph_u128)y - (dioph_u128)x);
#endif
}

#endif
