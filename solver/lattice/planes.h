/* Long vectors, held as digits in doubles from one round to the next. A row holds one digit of one
 * entry for all the vectors, so a transform is a single product, and carries run in the lanes. */
#ifndef DIOPH_SOLVER_LATTICE_PLANES_H
#define DIOPH_SOLVER_LATTICE_PLANES_H

#include "solver/lattice/frame.h"

typedef struct dioph_column {
    size_t entry;         /* its place in a vector */
    size_t first, digits; /* its rows */
    long bits;            /* about those of its length in the active vectors */
    long shift;           /* it is pictured divided by 2^shift */
} dioph_column;

/* The leading vectors of the basis are active. The others wait, and move only as targets do. Just
 * the columns in which an active vector is nonzero are held; the stores keep the others. */
typedef struct dioph_planes {
    dioph_frame *frame;
    dioph_span basis, targets;
    size_t active;
    dioph_column *columns;
    size_t held, measured; /* how many columns there are, and how many of them are measured */

    size_t *absent;     /* the entries that have no column */
    size_t target_lane; /* of the first target, as in a frame of the whole basis */
    size_t lanes, rows;
    dioph_buffer digits, sums, column_room, absent_room;
} dioph_planes;

/* The context's planes, with no vector active. */
DIOPH_MUST_CHECK dioph_status dioph_planes_open(dioph_context *ctx, dioph_planes **planes,
                                                dioph_span basis, dioph_span targets);

/* Makes `count` vectors active: all, or a multiple of DIOPH_LANES. New
 * columns come last, and have no shift. */
DIOPH_MUST_CHECK dioph_status dioph_planes_activate(dioph_context *ctx, dioph_planes *planes,
                                                    size_t count);

/* Pictures the active vectors in the frame, and the others as targets unless they are far longer.
 */
DIOPH_MUST_CHECK dioph_status dioph_planes_picture(dioph_context *ctx, const dioph_planes *planes);

/* Applies the transform that was chosen on that picture. */
DIOPH_MUST_CHECK dioph_status dioph_planes_apply(dioph_context *ctx, dioph_planes *planes);

/* Brings the stores up to date. */
DIOPH_MUST_CHECK dioph_status dioph_planes_write(dioph_context *ctx, const dioph_planes *planes);

#endif
