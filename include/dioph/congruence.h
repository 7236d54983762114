/* Systems of linear congruences. */
#ifndef DIOPH_CONGRUENCE_H
#define DIOPH_CONGRUENCE_H

#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* All integer x for which row i of A x = b holds modulo moduli[i]. `moduli` is a vector of m
 * entries, none negative; 0 makes a plain equation, and NULL makes all rows so. `b` is as in
 * dioph_solve.
 *
 * A solvable system gives PARTICULAR (1 x n) and KERNEL, a basis of the lattice of solutions for
 * b = 0. It has n - rank rows, where the rank is that of the plain equations alone.
 *
 * The method, DIOPH_REDUCE and DIOPH_CANONICAL act as in dioph_solve. DIOPH_CERTIFICATE gives an
 * unsolvable system a y with y A and every y[i] moduli[i] integral, and y b not. DIOPH_RATIONAL is
 * refused with DIOPH_ERR_ARGUMENT. */
DIOPH_API dioph_status dioph_solve_mod(dioph_context *ctx, dioph_result *result,
                                       const dioph_matrix *a, const dioph_matrix *b,
                                       const dioph_matrix *moduli);

#ifdef __cplusplus
}
#endif

#endif
