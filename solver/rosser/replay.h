/* Applying a tape of Rosser's steps to a store of any width. */
#ifndef DIOPH_SOLVER_ROSSER_REPLAY_H
#define DIOPH_SOLVER_ROSSER_REPLAY_H

#include "kernels/rosser/rosser.h"
#include "solver/core/context.h"

/* The work on one equation, and the memory that it keeps between equations. */
typedef struct dioph_rosser_work {
    const dioph_rosser_kernels *kernels;
    dioph_store *columns;
    size_t live;
    size_t rhs; /* the column of B, or DIOPH_NO_COLUMN */
    dioph_buffer tape, tree, rest, estimates, signs, taken;
    mpz_t quotient;
} dioph_rosser_work;

static inline void dioph_plan_in_one_word(const dioph_rosser_work *work, dioph_plan *plan,
                                          const dioph_i64 *top)
{
    dioph_float_state host;
    dioph_hold_float_state(&host);
    work->kernels->plan_i64(plan, top);
    dioph_restore_float_state(&host);
}

/* Negates each live column j with signs[j] < 0, unless `signs` is NULL, and then takes the plan's
 * steps. Entries are independent of one another, so slabs of them go to threads with no barrier. */
DIOPH_MUST_CHECK dioph_status dioph_replay(dioph_context *ctx, dioph_rosser_work *work,
                                           const dioph_i64 *signs, const dioph_plan *plan);

#endif
