/* Matrices with a prime of the images in each lane. */
#ifndef DIOPH_SOLVER_MODULAR_LANES_H
#define DIOPH_SOLVER_MODULAR_LANES_H

#include "solver/modular/system.h"

typedef struct dioph_lane_group {
    dioph_lanes matrix;
    const dioph_residue_kernels *kernels;
    size_t first, count; /* of its primes among the images */
    const double *powers;
} dioph_lane_group;

/* Room in the thread's scratch, for the primes from `first` and entries of `depth` digits. */
DIOPH_MUST_CHECK dioph_status dioph_lanes_start(dioph_context *ctx, dioph_lane_group *group,
                                                const dioph_images *images, size_t first,
                                                size_t rows, size_t cols, size_t depth);

/* Fills `width` columns from `col`. That is the width of the digits, or their stride. */
void dioph_lanes_load(const dioph_lane_group *group, size_t col, size_t width,
                      const dioph_digits *digits);

#endif
