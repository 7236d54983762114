/* Proofs that A x = b has no solution: a vector y with y A integral and y b not. */
#ifndef DIOPH_SOLVER_CERTIFICATE_CERTIFICATE_H
#define DIOPH_SOLVER_CERTIFICATE_CERTIFICATE_H

#include "solver/core/matrix.h"

/* y is the one row of `numerators` divided by the 1 x 1 `denominator`, which is 0 if the system
 * has a solution. `b` is one vector; a sparse `a` stays sparse.
 *
 * The numerators lie in [0, denominator). The denominator is a power of the least prime modulo
 * whose powers the system fails, if that is below 2^16; if the system has no rational solution it
 * is small anyway. With `rational`, y proves that instead: y A = 0. */
DIOPH_MUST_CHECK dioph_status dioph_find_certificate(dioph_context *ctx, dioph_store *numerators,
                                                     dioph_store *denominator,
                                                     const dioph_matrix *a, const dioph_store *b,
                                                     bool rational);

#endif
