/* From the options to a method, and from its answer to a result. */
#ifndef DIOPH_SOLVER_SOLVE_DISPATCH_H
#define DIOPH_SOLVER_SOLVE_DISPATCH_H

#include "solver/core/result.h"

/* Fills a result that has been entered. `b` is one vector with an entry for each row of `a`. */
DIOPH_MUST_CHECK dioph_status dioph_dispatch(dioph_context *ctx, dioph_result *result,
                                             const dioph_matrix *a, const dioph_store *b);

/* Brings the solution that a result holds into the form that the flags ask for. */
DIOPH_MUST_CHECK dioph_status dioph_normalise_result(dioph_context *ctx, dioph_result *result);

#endif
