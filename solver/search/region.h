/* What is searched: the lattice of solutions of the equations, within a box. */
#ifndef DIOPH_SOLVER_SEARCH_REGION_H
#define DIOPH_SOLVER_SEARCH_REGION_H

#include "solver/core/engine.h"
#include "solver/search/box.h"

#include <dioph/search.h>

/* All zero bytes make a valid one. */
typedef struct dioph_region {
    dioph_store a, b, moduli; /* as given; the last two are one vector each */
    dioph_box box;            /* holds the same solutions as the given one */
    /* Unless the box is empty: the solutions of the equations that agree with the fixed unknowns,
     * LLL-reduced. */
    dioph_solution lattice;
    dioph_store interior; /* see dioph_tighten */
} dioph_region;

void dioph_region_free(dioph_region *region);

/* Checks and copies the problem, tightens the box and finds the lattice. Afterwards an unknown has
 * an infinite side only if it is unbounded on the real solutions in the box. */
DIOPH_MUST_CHECK dioph_status dioph_region_read(dioph_context *ctx, dioph_region *region,
                                                const dioph_search_problem *problem);

/* Whether the one vector of `x` satisfies the equations as given. */
bool dioph_region_satisfied(const dioph_context *ctx, const dioph_region *region,
                            const dioph_store *x, mpz_ptr scratch);

#endif
