/* The factorisation behind the incremental solver: a basis of Z^n, split into the kernel of A and
 * pivots whose images under A are in echelon form. Neither A nor b is kept. */
#ifndef DIOPH_SOLVER_INCREMENTAL_BASIS_H
#define DIOPH_SOLVER_INCREMENTAL_BASIS_H

#include "solver/core/context.h"

typedef struct dioph_basis {
    dioph_store kernel, pivots; /* n vectors of length n between them */
    /* images[k] = A pivots[k]. Its first nonzero entry is positive, and is later for larger k. */
    dioph_store images;
    /* residual = A point - b, reduced by the images: zero exactly when the system is solvable. */
    dioph_store point, residual;
    bool hermite;                    /* the images are reduced by one another */
    bool has_room;                   /* unchanged since it was found small enough to push */
    size_t basis_limit, point_limit; /* bits past which the vectors are shortened */
} dioph_basis;

typedef struct dioph_basis_scratch {
    dioph_store top, vector;
    mpz_t value, quotient, gcd, s, t;
} dioph_basis_scratch;

/* What every operation works with. After a failure the basis is unspecified. */
typedef struct dioph_basis_job {
    dioph_context *ctx;
    dioph_basis *basis;
    dioph_basis_scratch *scratch;
} dioph_basis_job;

/* basis.c */
void dioph_basis_free(dioph_basis *basis);
DIOPH_MUST_CHECK dioph_status dioph_basis_copy(dioph_basis *out, const dioph_basis *basis);

/* n variables and no equations. */
DIOPH_MUST_CHECK dioph_status dioph_basis_start(const dioph_basis_job *job, size_t n);

/* Subtracts pivots `first`.. from vector i of `x`, and their images from vector i of `image`, until
 * that is reduced by them. */
DIOPH_MUST_CHECK dioph_status dioph_basis_substitute(const dioph_basis_job *job, dioph_store *x,
                                                     dioph_store *image, size_t i, size_t first);

/* Both bring the images to Hermite form: the first at little cost if they are near it, the second
 * from any state. Substituting along images that are not reduced would multiply their sizes. */
DIOPH_MUST_CHECK dioph_status dioph_basis_reduce_images(const dioph_basis_job *job);
DIOPH_MUST_CHECK dioph_status dioph_basis_require_hermite(const dioph_basis_job *job);

/* Whether no entry is past `thirds` / 3 of its limit; and reducing the whole basis if one is. */
bool dioph_basis_is_small(const dioph_basis_job *job, size_t thirds);
DIOPH_MUST_CHECK dioph_status dioph_basis_keep_small(const dioph_basis_job *job, size_t thirds);

/* update.c. Each input is a store of one vector, but for `rows` and `b`, read at index i. */
DIOPH_MUST_CHECK dioph_status dioph_basis_add_equation(const dioph_basis_job *job,
                                                       const dioph_store *rows,
                                                       const dioph_store *b, size_t i);
DIOPH_MUST_CHECK dioph_status dioph_basis_drop_equation(const dioph_basis_job *job,
                                                        size_t equation);
DIOPH_MUST_CHECK dioph_status dioph_basis_add_variable(const dioph_basis_job *job,
                                                       const dioph_store *column);
DIOPH_MUST_CHECK dioph_status dioph_basis_drop_variable(const dioph_basis_job *job,
                                                        size_t variable);
DIOPH_MUST_CHECK dioph_status dioph_basis_rank_one(const dioph_basis_job *job, const dioph_store *u,
                                                   const dioph_store *v);

/* Sets `point` and `residual` as the basis's own would be for the right-hand side b. */
DIOPH_MUST_CHECK dioph_status dioph_basis_solve(const dioph_basis_job *job, dioph_store *point,
                                                dioph_store *residual, const dioph_store *b);

#endif
