/* A vector of doubles, of the instruction set that the including file names. */
#ifndef DIOPH_KERNELS_REAL_H
#define DIOPH_KERNELS_REAL_H

#include "kernels/rounding.h"
#include "kernels/vector.h"

#include <string.h>

/* Unrolling keeps tiles in registers. With a sanitizer's checks it takes minutes to compile. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define UNROLLED
#endif
#elif defined(__SANITIZE_ADDRESS__)
#define UNROLLED
#endif
#ifndef UNROLLED
#define UNROLLED _Pragma("GCC unroll 16")
#endif

typedef double real __attribute__((vector_size(8 * VECTOR_LANES), may_alias));
typedef float narrow_real __attribute__((vector_size(4 * VECTOR_LANES)));

DIOPH_INLINE real real_all(double x)
{
    return x - (real){0};
}

/* c + a b, fused where the instruction set can. */
DIOPH_INLINE real real_addmul(real c, real a, real b)
{
#if VECTOR_LANES == 8
    return _mm512_fmadd_pd(a, b, c);
#elif VECTOR_LANES == 4
    return _mm256_fmadd_pd(a, b, c);
#else
    return c + a * b;
#endif
}

/* c - a b. */
DIOPH_INLINE real real_submul(real c, real a, real b)
{
#if VECTOR_LANES == 8
    return _mm512_fnmadd_pd(a, b, c);
#elif VECTOR_LANES == 4
    return _mm256_fnmadd_pd(a, b, c);
#else
    return c - a * b;
#endif
}

/* The nearest integers, for magnitudes below 2^51. Larger ones stay above 2^50. */
DIOPH_INLINE real real_round(real x)
{
    return (x + DIOPH_ROUNDER) - DIOPH_ROUNDER;
}

/* Lanes of `mask` are all ones or zero. */
DIOPH_INLINE real real_select(vector mask, real yes, real no)
{
    return (real)(((vector)yes & mask) | ((vector)no & ~mask));
}

/* Lanes are integers below 2^51 in magnitude; the result is in two's complement. */
DIOPH_INLINE vector real_to_integers(real x)
{
    return (vector)(x + DIOPH_ROUNDER) - (vector)real_all(DIOPH_ROUNDER);
}

DIOPH_INLINE real real_from_floats(const float *in)
{
#if VECTOR_LANES == 8
    return _mm512_cvtps_pd(_mm256_loadu_ps(in));
#elif VECTOR_LANES == 4
    return _mm256_cvtps_pd(_mm_loadu_ps(in));
#else
    return (real){in[0], in[1]};
#endif
}

DIOPH_INLINE void real_to_floats(float *out, real x)
{
    const narrow_real narrow = __builtin_convertvector(x, narrow_real);
    memcpy(out, &narrow, sizeof narrow);
}

/* Transposes a square of vectors, by interleaving its halves once for each bit of an index. */
DIOPH_INLINE void real_transpose(real square[VECTOR_LANES])
{
    UNROLLED for (size_t round = 1; round < VECTOR_LANES; round *= 2)
    {
        real mixed[VECTOR_LANES];
        UNROLLED for (size_t k = 0; k < VECTOR_LANES / 2; k++)
        {
            const real x = square[k], y = square[k + VECTOR_LANES / 2];
#if VECTOR_LANES == 8
            mixed[2 * k] = (real){x[0], y[0], x[1], y[1], x[2], y[2], x[3], y[3]};
            mixed[2 * k + 1] = (real){x[4], y[4], x[5], y[5], x[6], y[6], x[7], y[7]};
#elif VECTOR_LANES == 4
            mixed[2 * k] = (real){x[0], y[0], x[1], y[1]};
            mixed[2 * k + 1] = (real){x[2], y[2], x[3], y[3]};
#else
            mixed[2 * k] = (real){x[0], y[0]};
            mixed[2 * k + 1] = (real){x[1], y[1]};
#endif
        }
        UNROLLED for (size_t k = 0; k < VECTOR_LANES; k++) square[k] = mixed[k];
    }
}

#endif
