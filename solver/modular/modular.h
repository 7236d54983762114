/* Exact dense linear algebra by residues, for other algorithms to build on. Every result is
 * certain, and its digits depend on the input alone. Matrices are stores of rows, of any width;
 * outputs differ from inputs and arrive with old contents, for reuse. */
#ifndef DIOPH_SOLVER_MODULAR_MODULAR_H
#define DIOPH_SOLVER_MODULAR_MODULAR_H

#include "solver/core/context.h"

/* Where a nonsingular submatrix lies. All zero bytes make a valid empty profile. */
typedef struct dioph_profile {
    size_t rank;
    size_t *rows; /* all m: the `rank` independent ones ascending, then the others ascending */
    size_t *cols; /* all n, likewise */
    dioph_buffer memory;
} dioph_profile;

static inline void dioph_profile_free(dioph_profile *profile)
{
    dioph_buffer_free(&profile->memory);
}

/* The true rank. The columns are the pivots of the echelon form over the rationals. The rows are
 * independent, but need not be the first such: for those, take the columns of the transpose. */
DIOPH_MUST_CHECK dioph_status dioph_rank_profile(dioph_context *ctx, dioph_profile *profile,
                                                 const dioph_store *a);

/* The same, and the reduced echelon form: its row i has 1 in column cols[i], and
 * x[i][j] / denominator in column cols[rank + j]. The denominator is positive and divides the
 * determinant of the profile's submatrix, but need not be the least. */
DIOPH_MUST_CHECK dioph_status dioph_echelon(dioph_context *ctx, dioph_profile *profile,
                                            mpz_ptr denominator, dioph_store *x,
                                            const dioph_store *a);

/* The engine's primes descend from DIOPH_PRIME_LIMIT; dioph_prime_below gives the next. */
enum { DIOPH_PRIME_LIMIT = (1 << 24) - 16 };
uint32_t dioph_prime_below(uint32_t n);

/* The first independent rows and columns modulo any prime below DIOPH_PRIME_LIMIT. Their submatrix
 * is nonsingular over the integers too, so the rank is a lower bound on the true one. `x` is NULL,
 * or receives the reduced echelon form as above, with entries in [0, prime). */
DIOPH_MUST_CHECK dioph_status dioph_echelon_mod(dioph_context *ctx, dioph_profile *profile,
                                                dioph_store *x, const dioph_store *a,
                                                uint32_t prime);

/* `a` is square. */
DIOPH_MUST_CHECK dioph_status dioph_determinant(dioph_context *ctx, mpz_ptr det,
                                                const dioph_store *a);

/* det = det B and X = adj(B) R, so that B X = det R. B is n x n; R and X are n x k, one right side
 * in each column. X may be NULL, and then R too. A singular B gives DIOPH_ERR_SINGULAR, with no
 * message recorded. */
DIOPH_MUST_CHECK dioph_status dioph_adjugate_solve(dioph_context *ctx, mpz_ptr det, dioph_store *x,
                                                   const dioph_store *b, const dioph_store *r);

/* The same with the least positive denominator: B X = denominator R. Few right sides are lifted
 * p-adically, which is much faster than the determinant. */
DIOPH_MUST_CHECK dioph_status dioph_rational_solve(dioph_context *ctx, mpz_ptr denominator,
                                                   dioph_store *x, const dioph_store *b,
                                                   const dioph_store *r);

/* The same, but sooner if B^-1 R is below 2^bits and its denominator below 2^20. For 0 bits there
 * is no guess. */
DIOPH_MUST_CHECK dioph_status dioph_short_solve(dioph_context *ctx, mpz_ptr denominator,
                                                dioph_store *x, const dioph_store *b,
                                                const dioph_store *r, size_t bits);

/* The k x k Hermite basis of {y : W y = 0 mod d}, for d > 0 and any number of rows W of length k.
 * It is lower triangular: vector j ends in a positive entry h[j] at index j, and later vectors have
 * entries in [0, h[j]) there. Reverse W's columns to get the upper triangular form. */
DIOPH_MUST_CHECK dioph_status dioph_congruence_lattice(dioph_context *ctx, dioph_store *basis,
                                                       const dioph_store *w, mpz_srcptr d);

#endif
