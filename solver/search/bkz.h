/* Block reduction, for as long as it shortens the enumeration by more than it costs. */
#ifndef DIOPH_SOLVER_SEARCH_BKZ_H
#define DIOPH_SOLVER_SEARCH_BKZ_H

#include "solver/core/context.h"

/* Improves an LLL-reduced basis, measured on its leading entries, for an enumeration of squared
 * radius exp(log_room) of which the share exp(log_share) will be walked. Doubles only choose the
 * steps, and no clock is read, so the lattice is exact and the result repeats. */
DIOPH_MUST_CHECK dioph_status dioph_bkz(dioph_context *ctx, dioph_store *basis, size_t measured,
                                        double log_room, double log_share);

/* Logarithms of the volume of a reduced basis, and of the squared distance from its span to the one
 * vector of `target`, as far as doubles tell. */
DIOPH_MUST_CHECK dioph_status dioph_gauge_lattice(dioph_context *ctx, double *log_volume,
                                                  double *log_distance, const dioph_store *basis,
                                                  const dioph_store *target, size_t measured);

#endif
