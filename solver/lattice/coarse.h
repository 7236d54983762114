/* LLL steered by doubles, for any generating set. Every step is exact, but nothing is promised
 * about how far the steps get. */
#ifndef DIOPH_SOLVER_LATTICE_COARSE_H
#define DIOPH_SOLVER_LATTICE_COARSE_H

#include "solver/lattice/span.h"

/* Drops the vectors that become zero from the span. *clear tells whether doubles saw to the end, so
 * that the basis, and the targets against it, are all but surely reduced. */
DIOPH_MUST_CHECK dioph_status dioph_coarse_lll(dioph_context *ctx, bool *clear, dioph_span *basis,
                                               dioph_span targets, double delta);

#endif
