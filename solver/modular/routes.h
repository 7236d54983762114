/* Which route to X is the cheapest. No choice depends on the kernel set or the threads. */
#ifndef DIOPH_SOLVER_MODULAR_ROUTES_H
#define DIOPH_SOLVER_MODULAR_ROUTES_H

#include "solver/modular/system.h"

/* Whether primes cannot serve, or the matrix is too small for them. Its pivots are then exact. */
bool dioph_needs_integers(const dioph_system *system);

/* The rest take the bounds, and all of A in system->left. */

/* The bits of a short unique solution that it is worth lifting for first, or 0. */
size_t dioph_bits_worth_lifting(const dioph_system *system);

typedef enum dioph_route {
    DIOPH_ROUTE_IMAGES,
    DIOPH_ROUTE_LIFT,
    DIOPH_ROUTE_LIFT_SIDES, /* images for N, and lifting for R */
    DIOPH_ROUTE_ADJUGATE,   /* images for N and for adj(B), which multiplies R */
    DIOPH_ROUTE_DEFER,      /* to dioph_lift_kernel */
    DIOPH_ROUTE_INTEGERS    /* fraction-free elimination */
} dioph_route;

dioph_route dioph_cheapest_route(const dioph_system *system, bool may_defer);

#endif
