/* Nearest plane steered by doubles, for targets of any size. */
#ifndef DIOPH_SOLVER_LATTICE_NEAREST_H
#define DIOPH_SOLVER_LATTICE_NEAREST_H

#include "solver/lattice/span.h"

/* Shortens the targets for as long as doubles can see how. *clear tells whether they saw to the
 * end, so that the targets are all but surely reduced. */
DIOPH_MUST_CHECK dioph_status dioph_coarse_nearest(dioph_context *ctx, bool *clear,
                                                   dioph_span targets, dioph_span basis);

#endif
