/* MGRA's leading rows on exact integers in floats and doubles (kernels/rosser/slab.h). */
#ifndef DIOPH_SOLVER_ROSSER_FLOATING_H
#define DIOPH_SOLVER_ROSSER_FLOATING_H

#include "solver/core/context.h"

/* Takes rows up to one that is dependent or needs wider numbers, and counts them in
 * *done. If there are any, `columns` gets the n - *done kernel vectors and then the solution;
 * but if the last of them has no solution, *solvable is false and `columns` unspecified. */
DIOPH_MUST_CHECK dioph_status dioph_mgra_floating_rows(dioph_context *ctx, size_t *done,
                                                       bool *solvable, dioph_store *columns,
                                                       const dioph_store *a, const dioph_store *b);

#endif
