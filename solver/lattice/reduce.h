/* Short answers to A x = b: an LLL-reduced kernel, and a solution reduced against it. */
#ifndef DIOPH_SOLVER_LATTICE_REDUCE_H
#define DIOPH_SOLVER_LATTICE_REDUCE_H

#include "solver/core/engine.h"

/* Reduces any engine's answer, with the context's delta. Leaves an unsolvable one alone. */
DIOPH_MUST_CHECK dioph_status dioph_reduce_solution(dioph_context *ctx, dioph_solution *solution);

/* The modular method's reduced answer. */
dioph_engine dioph_modular_reduced;

/* That of `auto`. *used is the engine that it started from. */
DIOPH_MUST_CHECK dioph_status dioph_reduced_solve(dioph_context *ctx, dioph_solution *out,
                                                  dioph_method *used, const dioph_store *a,
                                                  const dioph_store *b);

#endif
