/* Rosser's algorithm on a top row of GMP integers. */
#ifndef DIOPH_SOLVER_ROSSER_PLAN_GMP_H
#define DIOPH_SOLVER_ROSSER_PLAN_GMP_H

#include "solver/rosser/replay.h"

/* The twin of the fixed-width planners, for columns that are already oriented and a `top` of
 * magnitudes, which it updates in place. It takes most steps
 * on the leading words, replays its own steps as the tape fills, and sets
 * plan->iterations and plan->pivot. */
DIOPH_MUST_CHECK dioph_status dioph_rosser_gmp(dioph_context *ctx, dioph_rosser_work *work,
                                               dioph_plan *plan, dioph_store *top);

#endif
