/* Rosser's steps on GMP integers. A long run of steps is first taken on an identity matrix of
 * words, and the integers are then multiplied by that matrix once. */
#ifndef DIOPH_SOLVER_ROSSER_REPLAY_GMP_H
#define DIOPH_SOLVER_ROSSER_REPLAY_GMP_H

#include "kernels/rosser/rosser.h"
#include "solver/core/context.h"

/* Entries first..end-1 of the vectors 0..live-1 and `rhs` of a store of GMP width. */
typedef struct dioph_gmp_slab {
    dioph_store *columns;
    size_t live, rhs; /* rhs may be DIOPH_NO_COLUMN */
    size_t first, end;
} dioph_gmp_slab;

/* Threads may work on separate slabs. */
DIOPH_MUST_CHECK dioph_status dioph_replay_gmp(dioph_context *ctx, const dioph_gmp_slab *slab,
                                               const dioph_step *tape, size_t steps);

#endif
