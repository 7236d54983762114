/* One solution, in a box that may be open. */
#ifndef DIOPH_SOLVER_SEARCH_FIRST_H
#define DIOPH_SOLVER_SEARCH_FIRST_H

#include "solver/search/run.h"

/* Plans the search of `box`, less the sides of its open unknowns. */
DIOPH_MUST_CHECK dioph_status dioph_plan_box(dioph_context *ctx, dioph_plan *plan,
                                             const dioph_region *region, const dioph_box *box,
                                             bool one);

/* In a wide box the tree's centre may lie far outside the solutions, and rounding a point from
 * within them does better. Gives that solution to empty findings, if it is one. */
DIOPH_MUST_CHECK dioph_status dioph_guess(dioph_context *ctx, dioph_findings *findings,
                                          const dioph_tree *tree, const dioph_store *interior);

/* Gives empty findings a solution if the region has one. Always ends; `plan` is scratch. */
DIOPH_MUST_CHECK dioph_status dioph_find_one(dioph_context *ctx, dioph_findings *findings,
                                             dioph_plan *plan, const dioph_region *region);

#endif
