/* The scalar arithmetic of the planners. */
#ifndef DIOPH_KERNELS_ROSSER_PLAN_SCALARS_H
#define DIOPH_KERNELS_ROSSER_PLAN_SCALARS_H

#include "kernels/word.h"

/* A 64-bit division takes up to 90 cycles on some CPUs, so a double steers. With a quotient below
 * 2^40 its error is under 1 in any rounding mode, and the remainder shows which way. */
DIOPH_INLINE dioph_u64 quotient_i64(dioph_u64 a, dioph_u64 b)
{
    if (DIOPH_UNLIKELY(a >> 62 || a >> 40 >= b || b >> 62))
        return a / b;
    const dioph_i64 guess = (dioph_i64)((double)(dioph_i64)a / (double)(dioph_i64)b);
    const dioph_i64 remainder = (dioph_i64)(a - (dioph_u64)guess * b);
    if (DIOPH_UNLIKELY((dioph_u64)remainder >= b))
        return (dioph_u64)(remainder < 0 ? guess - 1 : guess + 1);
    return (dioph_u64)guess;
}

DIOPH_INLINE dioph_u128 quotient_i128(dioph_u128 a, dioph_u128 b)
{
    return a / b;
}

/* The floor quotient by a positive divisor; *value becomes the remainder. */
#define DEFINE_FLOOR_DIVIDE(WIDTH, UNSIGNED)                                                       \
    DIOPH_INLINE dioph_##WIDTH floor_divide_##WIDTH(dioph_##WIDTH *value, UNSIGNED divisor)        \
    {                                                                                              \
        const UNSIGNED flip = -(UNSIGNED)(*value < 0); /* floor(x / d) = ~(~x / d) for x < 0 */    \
        const UNSIGNED quotient = quotient_##WIDTH((UNSIGNED)*value ^ flip, divisor) ^ flip;       \
        *value = (dioph_##WIDTH)((UNSIGNED)*value - quotient * divisor);                           \
        return (dioph_##WIDTH)quotient;                                                            \
    }

DEFINE_FLOOR_DIVIDE(i64, dioph_u64)
DEFINE_FLOOR_DIVIDE(i128, dioph_u128)

#endif
