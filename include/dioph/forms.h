/* Hermite and Smith normal forms, for any shape and rank. */
#ifndef DIOPH_FORMS_H
#define DIOPH_FORMS_H

#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The row Hermite form H = U A of the m x n matrix: the rank, and MATRIX (m x n). Pivots are
 * positive, entries above a pivot lie in [0, pivot), and zero rows come last.
 *
 * Flags: DIOPH_TRANSFORM adds the unimodular U as LEFT (m x m), and DIOPH_REDUCE makes it small
 * where A leaves a choice. DIOPH_BRADLEY_SIGNS puts the entries above a pivot in (-pivot, 0].
 * DIOPH_COLUMNS gives H = A U, the transpose of the row form of A's transpose, with U as RIGHT
 * (n x n). Methods: auto, modular and bradley. */
DIOPH_API dioph_status dioph_hnf(dioph_context *ctx, dioph_result *result, const dioph_matrix *a);

/* The Smith form D = U A V: the rank, and MATRIX (1 x rank), the nonzero entries of D's diagonal.
 * They are positive, and each divides the next.
 *
 * Flags: DIOPH_TRANSFORM adds the unimodular U as LEFT (m x m) and V as RIGHT (n x n), and
 * DIOPH_REDUCE makes them small. Methods: auto, modular and bradley. */
DIOPH_API dioph_status dioph_snf(dioph_context *ctx, dioph_result *result, const dioph_matrix *a);

#ifdef __cplusplus
}
#endif

#endif
