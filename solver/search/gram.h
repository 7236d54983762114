/* Gram-Schmidt vectors in exact integers.
 *
 * With D_t the Gram determinant of the first t basis vectors, D_t times the projection of an
 * integer vector orthogonal to them is an integer vector. Projections are kept in that form. */
#ifndef DIOPH_SOLVER_SEARCH_GRAM_H
#define DIOPH_SOLVER_SEARCH_GRAM_H

#include "solver/core/context.h"

/* All zero bytes make a valid one. The stores have GMP width. */
typedef struct dioph_gram {
    const dioph_store *basis; /* borrowed */
    size_t count, length;
    dioph_store vectors;  /* D_t b*_t */
    dioph_store volumes;  /* D_0 ... D_count */
    dioph_store products; /* entry t of vector i, for t < i: D_(t+1) mu_it; the last is scratch */
    dioph_store weights;  /* scratch */
} dioph_gram;

void dioph_gram_free(dioph_gram *gram);

/* Of the first `length` entries of the first `count` vectors, which must be independent. */
DIOPH_MUST_CHECK dioph_status dioph_gram_build(dioph_context *ctx, dioph_gram *gram,
                                               const dioph_store *basis, size_t count,
                                               size_t length);

static inline mpz_srcptr dioph_gram_vector(const dioph_gram *gram, size_t t)
{
    return dioph_store_mpz(&gram->vectors, t);
}

static inline mpz_srcptr dioph_gram_volume(const dioph_gram *gram, size_t t)
{
    return dioph_store_mpz(&gram->volumes, 0) + t;
}

/* out = points[i] . vector, over the gram's length. */
void dioph_gram_dot(const dioph_gram *gram, mpz_ptr out, const dioph_store *points, size_t i,
                    mpz_srcptr vector);

/* The projection of points[i] orthogonal to the whole basis, which must not have changed. */
void dioph_gram_project(dioph_gram *gram, mpz_ptr out, const dioph_store *points, size_t i);

/* A point's projection orthogonal to t vectors, from that orthogonal to t + 1 and its dot product
 * with Gram-Schmidt vector t. */
void dioph_gram_lift(const dioph_gram *gram, mpz_ptr out, mpz_srcptr projection, size_t t,
                     mpz_srcptr product);

/* x / y / 2^shift within 2^-50 of itself, unless it overflows or underflows; and log(x / y). */
double dioph_ratio(mpz_srcptr x, mpz_srcptr y, long shift);
double dioph_log_ratio(mpz_srcptr x, mpz_srcptr y);

#endif
