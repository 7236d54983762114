/* The choice of engine. It looks at the input alone: never at the threads, the ISA or the clock. */
#ifndef DIOPH_SOLVER_SOLVE_AUTO_H
#define DIOPH_SOLVER_SOLVE_AUTO_H

#include "solver/core/engine.h"
#include "solver/core/matrix.h"

/* dioph_auto_solve, which also says what it used. */
DIOPH_MUST_CHECK dioph_status dioph_auto_choose(dioph_context *ctx, dioph_solution *out,
                                                dioph_method *used, const dioph_store *a,
                                                const dioph_store *b);

#endif
