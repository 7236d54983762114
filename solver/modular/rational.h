/* A x = b over the rationals. */
#ifndef DIOPH_SOLVER_MODULAR_RATIONAL_H
#define DIOPH_SOLVER_MODULAR_RATIONAL_H

#include "solver/core/engine.h"

/* As an engine, but out->particular is divided by the 1 x 1 `denominator`, which is the least
 * positive one of any solution. out->kernel is still the integer kernel. */
DIOPH_MUST_CHECK dioph_status dioph_modular_rational(dioph_context *ctx, dioph_solution *out,
                                                     dioph_store *denominator, const dioph_store *a,
                                                     const dioph_store *b);

#endif
