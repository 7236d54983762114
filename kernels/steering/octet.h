/* DIOPH_LANES doubles, in as many vectors as the including file's instruction set needs. */
#ifndef DIOPH_KERNELS_STEERING_OCTET_H
#define DIOPH_KERNELS_STEERING_OCTET_H

#include "kernels/real.h"

#define EACH_PART(p)                                                                               \
    UNROLLED                                                                                       \
    for (size_t p = 0; (p) < PARTS; (p)++)
#define EACH_LANE(k)                                                                               \
    UNROLLED                                                                                       \
    for (size_t k = 0; (k) < DIOPH_LANES; (k)++)

enum { PARTS = DIOPH_LANES / VECTOR_LANES };

typedef struct octet {
    real part[PARTS];
} octet;

/* A choice of lanes. */
#if VECTOR_LANES == 8
typedef __mmask8 lanes;
#else
typedef struct lanes {
    vector part[PARTS];
} lanes;
#endif

DIOPH_INLINE octet octet_load(const double *x)
{
    octet out;
    EACH_PART (p)
        out.part[p] = ((const real *)x)[p];
    return out;
}

DIOPH_INLINE void octet_store(double *out, octet x)
{
    EACH_PART (p)
        ((real *)out)[p] = x.part[p];
}

DIOPH_INLINE octet octet_of(double x)
{
    octet out;
    EACH_PART (p)
        out.part[p] = real_all(x);
    return out;
}

/* 1 in lane k, and 0 in the others. */
DIOPH_INLINE octet octet_unit(size_t k)
{
    _Alignas(DIOPH_ALIGN) static const double units[DIOPH_LANES][DIOPH_LANES] = {
        {1}, {[1] = 1}, {[2] = 1}, {[3] = 1}, {[4] = 1}, {[5] = 1}, {[6] = 1}, {[7] = 1}};
    return octet_load(units[k]);
}

DIOPH_INLINE double octet_lane(octet x, size_t k)
{
    return x.part[k / VECTOR_LANES][k % VECTOR_LANES];
}

/* Lane k in every lane. */
DIOPH_INLINE octet octet_spread(octet x, size_t k)
{
#if VECTOR_LANES == 8
    x.part[0] = _mm512_permutexvar_pd(_mm512_set1_epi64((long long)k), x.part[0]);
    return x;
#else
    return octet_of(octet_lane(x, k));
#endif
}

/* Signed 64-bit integers, rounded once. */
DIOPH_INLINE real real_from_words(vector x)
{
#if VECTOR_LANES == 8
    return _mm512_cvtepi64_pd((__m512i)x);
#else
    /* Each half is placed in the low bits of a double, the high one with its sign bit flipped. */
    const real high = (real)(x >> 32 ^ 0x4530000080000000U),
               low = (real)((x & 0xffffffffU) | 0x4330000000000000U);
    return high - (0x1p84 + 0x1p63 + 0x1p52) + low;
#endif
}

#define OCTET_OPERATOR(name, operator)                                                             \
    DIOPH_INLINE octet name(octet x, octet y)                                                      \
    {                                                                                              \
        EACH_PART (p)                                                                              \
            x.part[p] = x.part[p] operator y.part[p];                                              \
        return x;                                                                                  \
    }
OCTET_OPERATOR(octet_add, +)
OCTET_OPERATOR(octet_sub, -)
OCTET_OPERATOR(octet_mul, *)
OCTET_OPERATOR(octet_div, /)

/* z + x y, fused where the instruction set can. */
DIOPH_INLINE octet octet_addmul(octet z, octet x, octet y)
{
    EACH_PART (p)
        z.part[p] = real_addmul(z.part[p], x.part[p], y.part[p]);
    return z;
}

/* z - x y */
DIOPH_INLINE octet octet_submul(octet z, octet x, octet y)
{
    EACH_PART (p)
        z.part[p] = real_submul(z.part[p], x.part[p], y.part[p]);
    return z;
}

/* The nearest integers, for magnitudes below 2^51. Larger ones stay above 2^50. */
DIOPH_INLINE octet octet_round(octet x)
{
    EACH_PART (p)
        x.part[p] = real_round(x.part[p]);
    return x;
}

DIOPH_INLINE double octet_sum(octet x)
{
#if VECTOR_LANES == 8
    return _mm512_reduce_add_pd(x.part[0]);
#else
    double sum = 0;
    for (size_t p = 1; p < PARTS; p++)
        x.part[0] += x.part[p];
    for (size_t k = 0; k < VECTOR_LANES; k++)
        sum += x.part[0][k];
    return sum;
#endif
}

DIOPH_INLINE lanes octet_less(octet x, octet y)
{
#if VECTOR_LANES == 8
    return _mm512_cmp_pd_mask(x.part[0], y.part[0], _CMP_LT_OQ);
#else
    lanes out;
    EACH_PART (p)
        out.part[p] = (vector)(x.part[p] < y.part[p]);
    return out;
#endif
}

/* Bit k stands for lane k. */
DIOPH_INLINE unsigned lanes_bits(lanes chosen)
{
#if VECTOR_LANES == 8
    return chosen;
#elif VECTOR_LANES == 4
    return (unsigned)(_mm256_movemask_pd((__m256d)chosen.part[0]) |
                      _mm256_movemask_pd((__m256d)chosen.part[1]) << 4);
#else
    vector bits = {0};
    EACH_PART (p)
        bits |= chosen.part[p] & (vector){1U << 2 * p, 2U << 2 * p};
    return (unsigned)vector_or(bits);
#endif
}

/* x in the chosen lanes, y in the others. */
DIOPH_INLINE octet octet_select(lanes chosen, octet x, octet y)
{
#if VECTOR_LANES == 8
    y.part[0] = _mm512_mask_mov_pd(y.part[0], chosen, x.part[0]);
#else
    EACH_PART (p)
        y.part[p] = real_select(chosen.part[p], x.part[p], y.part[p]);
#endif
    return y;
}

/* x in lane k, y in the others. */
DIOPH_INLINE octet octet_insert(size_t k, octet x, octet y)
{
#if VECTOR_LANES == 8
    return octet_select((lanes)(1U << k), x, y);
#elif VECTOR_LANES == 4
    const vector chosen = (vector)((vector){0, 1, 2, 3} == k % 4);
    y.part[k / 4] = _mm256_blendv_pd(y.part[k / 4], x.part[k / 4], (__m256d)chosen);
    return y;
#else
    y.part[k / 2][k % 2] = x.part[k / 2][k % 2];
    return y;
#endif
}

/* Lane k takes lane k + 1, cyclically. */
DIOPH_INLINE octet octet_advance(octet x)
{
    octet out;
#if VECTOR_LANES == 8
    out.part[0] = (real)_mm512_alignr_epi64((__m512i)x.part[0], (__m512i)x.part[0], 1);
#elif VECTOR_LANES == 4
    EACH_PART (p)
        out.part[p] = _mm256_permute4x64_pd(_mm256_blend_pd(x.part[p], x.part[1 - p], 1), 0x39);
#else
    EACH_PART (p)
        out.part[p] = (real){x.part[p][1], x.part[(p + 1) % PARTS][0]};
#endif
    return out;
}

/* The inverse of that. */
DIOPH_INLINE octet octet_retreat(octet x)
{
    octet out;
#if VECTOR_LANES == 8
    out.part[0] = (real)_mm512_alignr_epi64((__m512i)x.part[0], (__m512i)x.part[0], 7);
#elif VECTOR_LANES == 4
    EACH_PART (p)
        out.part[p] = _mm256_permute4x64_pd(_mm256_blend_pd(x.part[p], x.part[1 - p], 8), 0x93);
#else
    EACH_PART (p)
        out.part[p] = (real){x.part[(p + PARTS - 1) % PARTS][1], x.part[p][0]};
#endif
    return out;
}

/* The even (parity 0) or odd lanes of x, then those of y. */
DIOPH_INLINE octet octet_alternate(octet x, octet y, size_t parity)
{
    octet out;
#if VECTOR_LANES == 8
    const vector index = (vector){0, 2, 4, 6, 8, 10, 12, 14} + parity;
    out.part[0] = _mm512_permutex2var_pd(x.part[0], (__m512i)index, y.part[0]);
#else
    EACH_PART (p) {
        const octet source = p < PARTS / 2 ? x : y;
        const real a = source.part[2 * p % PARTS], b = source.part[2 * p % PARTS + 1];
#if VECTOR_LANES == 4
        out.part[p] = _mm256_permute4x64_pd(
            parity ? _mm256_unpackhi_pd(a, b) : _mm256_unpacklo_pd(a, b), 0xd8);
#else
        out.part[p] = (real){a[parity], b[parity]};
#endif
    }
#endif
    return out;
}

/* Moves the even lanes of the pair to x and the odd ones to y. */
DIOPH_INLINE void octet_unzip(octet *x, octet *y)
{
    const octet even = octet_alternate(*x, *y, 0);
    *y = octet_alternate(*x, *y, 1);
    *x = even;
}

/* The lanes of the first (half 0) or second halves of x and y, in turns. */
DIOPH_INLINE octet octet_interleave(octet x, octet y, size_t half)
{
    octet out;
#if VECTOR_LANES == 8
    const vector index = (vector){0, 8, 1, 9, 2, 10, 3, 11} + 4 * half;
    out.part[0] = _mm512_permutex2var_pd(x.part[0], (__m512i)index, y.part[0]);
#else
    EACH_PART (p) {
        const real a = x.part[(half * PARTS + p) / 2], b = y.part[(half * PARTS + p) / 2];
#if VECTOR_LANES == 4
        out.part[p] = (real){a[2 * p], b[2 * p], a[2 * p + 1], b[2 * p + 1]};
#else
        out.part[p] = (real){a[p % 2], b[p % 2]};
#endif
    }
#endif
    return out;
}

#endif
