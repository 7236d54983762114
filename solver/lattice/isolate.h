/* The lattice engine's step for one equation. Entry 0 of each vector holds its value under the
 * equation, and the others are its coordinates. */
#ifndef DIOPH_SOLVER_LATTICE_ISOLATE_H
#define DIOPH_SOLVER_LATTICE_ISOLATE_H

#include "solver/lattice/span.h"

/* The bit length of the largest coordinate. */
size_t dioph_coordinate_bits(dioph_span span);

/* Changes the basis, which has a nonzero value and is zero past its measured entries, until only
 * its last vector has one; the others are then short. `riders` are shortened on the way.
 * `unreduced` is how many bits the basis may still have to lose. */
DIOPH_MUST_CHECK dioph_status dioph_isolate_value(dioph_context *ctx, dioph_span basis,
                                                  dioph_span riders, size_t unreduced);

#endif
