/* All integer solutions of A x = b. */
#ifndef DIOPH_SOLVE_H
#define DIOPH_SOLVE_H

#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Solves the m x n system, of any shape and rank. `b` is a vector of m entries, or NULL for zero.
 * A solvable system gives PARTICULAR (1 x n) and KERNEL (n - rank rows): the solutions are exactly
 * PARTICULAR plus the integer combinations of KERNEL's rows. KERNEL may be held sparse.
 *
 * Flags: DIOPH_REDUCE or DIOPH_CANONICAL (not both). DIOPH_RATIONAL adds DENOMINATOR, by which
 * PARTICULAR is divided. DIOPH_CERTIFICATE gives an unsolvable system CERTIFICATE and DENOMINATOR.
 */
DIOPH_API dioph_status dioph_solve(dioph_context *ctx, dioph_result *result, const dioph_matrix *a,
                                   const dioph_matrix *b);

/* The same from int64 arrays: `a` holds m rows of n entries, `b` holds m or is NULL. */
DIOPH_API dioph_status dioph_solve_i64(dioph_context *ctx, dioph_result *result, size_t m, size_t n,
                                       const int64_t *a, const int64_t *b);

/* dioph_solve with b = 0: the rank and KERNEL. */
DIOPH_API dioph_status dioph_kernel(dioph_context *ctx, dioph_result *result,
                                    const dioph_matrix *a);

/* Solves a[i] x = b[i] into results[i], whole systems across the context's threads. Each answer is
 * that of dioph_solve, but small systems of one shape that follow one another share vectors, and
 * are solved faster. `b`, or any b[i], may be NULL; no input is a part of a result. The time limit
 * covers the whole batch. Returns the status of the first system that failed; dioph_result_status
 * tells which have answers. */
DIOPH_API dioph_status dioph_solve_batch(dioph_context *ctx, dioph_result *const *results,
                                         size_t count, const dioph_matrix *const *a,
                                         const dioph_matrix *const *b);

/* The same for systems of one shape: `a` is count x m x n, `b` is count x m or NULL. */
DIOPH_API dioph_status dioph_solve_batch_i64(dioph_context *ctx, dioph_result *const *results,
                                             size_t count, size_t m, size_t n, const int64_t *a,
                                             const int64_t *b);

#ifdef __cplusplus
}
#endif

#endif
