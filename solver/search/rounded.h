/* The lower levels of a tree in single precision, with margins that make rounding harmless. */
#ifndef DIOPH_SOLVER_SEARCH_ROUNDED_H
#define DIOPH_SOLVER_SEARCH_ROUNDED_H

#include "kernels/enumeration/batch.h"
#include "solver/search/path.h"

/* All zero bytes make a valid one. */
typedef struct dioph_rounded {
    size_t levels; /* nodes up to this level can be handed to floats; 0 if none can */
    size_t span, stride;
    bool hoelder;        /* floats can resolve that test */
    dioph_buffer table;  /* a dioph_level for choosing each y_t, from t = 1 */
    dioph_buffer steps;  /* their rows */
    dioph_buffer bounds; /* their low and high rows */
    dioph_buffer box;    /* doubles: the half-widths, then the midpoints */
} dioph_rounded;

void dioph_rounded_free(dioph_rounded *rounded);

/* Takes as many levels as keep the margins small. */
DIOPH_MUST_CHECK dioph_status dioph_rounded_build(dioph_context *ctx, dioph_rounded *rounded,
                                                  const dioph_tree *tree);

/* Makes the path's node at `level` the one node of the batch. */
DIOPH_MUST_CHECK dioph_status dioph_rounded_enter(dioph_batch *batch, const dioph_rounded *rounded,
                                                  dioph_path *path, size_t level);

#endif
