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
    mpz_t index;  /* the product of the h[j] */
    bool bounded; /* all the congruences together have an index that divides d */

    dioph_buffer memory;
    dioph_store spare;   /* GMP: the essential coordinates of one more vector */
    dioph_store reduced; /* GMP: a congruence modulo `part` */
    mpz_t part, gcd, value, quotient, remainder, left, right;
} dioph_congruences;

/* The context's one lattice, set to all of Z^length; `modulus` is not zero. If it is wrongly
 * said to be `bounded`, congruences may be added only in part. */
DIOPH_MUST_CHECK dioph_status dioph_congruences_start(dioph_context *ctx,
                                                      dioph_congruences **lattice, size_t length,
                                                      mpz_srcptr modulus, bool bounded);

/* Coordinate essential[slot] of basis vector j. */
static inline mpz_ptr dioph_congruences_entry(const dioph_congruences *lattice, size_t slot,
                                              size_t j)
{
    return dioph_store_mpz(&lattice->columns, slot) + j;
}

/* The h of that coordinate. */
static inline mpz_srcptr dioph_congruences_height(const dioph_congruences *lattice, size_t slot)
{
    return dioph_congruences_entry(lattice, slot, lattice->essential[slot]);
}

/* The h of the last coordinate, or NULL for 1. */
static inline mpz_srcptr dioph_congruences_last_height(const dioph_congruences *lattice)
{
    const size_t count = lattice->columns.count;
    return count > 0 && lattice->essential[count - 1] + 1 == lattice->length
               ? dioph_congruences_height(lattice, count - 1)
               : NULL;
}

/* Whether it is plain that no congruence can add anything. */
static inline bool dioph_congruences_complete(const dioph_congruences *lattice)
{
    return (lattice->bounded || mpz_cmp_ui(lattice->modulus, 1) == 0) &&
           mpz_cmp(lattice->index, lattice->modulus) == 0;
}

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
