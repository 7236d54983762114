/* A row of long integers times a matrix of shorter ones, as products of their digits. */
#ifndef DIOPH_SOLVER_MODULAR_LONG_ROW_H
#define DIOPH_SOLVER_MODULAR_LONG_ROW_H

#include "solver/modular/system.h"

/* The matrix is system->left, whose rows are alike in depth. Entry k of the one row of `u` meets
 * its row rows[k], and the other rows count as zero. Entry j of `out` comes from its column
 * cols[j], and those ascend. A null list stands for 0, 1, 2 and so on. */
typedef struct dioph_long_row {
    dioph_submatrix u;
    const size_t *rows, *cols;
    size_t height, count; /* of the matrix, and of `out` */
} dioph_long_row;

/* Uses system->right and system->steps. */
DIOPH_MUST_CHECK dioph_status dioph_multiply_long_row(dioph_context *ctx, mpz_ptr out,
                                                      dioph_system *system,
                                                      const dioph_long_row *request);

#endif
