/* Short solutions of A x = b, without ever forming a long basis of the kernel. */
#ifndef DIOPH_SOLVER_LATTICE_PROBE_H
#define DIOPH_SOLVER_LATTICE_PROBE_H

#include "solver/core/engine.h"

/* The answer is exact and complete. It is short, but not yet reduced. */
dioph_engine dioph_probe_solve;

#endif
