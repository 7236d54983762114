/* Size reduction on a factored frame, under the rules of steer.h. */
#ifndef DIOPH_SOLVER_LATTICE_TIDY_H
#define DIOPH_SOLVER_LATTICE_TIDY_H

#include "solver/lattice/frame.h"

/* Replaces `count` vectors from `first` by `steps` times them: in the transform, and in the
 * coefficients left of their own block. */
void dioph_carry_steps(dioph_frame *frame, dioph_grid steps, size_t first, size_t count);

/* Shortens the first `end` vectors so that they are well conditioned. */
void dioph_tidy(dioph_frame *frame, size_t end);

/* Brings every coefficient of the basis to at most 1/2. */
void dioph_size_reduce(dioph_frame *frame);

/* Nearest plane on the targets. It comes last. */
void dioph_reduce_targets(dioph_frame *frame);

#endif
