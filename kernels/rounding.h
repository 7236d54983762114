/* Rounding a double to an integer without a library call. It assumes rounding to nearest. */
#ifndef DIOPH_KERNELS_ROUNDING_H
#define DIOPH_KERNELS_ROUNDING_H

#include "kernels/word.h"

/* Adding this to |x| < 2^51 rounds x to an integer, which the low bits then hold. */
#define DIOPH_ROUNDER 0x1.8p52

DIOPH_INLINE double dioph_nearest(double x)
{
    return (x + DIOPH_ROUNDER) - DIOPH_ROUNDER;
}

#endif
