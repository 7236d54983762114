/* Carrying out, exactly, the steps that were chosen on a frame. */
#ifndef DIOPH_SOLVER_LATTICE_COMBINE_H
#define DIOPH_SOLVER_LATTICE_COMBINE_H

#include "solver/lattice/frame.h"

/* Integer combinations of the vectors `from`, one for each vector of `to`. */
typedef struct dioph_combination {
    dioph_span to, from;
    dioph_grid factors; /* integers below 2^52, in rows that are padded to DIOPH_LANES */
    double squares;     /* at least the sum of their squares */
    size_t extent;      /* `from` is zero past this many entries */
    /* With `add`, the combinations are multiplied by 2^shift and added to `to`, which is disjoint
     * from `from`. Without it they replace `to`, which is `from` or all zero, and the shift is 0.
     */
    bool add;
    size_t shift;
} dioph_combination;

/* Widens the store of `to` if a result needs it. */
DIOPH_MUST_CHECK dioph_status dioph_combine(dioph_context *ctx, dioph_frame *frame,
                                            const dioph_combination *job);

/* dioph_store_mul, which is much faster here if x has short entries. Overwrites the frame. */
DIOPH_MUST_CHECK dioph_status dioph_combine_stores(dioph_context *ctx, dioph_store *out,
                                                   const dioph_store *x, const dioph_store *y);

/* Applies the rows of the frame's transform from `row` on: from 0 to the leading vectors of the
 * basis, which are `to`, and else to targets. Targets go first, since they need the old basis. */
DIOPH_MUST_CHECK dioph_status dioph_apply_rows(dioph_context *ctx, dioph_frame *frame,
                                               dioph_span to, size_t row, dioph_span basis,
                                               size_t extent);

/* Applies the frame's transform to the vectors that it pictures. */
DIOPH_MUST_CHECK dioph_status dioph_apply_transform(dioph_context *ctx, dioph_frame *frame,
                                                    dioph_span basis, dioph_span targets,
                                                    size_t extent);

#endif
