/* The facts about a matrix that checks rest on. */
#ifndef DIOPH_SOLVER_VERIFY_INVARIANTS_H
#define DIOPH_SOLVER_VERIFY_INVARIANTS_H

#include "solver/core/matrix.h"

/* The rank of `a`, which is known to be at most `bound`. Elimination that shares nothing with the
 * engines proves it when it is the bound, but for an unlucky prime. */
DIOPH_MUST_CHECK dioph_status dioph_bounded_rank(dioph_context *ctx, size_t *rank,
                                                 const dioph_matrix *a, size_t bound);

/* The modular engine's determinant, confirmed by that elimination. */
DIOPH_MUST_CHECK dioph_status dioph_confirmed_determinant(dioph_context *ctx, mpz_ptr det,
                                                          const dioph_store *a);

/* The gcd of the k x k minors of k rows: 0 if they are dependent, and else the index of their
 * lattice among all integer points of their span. */
DIOPH_MUST_CHECK dioph_status dioph_saturation_index(dioph_context *ctx, mpz_ptr index,
                                                     const dioph_matrix *rows);

#endif
