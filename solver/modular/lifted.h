/* The kernel of [A | -b] without X: a few liftings give the congruences and one basis vector, and
 * the other vectors are nearly multiples of that one. */
#ifndef DIOPH_SOLVER_MODULAR_LIFTED_H
#define DIOPH_SOLVER_MODULAR_LIFTED_H

#include "solver/modular/congruences.h"
#include "solver/modular/system.h"

/* For a deferred system. If *found, *lattice is that of the free unknowns, and `kernel` is as
 * dioph_substitute leaves it; but with `integers`, both stop short once s = 1 is ruled out. Nothing
 * is found if a guess fails: of det B, of the congruences that are enough, or of the rank. */
DIOPH_MUST_CHECK dioph_status dioph_lift_kernel(dioph_context *ctx, bool *found,
                                                dioph_store *kernel, dioph_congruences **lattice,
                                                dioph_system *system, bool integers);

#endif
