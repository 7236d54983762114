/* Choosing steps on a factored frame. They change mu and norms, and gather in the transform, which
 * stays exactly unimodular. Once a frame has overflowed, these do nothing more to it. */
#ifndef DIOPH_SOLVER_LATTICE_STEER_H
#define DIOPH_SOLVER_LATTICE_STEER_H

#include "solver/lattice/frame.h"

/* Swaps until Lovasz's condition would hold after size reduction, or the frame is stale. */
DIOPH_MUST_CHECK dioph_status dioph_steer_lll(dioph_context *ctx, dioph_frame *frame, double delta);

/* The weakest condition that keeps a basis of this many vectors within reach of doubles, or `most`.
 */
double dioph_steer_loose_delta(size_t count, double most);

/* Whether so many swaps are too few to matter for the precision of a frame. */
static inline bool dioph_steer_is_light(const dioph_frame *frame, uint64_t swaps)
{
    return swaps <= 16 * frame->size;
}

/* Whether the floor stayed too small to have had a say in the steps. */
bool dioph_steer_is_clear(const dioph_frame *frame);

#endif
