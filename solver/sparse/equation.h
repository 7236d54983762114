/* The general solution x = v + U y of the equations so far, with U sparse, and algorithm SDS, which
 * adds one equation to it. */
#ifndef DIOPH_SOLVER_SPARSE_EQUATION_H
#define DIOPH_SOLVER_SPARSE_EQUATION_H

#include "solver/sparse/index.h"
#include "solver/sparse/sparse.h"

typedef enum dioph_sparse_state {
    DIOPH_SPARSE_SOLVABLE,
    DIOPH_SPARSE_UNSOLVABLE,
    DIOPH_SPARSE_OVER_BUDGET
} dioph_sparse_state;

typedef struct dioph_sparse_system {
    dioph_context *ctx;
    const dioph_matrix *a;
    const dioph_store *b;
    dioph_sparse_budget budget; /* with no zeros */
    size_t input_bits, growth_bound;
    dioph_sparse_state state;
    size_t done, rank;      /* equations added, and independent ones */
    dioph_columns basis;    /* U; a column that has left it is zero */
    dioph_store particular; /* v */
    dioph_row_index index;  /* of U */
    /* The equation in hand: the top rows of the paper's C (zero between equations) and B. */
    dioph_store tops;
    mpz_t constant, quotient, scratch;
    dioph_buffer heap; /* of size_t: the columns whose top is not zero, sparsest first */
    size_t heap_count;
    dioph_buffer seen; /* of uint64_t: for each column, the last visit that met it */
    uint64_t visit;
} dioph_sparse_system;

/* Adds equation `row` and updates the state, if it involves at most `most` columns of U. */
DIOPH_MUST_CHECK dioph_status dioph_sparse_add_equation(dioph_sparse_system *s, bool *added,
                                                        size_t row, size_t most);

#endif
