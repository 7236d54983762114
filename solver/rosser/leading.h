/* Lehmer's idea for Rosser's algorithm: steps on a top row of GMP integers, chosen on its leading
 * words. Only steps that the whole numbers would take too are kept. */
#ifndef DIOPH_SOLVER_ROSSER_LEADING_H
#define DIOPH_SOLVER_ROSSER_LEADING_H

#include "solver/rosser/replay.h"

/* `top` is one vector: magnitudes, and then a B that lies in [0, the largest). Takes steps on it
 * that keep it so, adds them to the plan, and counts those on C in *taken, which may be zero. The
 * tape needs room for a top row of DIOPH_WORD_KEY_BITS more. Overwrites plan->scratch. */
DIOPH_MUST_CHECK dioph_status dioph_leading_steps(dioph_context *ctx, size_t *taken,
                                                  dioph_rosser_work *work, dioph_plan *plan,
                                                  dioph_store *top);

#endif
