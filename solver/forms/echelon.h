/* Work with an integer echelon basis: nonzero rows whose positive pivots step to the right. */
#ifndef DIOPH_SOLVER_FORMS_ECHELON_H
#define DIOPH_SOLVER_FORMS_ECHELON_H

#include "solver/core/rows.h"

void dioph_pivot_product(mpz_ptr product, const dioph_store *basis);

/* Brings the entries above each pivot into [0, pivot), or with `negative` into (-pivot, 0].
 * `transform`, unless NULL, undergoes the same row operations. */
DIOPH_MUST_CHECK dioph_status dioph_reduce_above(dioph_context *ctx, dioph_store *basis,
                                                 dioph_store *transform, bool negative);

/* Division with remainder: `rows` becomes rows - quotients basis, with entries in [0, pivot) in the
 * pivot columns. So a row becomes zero exactly when it is in the lattice. `quotients` may be NULL.
 */
DIOPH_MUST_CHECK dioph_status dioph_divide(dioph_context *ctx, dioph_store *quotients,
                                           dioph_store *rows, const dioph_store *basis);

/* The n x n Hermite form of the lattice that the rows of `a` and modulus times the unit vectors
 * generate. `form` differs from `a`. */
DIOPH_MUST_CHECK dioph_status dioph_hermite_mod(dioph_context *ctx, dioph_store *form,
                                                const dioph_store *a, mpz_srcptr modulus);

#endif
