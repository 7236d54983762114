/* A x = b as the integer kernel of [A | -b]. */
#ifndef DIOPH_SOLVER_MODULAR_HOMOGENEOUS_H
#define DIOPH_SOLVER_MODULAR_HOMOGENEOUS_H

#include "solver/core/engine.h"

/* As an engine. With a `denominator`, it solves A x = s b for the least s > 0, and stores s. */
DIOPH_MUST_CHECK dioph_status dioph_solve_homogeneous(dioph_context *ctx, dioph_solution *out,
                                                      dioph_store *denominator,
                                                      const dioph_store *a, const dioph_store *b);

#endif
