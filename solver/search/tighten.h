/* Bounds that follow from the plain equations and the other bounds. */
#ifndef DIOPH_SOLVER_SEARCH_TIGHTEN_H
#define DIOPH_SOLVER_SEARCH_TIGHTEN_H

#include "solver/search/region.h"

/* Shrinks `box`, or finds it empty, without losing an integer solution of the region's equations.
 * Rows are tried one at a time; a box that stays open or wide is then cut by linear programming.
 * If that ran, `interior` is one vector well inside the real solutions; else it has none. */
DIOPH_MUST_CHECK dioph_status dioph_tighten(dioph_context *ctx, dioph_box *box,
                                            dioph_store *interior, const dioph_region *region);

#endif
