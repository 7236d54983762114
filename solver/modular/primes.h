/* The sequence of primes, and scalar arithmetic modulo one of them. */
#ifndef DIOPH_SOLVER_MODULAR_PRIMES_H
#define DIOPH_SOLVER_MODULAR_PRIMES_H

#include "kernels/residue/residue.h"
#include "solver/modular/modular.h"

/* The primes found so far, descending from DIOPH_PRIME_LIMIT. All zero is empty. */
typedef struct dioph_primes {
    dioph_buffer values;
    size_t count;
} dioph_primes;

DIOPH_MUST_CHECK dioph_status dioph_prime_at(dioph_primes *primes, uint32_t *prime, size_t index);

/* The inverse of a residue that is not zero. */
double dioph_residue_invert(double x, dioph_modulus p);

static inline double dioph_residue_of(mpz_srcptr x, dioph_modulus p)
{
    const mp_limb_t low = mpz_getlimbn(x, 0);
    if (mpz_size(x) <= 1 && low >> 50 == 0)
        return dioph_residue_reduce((double)((dioph_i64)low * mpz_sgn(x)), p);
    return dioph_residue_reduce((double)mpz_fdiv_ui(x, (unsigned long)p.value), p);
}

#endif
