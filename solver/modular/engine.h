/* The modular engine for A x = b. */
#ifndef DIOPH_SOLVER_MODULAR_ENGINE_H
#define DIOPH_SOLVER_MODULAR_ENGINE_H

#include "solver/core/engine.h"

/* On the free unknowns, the kernel is a lower triangular Hermite basis and the particular solution
 * is reduced by it. Entries are about as large as the maximal minors of [A | b]. */
dioph_engine dioph_modular_solve;

/* The same for A x = s b with the least s > 0, which `denominator` receives. */
DIOPH_MUST_CHECK dioph_status dioph_modular_rational(dioph_context *ctx, dioph_solution *out,
                                                     dioph_store *denominator, const dioph_store *a,
                                                     const dioph_store *b);

#endif
