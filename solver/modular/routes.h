/* Which route to X is the cheapest. No choice depends on the kernel set or the threads. */
#ifndef DIOPH_SOLVER_MODULAR_ROUTES_H
#define DIOPH_SOLVER_MODULAR_ROUTES_H

#include "solver/modular/system.h"

/* Whether to do without primes altogether. */
bool dioph_prefers_integers(const dioph_system *system);

/* Whether lifting beats many primes, given the bounds, and all of A in system->left. */
bool dioph_prefers_lifting(const dioph_system *system);

/* Whether a kernel comes sooner from dioph_lift_kernel than from X, given the bounds. */
bool dioph_prefers_deferring(const dioph_system *system);

#endif
