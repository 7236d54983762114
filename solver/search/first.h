/* One solution, in a box that may be open. */
#ifndef DIOPH_SOLVER_SEARCH_FIRST_H
#define DIOPH_SOLVER_SEARCH_FIRST_H

#include "solver/search/run.h"

/* Plans the search of the region's box, less the sides of its open unknowns: for one solution,
 * given its `interior`, or for all of them, given NULL. */
DIOPH_MUST_CHECK dioph_status dioph_plan_box(dioph_context *ctx, dioph_plan *plan,
                                             const dioph_region *region,
                                             const dioph_store *interior);

/* Gives empty findings a solution if the region has one. Always ends; `plan` is scratch. */
DIOPH_MUST_CHECK dioph_status dioph_find_one(dioph_context *ctx, dioph_findings *findings,
                                             dioph_plan *plan, const dioph_region *region);

#endif
