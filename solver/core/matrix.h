/* The inside of a public matrix. */
#ifndef DIOPH_SOLVER_CORE_MATRIX_H
#define DIOPH_SOLVER_CORE_MATRIX_H

#include "solver/core/context.h"

#include <dioph/matrix.h>

/* All zero bytes make a valid 0 x 0 matrix.
 *
 * Dense: `store` holds one vector per row, and gives the shape.
 * Sparse: compressed rows. Row i has the nonzero entries row_start[i]..row_start[i + 1] - 1 of the
 * one vector of `store`, in the ascending columns that `columns` lists. */
struct dioph_matrix {
    dioph_store store;
    bool sparse;
    size_t sparse_rows, sparse_cols;
    dioph_buffer row_start, columns; /* of size_t */
};

/* Frees the contents of a matrix that lives inside something else. */
void dioph_matrix_release(dioph_matrix *matrix);

/* Any entry, as dioph_store_view gives it. */
mpz_srcptr dioph_matrix_view(dioph_view *view, const dioph_matrix *matrix, size_t row, size_t col);

/* For a sparse matrix: its rows as a store, and a copy or transpose (`out` may be `matrix`). */
DIOPH_MUST_CHECK dioph_status dioph_sparse_expand(dioph_store *out, const dioph_matrix *matrix);
DIOPH_MUST_CHECK dioph_status dioph_sparse_copy(dioph_matrix *out, const dioph_matrix *matrix,
                                                bool transpose);

/* Turns a sparse matrix dense, within the memory limit. */
DIOPH_MUST_CHECK dioph_status dioph_matrix_make_dense(const dioph_arith *arith,
                                                      dioph_matrix *matrix);

/* Points *rows at the rows of `matrix`: its own store, or `scratch` filled from a sparse one. */
DIOPH_MUST_CHECK dioph_status dioph_matrix_dense(const dioph_arith *arith, const dioph_store **rows,
                                                 dioph_store *scratch, const dioph_matrix *matrix);

/* Points *vector at a store of one vector: that of `matrix`, or `scratch`. `matrix` is a row or a
 * column of `length` entries, or NULL for zero; any other shape fails with a message about `name`.
 */
DIOPH_MUST_CHECK dioph_status dioph_matrix_vector(dioph_context *ctx, const dioph_store **vector,
                                                  dioph_store *scratch, const dioph_matrix *matrix,
                                                  size_t length, const char *name);

/* The same, always into `out`. */
DIOPH_MUST_CHECK dioph_status dioph_matrix_copy_vector(dioph_context *ctx, dioph_store *out,
                                                       const dioph_matrix *matrix, size_t length,
                                                       const char *name);

#endif
