/* The lattice of the y that satisfy some congruences modulo d, kept in Hermite form.
 *
 * Basis vector j ends in a positive h[j] at index j, and later vectors have entries in [0, h[j])
 * there. So only the few coordinates with h[j] > 1, the essential ones, differ from the identity.
 */
#ifndef DIOPH_SOLVER_MODULAR_CONGRUENCES_H
#define DIOPH_SOLVER_MODULAR_CONGRUENCES_H

#include "solver/core/context.h"

typedef struct dioph_congruences {
    size_t length;
    dioph_store columns; /* GMP: vector s is coordinate essential[s] of all the basis vectors */
    size_t *essential;   /* ascending */
    mpz_t modulus;
    mpz_t index; /* the product of the h[j] */

    dioph_buffer memory;
    dioph_store spare; /* GMP: the essential coordinates of one more vector */
    mpz_t gcd, value, quotient, remainder, left, right;
} dioph_congruences;

/* The context's one lattice, set to all of Z^length; `modulus` is not zero. */
DIOPH_MUST_CHECK dioph_status dioph_congruences_start(dioph_context *ctx,
                                                      dioph_congruences **lattice, size_t length,
                                                      mpz_srcptr modulus);

/* Adds w[row] . y = 0. *changed tells whether that did not hold already. */
DIOPH_MUST_CHECK dioph_status dioph_congruences_add(dioph_context *ctx, dioph_congruences *lattice,
                                                    bool *changed, const dioph_store *w,
                                                    size_t row);

/* out = w[row] . basis vector j. */
void dioph_congruences_value(const dioph_congruences *lattice, mpz_ptr out, const dioph_store *w,
                             size_t row, size_t j);

/* Writes coordinate c of each basis vector to entry places[c] (c itself for NULL) of that vector of
 * `out`, for c < count. `out` is zero there, and wide enough for the modulus. */
void dioph_congruences_write(const dioph_congruences *lattice, dioph_store *out,
                             const size_t *places, size_t count);

#endif
