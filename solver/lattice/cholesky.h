/* The Cholesky factor L of an exact Gram matrix G, in fixed point of any precision.
 *
 * Entries are integers, scaled by 2^precision. Sums are exact, and only each final quotient or root
 * is rounded, so |4^precision G - L L^T| is at most twice the largest entry of L, entry by entry.
 */
#ifndef DIOPH_SOLVER_LATTICE_CHOLESKY_H
#define DIOPH_SOLVER_LATTICE_CHOLESKY_H

#include "solver/lattice/span.h"

typedef struct dioph_cholesky {
    dioph_store factor; /* a row for each basis vector, and one more for a target */
    size_t precision;
    mpz_t rest, left, right; /* scratch */
} dioph_cholesky;

/* Room for this basis, and a first precision. Whatever this returns, dioph_cholesky_clear follows.
 */
DIOPH_MUST_CHECK dioph_status dioph_cholesky_init(dioph_context *ctx, dioph_cholesky *cholesky,
                                                  dioph_span basis);
void dioph_cholesky_clear(dioph_cholesky *cholesky);

static inline mpz_ptr dioph_cholesky_row(const dioph_cholesky *cholesky, size_t i)
{
    return dioph_store_mpz(&cholesky->factor, i);
}

/* Row basis.count, left of its diagonal, for vector i of `vectors`. The earlier rows are ready. */
void dioph_cholesky_project(dioph_cholesky *cholesky, dioph_span basis, dioph_span vectors,
                            size_t i);

/* `rest` becomes the square of the diagonal entry of row k, once the others are ready. */
void dioph_cholesky_rest(dioph_cholesky *cholesky, dioph_span basis, size_t k);

/* Sets the diagonal entry of row k from `rest`, and tells whether it is positive. */
bool dioph_cholesky_close(dioph_cholesky *cholesky, size_t k);

/* All rows. *positive is false if the basis is dependent or the precision too low. */
DIOPH_MUST_CHECK dioph_status dioph_cholesky_factor(dioph_context *ctx, dioph_cholesky *cholesky,
                                                    bool *positive, dioph_span basis);

typedef enum dioph_truth { DIOPH_FALSE, DIOPH_UNDECIDED, DIOPH_TRUE } dioph_truth;

/* For a complete factor of `count` rows: a z such that the true factor is L F, with F triangular
 * and |F - I| <= 2^-z in the Frobenius norm. It holds if z >= 2. Overwrites the target's row. */
long dioph_cholesky_accuracy(dioph_cholesky *cholesky, size_t count);

/* What that accuracy proves: that the basis is reduced, or the target that was projected last. */
dioph_truth dioph_cholesky_basis_reduced(dioph_cholesky *cholesky, size_t count, long accuracy,
                                         double delta);
dioph_truth dioph_cholesky_target_reduced(dioph_cholesky *cholesky, size_t count, long accuracy);

/* delta 2^DIOPH_DELTA_BITS, which is an integer for every double in [1/4, 1). */
enum { DIOPH_DELTA_BITS = 60 };

static inline unsigned long dioph_scaled_delta(double delta)
{
    return (unsigned long)(delta * (double)(1UL << DIOPH_DELTA_BITS));
}

#endif
