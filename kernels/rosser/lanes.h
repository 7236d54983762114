/* MGRA on a group of tiny systems of one shape, each in its own lane of the vectors. */
#ifndef DIOPH_KERNELS_ROSSER_LANES_H
#define DIOPH_KERNELS_ROSSER_LANES_H

#include "kernels/word.h"

/* A step costs n^2 operations here, so wider systems are faster one by one. */
enum { DIOPH_LANE_SYSTEMS = 16, DIOPH_LANE_COLUMNS = 8, DIOPH_LANE_BITS = 24 };

/* One number for each system. */
typedef struct dioph_across {
    _Alignas(DIOPH_ALIGN) int32_t of[DIOPH_LANE_SYSTEMS];
} dioph_across;

typedef struct dioph_lanes {
    size_t m, n; /* 1 <= m <= n <= DIOPH_LANE_COLUMNS */
    /* The rows of A, each followed by its entry of b; of at most DIOPH_LANE_BITS bits. */
    dioph_across rows[DIOPH_LANE_COLUMNS][DIOPH_LANE_COLUMNS + 1];

    /* Zero where a row is dependent, has no solution or overflows. The rest is then unspecified. */
    dioph_across solved;
    dioph_across columns[DIOPH_LANE_COLUMNS]
                        [DIOPH_LANE_COLUMNS]; /* the kernel and the solution, padded */
    dioph_across steps, rhs_steps;            /* on C, and on B */
} dioph_lanes;

#endif
