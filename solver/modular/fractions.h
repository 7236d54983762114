/* Rational reconstruction, and fractions with a common denominator. */
#ifndef DIOPH_SOLVER_MODULAR_FRACTIONS_H
#define DIOPH_SOLVER_MODULAR_FRACTIONS_H

#include "solver/core/context.h"

/* Euclid's algorithm on a modulus and a residue x: remainders[k] = cofactors[k] x throughout. */
typedef struct dioph_fractions {
    mpz_t modulus; /* for the caller to set */
    mpz_t remainders[2], cofactors[2], quotient, spare;
    mpz_t denominator; /* the result */
} dioph_fractions;

void dioph_fractions_init(dioph_fractions *work);
void dioph_fractions_clear(dioph_fractions *work);

/* Looks for a fraction congruent to x whose two parts together are `slack` bits shorter than the
 * modulus. */
DIOPH_MUST_CHECK dioph_status dioph_fractions_guess(const dioph_context *ctx, dioph_fractions *work,
                                                    bool *found, mpz_srcptr x, size_t slack);

/* The denominator of the fraction congruent to x whose numerator is below 2^bits. */
DIOPH_MUST_CHECK dioph_status dioph_fractions_denominator(const dioph_context *ctx,
                                                          dioph_fractions *work, mpz_srcptr x,
                                                          size_t bits);

/* Multiplies the residues in `x` by one denominator, and makes each small; gives up, with `x`
 * unspecified, if the denominator passes 2^denominator_bits. Residues of fractions within both
 * bounds, whose product is below half the modulus, give exactly those, in lowest terms. */
DIOPH_MUST_CHECK dioph_status dioph_fractions_reconstruct(dioph_context *ctx, dioph_fractions *work,
                                                          bool *found, dioph_store *x,
                                                          size_t numerator_bits,
                                                          size_t denominator_bits);

/* The same, where the denominator is a multiple of the one that `work` has. */
DIOPH_MUST_CHECK dioph_status dioph_fractions_extend(dioph_context *ctx, dioph_fractions *work,
                                                     bool *found, dioph_store *x,
                                                     size_t numerator_bits,
                                                     size_t denominator_bits);

/* Makes the denominator the least positive one. */
DIOPH_MUST_CHECK dioph_status dioph_lowest_terms(const dioph_context *ctx, dioph_store *x,
                                                 mpz_ptr denominator, mpz_ptr scratch);

/* Negates the denominator, and the numerators unless they are NULL. */
void dioph_negate_fractions(dioph_store *x, mpz_ptr denominator);

#endif
