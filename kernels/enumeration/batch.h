/* One level of a lattice enumeration, on a batch of nodes in single precision.
 *
 * A node has fixed the coefficients of the levels above it. Its child with coefficient y lies at
 * z = y - centre along the level's Gram-Schmidt vector. Working on many nodes at once leaves no
 * branch that depends on a single one. The caller's limits include the rounding errors.
 *
 * Centres and norms get the same bits in every instruction set, and so does the order of the
 * children: by parent, then outwards from the centre. */
#ifndef DIOPH_KERNELS_ENUMERATION_BATCH_H
#define DIOPH_KERNELS_ENUMERATION_BATCH_H

#include "kernels/word.h"

enum {
    DIOPH_BATCH_CHUNK = 16, /* both parts of a row are padded to this many floats */
    DIOPH_BATCH_READY = 32, /* a batch this full is expanded before it gains more */
    DIOPH_BATCH_STEP = 64,  /* children tried in one call */
    DIOPH_BATCH_ROOM = DIOPH_BATCH_READY + DIOPH_BATCH_STEP
};

/* A node's row has `span` floats of its projection, each times the box's half-width, and then a
 * slot for each level: the centre of a level that is open, the coefficient of one that is fixed. */
typedef struct dioph_batch {
    _Alignas(DIOPH_ALIGN) float centre[DIOPH_BATCH_ROOM]; /* of the next level */
    float norm[DIOPH_BATCH_ROOM];
    float excess[DIOPH_BATCH_ROOM]; /* what the row's 1-norm must reach */
    /* Worked out when expansion starts: the first child, the way to the second, and how many. */
    float nearest[DIOPH_BATCH_ROOM], side[DIOPH_BATCH_ROOM];
    int32_t children[DIOPH_BATCH_ROOM];
    float *rows;
    size_t count;
    size_t next;  /* the node being expanded, */
    int32_t rank; /* and how many of its children have been tried */
} dioph_batch;

typedef struct dioph_level {
    /* A row: the change of the projection for z = 1, then what y = 1 takes from each slot. */
    const float *step;
    const float *low, *high; /* bounds on the first part of a child's row, or NULL */
    size_t index;            /* its own slot; at least 1 */
    size_t span, stride;
    float square; /* a child's norm gains z^2 square, */
    float drift;  /* and its excess z (z square - drift) */
    float norm_limit, excess_margin;
} dioph_level;

typedef struct dioph_batch_kernels {
    /* Tries the next children within the norm limit, and appends those whose row has a 1-norm of
     * at least excess - margin, and lies within the bounds, to `out`, which is not yet ready.
     * Returns how many it tried. */
    size_t (*expand)(dioph_batch *out, dioph_batch *parents, const dioph_level *level);
} dioph_batch_kernels;

extern const dioph_batch_kernels dioph_batch_portable, dioph_batch_avx2, dioph_batch_avx512;

#endif
