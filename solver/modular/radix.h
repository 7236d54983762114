/* Integers to and from signed digits in a prime base above 2^23, by halving. */
#ifndef DIOPH_SOLVER_MODULAR_RADIX_H
#define DIOPH_SOLVER_MODULAR_RADIX_H

#include "fallback/convert.h"

enum { DIOPH_RADIX_LEVELS = 48 };

typedef struct dioph_radix {
    uint32_t base;
    size_t levels; /* how many powers are known */
    mpz_t powers[DIOPH_RADIX_LEVELS], parts[DIOPH_RADIX_LEVELS];
    mpz_t whole;
} dioph_radix;

void dioph_radix_init(dioph_radix *radix);
void dioph_radix_clear(dioph_radix *radix);
void dioph_radix_set_base(dioph_radix *radix, uint32_t base);

/* How many digits hold any integer of this many bits. The base to that power passes 2^(bits + 1).
 */
size_t dioph_radix_digits(const dioph_radix *radix, size_t bits);

/* `count` digits that hold x, each below half the base in magnitude. */
void dioph_radix_split(dioph_radix *radix, float *digits, size_t count, mpz_srcptr x);

void dioph_radix_join(dioph_radix *radix, mpz_ptr out, const float *digits, size_t count);

#endif
