/* The fixed-width integer types and their checked scalar operations. Ranges are symmetric: the
 * most negative value is never stored, so negation, absolute value and division cannot overflow. */
#ifndef DIOPH_KERNELS_WORD_H
#define DIOPH_KERNELS_WORD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int64_t dioph_i64;
typedef uint64_t dioph_u64;
__extension__ typedef __int128 dioph_i128;
__extension__ typedef unsigned __int128 dioph_u128;

#define DIOPH_I128_MAX ((dioph_i128)(~(dioph_u128)0 >> 1))

/* Forced inlining of instrumented or unoptimised code multiplies the time to compile it. */
#if defined(__SANITIZE_ADDRESS__) || !defined(__OPTIMIZE__)
#define DIOPH_INLINE static inline
#else
#define DIOPH_INLINE static inline __attribute__((always_inline))
#endif
#define DIOPH_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define DIOPH_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* Templates build their names with this: DIOPH_JOIN(dioph_abs, i64) is dioph_abs_i64. */
#define DIOPH_JOIN_TOKENS(a, b) a##_##b
#define DIOPH_JOIN(a, b) DIOPH_JOIN_TOKENS(a, b)

/* Vectors start on DIOPH_ALIGN bytes and are padded with zeros to a multiple of DIOPH_LANES. */
enum { DIOPH_ALIGN = 64, DIOPH_LANES = 8 };

DIOPH_INLINE size_t dioph_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

DIOPH_INLINE size_t dioph_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

DIOPH_INLINE size_t dioph_round_up(size_t n, size_t multiple)
{
    return (n + multiple - 1) / multiple * multiple;
}

DIOPH_INLINE dioph_u64 dioph_abs_i64(dioph_i64 x)
{
    return x < 0 ? -(dioph_u64)x : (dioph_u64)x;
}

DIOPH_INLINE dioph_u128 dioph_abs_i128(dioph_i128 x)
{
    return x < 0 ? -(dioph_u128)x : (dioph_u128)x;
}

/* |x|, or one less for a negative x: cheaper, and x lies in [-2^b, 2^b) if this is below 2^b. */
DIOPH_INLINE dioph_u64 dioph_spread_i64(dioph_i64 x)
{
    return (dioph_u64)(x ^ (x >> 63));
}

DIOPH_INLINE dioph_u128 dioph_spread_i128(dioph_i128 x)
{
    return (dioph_u128)(x ^ (x >> 127));
}

/* The least b with x < 2^b. */
DIOPH_INLINE unsigned dioph_bits_u64(dioph_u64 x)
{
    return x ? 64 - (unsigned)__builtin_clzll(x) : 0;
}

DIOPH_INLINE unsigned dioph_bits_u128(dioph_u128 x)
{
    return x >> 64 ? 64 + dioph_bits_u64((dioph_u64)(x >> 64)) : dioph_bits_u64((dioph_u64)x);
}

DIOPH_INLINE bool dioph_fits_i64(dioph_i128 x)
{
    return x <= INT64_MAX && x >= -INT64_MAX;
}

/* *y -= q x. Returns false, with *y unchanged, when the product or the result does not fit. */
DIOPH_INLINE bool dioph_checked_submul_i64(dioph_i64 *y, dioph_i64 q, dioph_i64 x)
{
    dioph_i64 t;
    if (__builtin_mul_overflow(q, x, &t) || __builtin_sub_overflow(*y, t, &t) || t == INT64_MIN)
        return false;
    *y = t;
    return true;
}

DIOPH_INLINE bool dioph_checked_submul_i128(dioph_i128 *y, dioph_i128 q, dioph_i128 x)
{
    dioph_i128 t;
    if (__builtin_mul_overflow(q, x, &t) || __builtin_sub_overflow(*y, t, &t) ||
        t < -DIOPH_I128_MAX)
        return false;
    *y = t;
    return true;
}

#endif
