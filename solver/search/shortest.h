/* A solution of least norm, where there are too many solutions to go through. */
#ifndef DIOPH_SOLVER_SEARCH_SHORTEST_H
#define DIOPH_SOLVER_SEARCH_SHORTEST_H

#include "solver/search/run.h"

/* Replaces the findings' solution by shorter ones until none is left. `plan` is scratch. */
DIOPH_MUST_CHECK dioph_status dioph_shorten(dioph_context *ctx, dioph_findings *findings,
                                            dioph_plan *plan, const dioph_region *region);

#endif
