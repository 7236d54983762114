/* A first reduction for a basis in which long columns stand beside short ones, as in a knapsack or
 * a Hermite basis. Every step is exact, but nothing is promised about how far the steps get. */
#ifndef DIOPH_SOLVER_LATTICE_FEED_H
#define DIOPH_SOLVER_LATTICE_FEED_H

#include "solver/lattice/span.h"

/* How many bits of a long column one round can take in, beside this many short vectors. */
long dioph_feed_bits(size_t count);

/* Does nothing to a basis without such columns. The targets are shortened on the way. No swap is
 * made that `delta` does not ask for. */
DIOPH_MUST_CHECK dioph_status dioph_feed_columns(dioph_context *ctx, dioph_span basis,
                                                 dioph_span targets, double delta);

#endif
