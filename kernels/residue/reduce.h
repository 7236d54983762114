/* Reduction of a vector of doubles, with a modulus for each lane. */
#ifndef DIOPH_KERNELS_RESIDUE_REDUCE_H
#define DIOPH_KERNELS_RESIDUE_REDUCE_H

#include "kernels/real.h"
#include "kernels/residue/residue.h"

typedef struct real_modulus {
    real value, reciprocal;
} real_modulus;

DIOPH_INLINE real_modulus real_modulus_of(dioph_modulus p)
{
    return (real_modulus){real_all(p.value), real_all(p.reciprocal)};
}

DIOPH_INLINE real real_quotient(real x, real_modulus p)
{
    return real_addmul(real_all(DIOPH_ROUNDER), x, p.reciprocal) - DIOPH_ROUNDER;
}

DIOPH_INLINE real real_reduce(real x, real_modulus p)
{
    return real_submul(x, real_quotient(x, p), p.value);
}

#endif
