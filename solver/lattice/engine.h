/* The lattice engine for A x = b. */
#ifndef DIOPH_SOLVER_LATTICE_ENGINE_H
#define DIOPH_SOLVER_LATTICE_ENGINE_H

#include "solver/core/engine.h"

/* The answer is reduced, with the context's delta. Numbers on the way are about as long as the
 * reduced kernels of the leading equations. */
dioph_engine dioph_lattice_solve;

#endif
