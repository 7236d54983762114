/* A floating-point picture of a basis and some targets, on which steps are chosen.
 *
 * Each vector of the basis gets one more coordinate of its own, the `floor`, just above the
 * rounding error. So the picture is independent and tolerably conditioned whatever the vectors are,
 * and no step is taken whose gain could be mere noise. */
#ifndef DIOPH_SOLVER_LATTICE_FRAME_H
#define DIOPH_SOLVER_LATTICE_FRAME_H

#include "kernels/steering/steering.h"
#include "solver/lattice/span.h"

#include <string.h>

/* The floor is this many bits below the lengths of the vectors. */
enum { DIOPH_FLOOR_BITS = 41 };

typedef struct dioph_frame {
    const dioph_steering_kernels *kernels;
    size_t count;   /* vectors of the basis */
    size_t size;    /* the same, padded with vectors that never move */
    size_t targets; /* the rows after these are zero */
    size_t rows;    /* `size`, then the targets, padded */
    size_t length;  /* measured entries, padded */

    dioph_grid vectors;   /* rows x length, as loaded */
    dioph_grid columns;   /* (length + size) x rows: their transpose, then scratch */
    dioph_grid mu;        /* rows x size: Gram-Schmidt coefficients, unit lower triangular */
    double *norms;        /* size: squared Gram-Schmidt lengths */
    dioph_grid transform; /* rows x size: integers; the new basis, and what to add to targets */
    dioph_grid inverse;   /* size x size, scratch */
    dioph_grid scratch;   /* rows x size */
    dioph_grid strip;     /* DIOPH_LANES x rows, scratch */
    double floor;

    bool delicate;             /* it is, or is part of, a frame so large that precision is short */
    struct dioph_frame *inner; /* for blocks of this one, if it is large; has no vectors */

    size_t tidy;     /* this many leading vectors need no dioph_tidy */
    size_t reach;    /* the transform is the identity from this row and column on */
    uint64_t swaps;  /* since the factorisation */
    bool stale;      /* steering stopped early, and should go on from a new picture */
    bool overflowed; /* a step was left out as inexact, and mu no longer fits the transform */

    dioph_buffer memory;
    dioph_buffer digits, sums, limbs;   /* of dioph_combine */
    dioph_buffer shifts, sizes, levels; /* of the loops that drive a frame */
} dioph_frame;

static inline size_t dioph_frame_size(size_t count)
{
    return dioph_round_up(dioph_max(count, 1), DIOPH_LANES);
}

/* The context's frame, or NULL when memory is short. */
dioph_frame *dioph_frame_of(dioph_context *ctx);

/* Entry j of vector i is pictured divided by 2^(common + rows[i] + columns[j]). Either array may be
 * NULL. What is then below 2^-200 counts as zero, and nothing may be above 2^200. */
typedef struct dioph_scaling {
    long common;
    const long *rows, *columns;
} dioph_scaling;

/* The common shift that brings entries of this many bits into range. */
static inline long dioph_common_shift(size_t bits)
{
    return bits > 64 ? (long)bits - 64 : 0;
}

/* For exponents of normal doubles. */
static inline double dioph_power_of_two(long exponent)
{
    const uint64_t bits = (uint64_t)(1023 + exponent) << 52;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* Makes room, for a caller that writes the first `length` rows of `columns` itself. */
DIOPH_MUST_CHECK dioph_status dioph_frame_shape(dioph_context *ctx, dioph_frame *frame,
                                                size_t count, size_t targets, size_t measured);

/* Shapes the frame, and fills `vectors` and `columns`. The relative error is below 2^-51. */
DIOPH_MUST_CHECK dioph_status dioph_frame_load(dioph_context *ctx, dioph_frame *frame,
                                               dioph_span basis, dioph_scaling basis_scaling,
                                               dioph_span targets, dioph_scaling target_scaling);

typedef enum dioph_floor {
    DIOPH_FLOOR_SHARED,  /* below the mean length, so that vectors can trade places */
    DIOPH_FLOOR_RAISED,  /* the same but far higher, which keeps the steps small */
    DIOPH_FLOOR_LOWERED, /* the same but at the rounding error, for the last few steps */
    DIOPH_FLOOR_EACH,    /* below each vector's own length */
    DIOPH_FLOOR_NOMINAL, /* only enough to rule out a division by zero */
} dioph_floor;

/* Computes mu and norms from `columns`, and starts the transform. */
DIOPH_MUST_CHECK dioph_status dioph_frame_factor(dioph_context *ctx, dioph_frame *frame,
                                                 dioph_floor floor);

/* Only mu and norms, from the Gram matrix of `vectors` and with no floor: half the work, and half
 * the precision. Tells whether each norm is above `least` times the mean squared length; if not,
 * the frame is still ready for dioph_frame_factor. */
bool dioph_frame_factor_gram(dioph_frame *frame, double least);

double dioph_frame_least_norm(const dioph_frame *frame);

/* Makes the transform the identity, with no steps counted. */
void dioph_frame_restart(dioph_frame *frame);

/* Extends inverse = mu^-1 by the DIOPH_LANES rows from `first`. It is exactly triangular. */
void dioph_frame_invert_rows(dioph_frame *frame, size_t first);

#endif
