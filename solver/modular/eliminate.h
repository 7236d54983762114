/* Gauss-Jordan elimination modulo one prime, as a recursion of matrix products. */
#ifndef DIOPH_SOLVER_MODULAR_ELIMINATE_H
#define DIOPH_SOLVER_MODULAR_ELIMINATE_H

#include "solver/modular/scratch.h"

/* A matrix [A | R] in the thread's scratch. R starts on a multiple of DIOPH_LANES, after columns of
 * zeros. Elimination moves rows, and columns of A, so that the pivots are on the diagonal; the
 * columns from `rank` on then hold the reduced echelon form, and those before it are unspecified.
 */
typedef struct dioph_elimination {
    double *entries;
    size_t rows, cols, stride;
    size_t right, end; /* the columns of R */
    bool triangular;   /* R is lower triangular, and the rows are independent */
    dioph_modulus modulus;
    size_t rank;
    size_t *row_order, *col_order; /* where each row and column came from */
    bool reordered;                /* whether any column has moved */
    double determinant;            /* of A, if it is square and the rank is full */
} dioph_elimination;

/* Room for the matrix, with its entries unspecified. */
DIOPH_MUST_CHECK dioph_status dioph_elimination_start(dioph_context *ctx, dioph_elimination *matrix,
                                                      size_t rows, size_t cols, size_t sides,
                                                      uint32_t prime);

/* Takes pivots from the first `pivot_rows` rows, each row in turn giving its first nonzero entry
 * in A, and clears their columns in all rows. */
DIOPH_MUST_CHECK dioph_status dioph_eliminate(dioph_context *ctx, dioph_elimination *matrix,
                                              size_t pivot_rows);

static inline double *dioph_elimination_row(const dioph_elimination *matrix, size_t row)
{
    return matrix->entries + row * matrix->stride;
}

#endif
