/* Khorramizadeh, "Preserving sparsity for general solution of linear Diophantine systems". */
#ifndef DIOPH_SOLVER_SPARSE_SPARSE_H
#define DIOPH_SOLVER_SPARSE_SPARSE_H

#include "solver/core/result.h"

/* Algorithm SDSS on a dense or sparse `a`. Sets solvable, the rank, PARTICULAR (dense) and KERNEL
 * (sparse) of a result that has been entered. Its digits depend on the input alone. Where its
 * numbers grow exponentially it ends with DIOPH_ERR_LIMIT. */
DIOPH_MUST_CHECK dioph_status dioph_sparse_solve(dioph_context *ctx, dioph_result *result,
                                                 const dioph_matrix *a, const dioph_store *b);

/* Where an attempt gives up. Zero is no bound. */
typedef struct dioph_sparse_budget {
    size_t bits;     /* of a basis entry, or of an equation's value on a basis vector */
    size_t nonzeros; /* of the basis */
    uint64_t work;   /* entries read by column operations, at about 10 ns each */
    bool unthinned;  /* skips the pass of thin.h, which often takes longer than SDSS itself */
} dioph_sparse_budget;

/* The same within a budget. Past it the status is DIOPH_OK, *finished is false, and the result is
 * untouched. Whether that happens depends on the input alone. */
DIOPH_MUST_CHECK dioph_status dioph_sparse_attempt(dioph_context *ctx, dioph_result *result,
                                                   bool *finished, const dioph_matrix *a,
                                                   const dioph_store *b,
                                                   dioph_sparse_budget budget);

#endif
