/* One answer whatever the engine: the kernel in row Hermite form, the solution reduced by it. */
#ifndef DIOPH_SOLVER_FORMS_CANONICAL_H
#define DIOPH_SOLVER_FORMS_CANONICAL_H

#include "solver/core/engine.h"

/* The solution is solvable. The particular solution ends in [0, pivot) in each pivot column. */
DIOPH_MUST_CHECK dioph_status dioph_canonical_solution(dioph_context *ctx,
                                                       dioph_solution *solution);

/* The same for a particular solution divided by the 1 x 1 `denominator`. It ends zero in the pivot
 * columns, and in lowest terms. */
DIOPH_MUST_CHECK dioph_status dioph_canonical_rational(dioph_context *ctx, dioph_solution *solution,
                                                       dioph_store *denominator);

/* The modular engine on the columns in reverse order, which gives the canonical answer at once. */
dioph_engine dioph_canonical_solve;

#endif
