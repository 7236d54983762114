/* The extent of the real solutions in a box, by the simplex method in exact integers. */
#ifndef DIOPH_SOLVER_SEARCH_SIMPLEX_H
#define DIOPH_SOLVER_SEARCH_SIMPLEX_H

#include "solver/search/region.h"

/* Minimises and maximises each unknown over the plain equations and `box`, and rounds the box
 * inwards to what it finds. `interior` becomes the mean of the vertices, rounded down. */
DIOPH_MUST_CHECK dioph_status dioph_simplex_bounds(dioph_context *ctx, dioph_box *box,
                                                   dioph_store *interior,
                                                   const dioph_region *region);

/* Narrows low..high to the integers y_t for which real y_0 ... y_(t-1) put points[i] plus the sum
 * of y_k basis[k] in the box, which is about the last n entries. */
DIOPH_MUST_CHECK dioph_status dioph_simplex_range(dioph_context *ctx, mpz_ptr low, mpz_ptr high,
                                                  const dioph_box *box, const dioph_store *basis,
                                                  size_t t, const dioph_store *points, size_t i);

#endif
