/* Lattice reduction on the widening store. Vectors are the rows; stores may have any width.
 *
 * With b*_j the Gram-Schmidt vectors and mu_ij = <b_i, b*_j> / |b*_j|^2, a basis is reduced when
 * |mu_ij| <= 0.51 for j < i and |b*_i|^2 >= (delta - mu_i,i-1^2) |b*_i-1|^2. A target is reduced
 * against a basis when its own mu are at most 0.51 in magnitude.
 *
 * Digits never depend on the thread count, but may depend on the instruction set. Warm calls on
 * int64 stores allocate nothing unless doubles prove too coarse. After a failure, the vectors that
 * a call writes are unspecified. */
#ifndef DIOPH_SOLVER_LATTICE_LLL_H
#define DIOPH_SOLVER_LATTICE_LLL_H

#include "solver/core/context.h"

/* A null pointer, or zero in a field, is the default. */
typedef struct dioph_lll_options {
    /* Norms are taken over this many leading entries, and the others ride along. Default: all. */
    size_t measured;
    /* Default: the context's. */
    double delta;
    /* Skips the final proof. The lattice is still exact, and the basis reduced up to
     * rounding. */
    bool unproved;
    /* Receives the vectors that were dropped, with the entries that rode along. */
    dioph_store *dropped;
    /* Reduced against the new basis, for less than a separate dioph_nearest_plane costs. */
    dioph_store *targets;
} dioph_lll_options;

/* Replaces any generating set by a reduced basis, by unimodular steps. Vectors whose measured
 * entries become zero are dropped, so basis->count ends as the rank. */
DIOPH_MUST_CHECK dioph_status dioph_lll_reduce(dioph_context *ctx, dioph_store *basis,
                                               const dioph_lll_options *options);

/* Babai's nearest plane: subtracts vectors of the lattice from each target until it is reduced.
 * `basis` is another store of the same length, with independent measured parts; this is fast when
 * it is reduced. Reads options->measured and options->unproved. */
DIOPH_MUST_CHECK dioph_status dioph_nearest_plane(dioph_context *ctx, dioph_store *targets,
                                                  const dioph_store *basis,
                                                  const dioph_lll_options *options);

typedef enum dioph_reducedness {
    DIOPH_REDUCED,
    DIOPH_BASIS_DEPENDENT,
    DIOPH_BASIS_NOT_REDUCED,
    DIOPH_TARGET_NOT_REDUCED
} dioph_reducedness;

/* Decides with certainty whether `basis` is reduced, and `targets` (may be NULL) against it: by a
 * rigorous error bound where that settles it, and else in integers. Reads options->measured and
 * options->delta. */
DIOPH_MUST_CHECK dioph_status dioph_lll_check(dioph_context *ctx, dioph_reducedness *verdict,
                                              const dioph_store *basis, const dioph_store *targets,
                                              const dioph_lll_options *options);

#endif
