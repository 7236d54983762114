/* Bradley, "Algorithms for Hermite and Smith normal matrices and linear Diophantine equations".
 * Every function takes any shape and rank, and follows DIOPH_BRADLEY_CLASSICAL. Outputs differ from
 * the inputs. Entries grow exponentially; past a bound the status is DIOPH_ERR_LIMIT. */
#ifndef DIOPH_SOLVER_BRADLEY_BRADLEY_H
#define DIOPH_SOLVER_BRADLEY_BRADLEY_H

#include "solver/core/engine.h"

/* Algorithm DE. */
dioph_engine dioph_bradley_solve;

/* Algorithm H on the vectors of `a`, which are the paper's columns. Read as rows, `form` is the row
 * Hermite form (zero vectors last) and form = transform a; for the column form pass the transpose.
 * Follows DIOPH_BRADLEY_SIGNS. `transform` may be NULL. */
DIOPH_MUST_CHECK dioph_status dioph_bradley_hermite(dioph_context *ctx, dioph_store *form,
                                                    dioph_store *transform, size_t *rank,
                                                    const dioph_store *a);

/* Algorithm S. `factors` is one vector of the nonzero invariant factors, so its length is the rank.
 * With vectors as rows, left a right^T is diagonal. Either transform may be NULL. */
DIOPH_MUST_CHECK dioph_status dioph_bradley_smith(dioph_context *ctx, dioph_store *factors,
                                                  dioph_store *left, dioph_store *right,
                                                  const dioph_store *a);

/* Integer-preserving elimination. Each denominator is 1 x 1, positive and in lowest terms. The
 * rational solution is zero in the free unknowns, and out->kernel is the integer kernel. */
DIOPH_MUST_CHECK dioph_status dioph_bradley_rational(dioph_context *ctx, dioph_solution *out,
                                                     dioph_store *denominator, const dioph_store *a,
                                                     const dioph_store *b);

/* `a` is square. The determinant is 1 x 1; a singular matrix's inverse is DIOPH_ERR_SINGULAR. */
DIOPH_MUST_CHECK dioph_status dioph_bradley_det(dioph_context *ctx, dioph_store *det,
                                                const dioph_store *a);
DIOPH_MUST_CHECK dioph_status dioph_bradley_inverse(dioph_context *ctx, dioph_store *numerators,
                                                    dioph_store *denominator, const dioph_store *a);

#endif
