/* Vectors of integers to and from signed digits in a prime base above 2^23. Up to some hundreds of
 * digits that is a product with a table of powers; longer integers are halved first. */
#ifndef DIOPH_SOLVER_MODULAR_RADIX_H
#define DIOPH_SOLVER_MODULAR_RADIX_H

#include "solver/modular/digits.h"

/* Column s holds minus the digits of one base to the power s, in the other base. */
typedef struct dioph_powers {
    dioph_buffer entries;
    size_t size; /* rows and columns */
} dioph_powers;

/* All zero bytes make a valid one, with no base yet. */
typedef struct dioph_radix {
    dioph_modulus base;
    double digit_bits; /* just below the binary logarithm of the base */
    dioph_powers to_binary, from_binary;
    size_t halved;       /* integers so far */
    dioph_store squares; /* the powers that halve */
    dioph_store parts;
    dioph_digits binary;
    dioph_buffer doubles;
} dioph_radix;

void dioph_radix_free(dioph_radix *radix);
void dioph_radix_set_base(dioph_radix *radix, uint32_t base);

/* How many digits hold any integer of this many bits. The base to that power passes 2^(bits + 1).
 */
static inline size_t dioph_radix_digits(const dioph_radix *radix, size_t bits)
{
    return (size_t)((double)(bits + 1) / radix->digit_bits) + 1;
}

/* Row l holds digit l of each integer. Rows are aligned, and padded to DIOPH_LANES. */
typedef struct dioph_radix_rows {
    double *digits;
    size_t stride, count;
} dioph_radix_rows;

/* The rows are enough for the one row of `x`. Each digit is below half the base in magnitude. */
DIOPH_MUST_CHECK dioph_status dioph_radix_split(dioph_context *ctx, dioph_radix *radix,
                                                dioph_radix_rows rows, dioph_submatrix x);

/* `out` becomes the first `length` integers of `x` times the one entry of `factor`, modulo the base
 * to the power out.count. That is enough for the factor, and `x` has as many rows. */
DIOPH_MUST_CHECK dioph_status dioph_radix_scale(dioph_context *ctx, dioph_radix *radix,
                                                dioph_radix_rows out, dioph_radix_rows x,
                                                size_t length, const dioph_store *factor);

/* The first `length` integers of rows of residues. */
DIOPH_MUST_CHECK dioph_status dioph_radix_join(dioph_context *ctx, dioph_radix *radix, mpz_ptr out,
                                               size_t length, dioph_radix_rows rows);

#endif
