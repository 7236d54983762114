/* A lower bound on |x|^2, from the shortest real solution in the box.
 *
 * Take any multipliers m, with m_j > 0 only where x_j has a lower side and m_j < 0 only where it
 * has an upper one, and let s_j be that side. With c the real solution nearest to m, every solution
 * has
 *
 *     |x|^2 = |x - c|^2 + 2 sum m_j (x_j - s_j) + constant,
 *
 * and no term is negative in the box. Good multipliers make c nearly the real optimum. */
#ifndef DIOPH_SOLVER_SEARCH_RELAXATION_H
#define DIOPH_SOLVER_SEARCH_RELAXATION_H

#include "solver/search/tree.h"

typedef struct dioph_relaxation {
    const dioph_region *region;
    dioph_store vectors; /* m, and c rounded down */
    mpz_t base;          /* the constant, rounded down */
} dioph_relaxation;

/* Whatever this returns, dioph_relaxation_clear follows. */
DIOPH_MUST_CHECK dioph_status dioph_relaxation_init(dioph_context *ctx,
                                                    dioph_relaxation *relaxation,
                                                    const dioph_region *region);
void dioph_relaxation_clear(dioph_relaxation *relaxation);

/* Starts a tree, with its box and shape, for the solutions with |x|^2 <= base + gap. */
DIOPH_MUST_CHECK dioph_status dioph_relaxation_shape(dioph_tree *tree,
                                                     const dioph_relaxation *relaxation,
                                                     mpz_srcptr gap);

#endif
