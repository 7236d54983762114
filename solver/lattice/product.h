/* Large products whose left factor may be mostly zero, as a wide kernel and its transforms are. */
#ifndef DIOPH_SOLVER_LATTICE_PRODUCT_H
#define DIOPH_SOLVER_LATTICE_PRODUCT_H

#include "kernels/steering/steering.h"

/* The kernels' product, in any mode but the transposed one, less the tiles of `a` that are zero.
 * Nonzero entries of `a` are above 2^-500. Its rows are aligned, and padded to DIOPH_LANES. */
void dioph_product_skipping(const dioph_steering_kernels *kernels, dioph_grid c, dioph_grid a,
                            dioph_grid b, size_t rows, size_t depth, size_t cols,
                            dioph_product_mode mode);

#endif
