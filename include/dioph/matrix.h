/* Exact integer matrices, dense or sparse, with entries of any size. */
#ifndef DIOPH_MATRIX_H
#define DIOPH_MATRIX_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Entries are held in the narrowest width that has fitted them all, and memory is kept for reuse.
 * Indices start at 0. A vector is a matrix of one row or one column. Threads may share a matrix
 * that none of them changes. A failed change leaves the matrix as it was. */
typedef struct dioph_matrix dioph_matrix;

/* A dense zero matrix, or NULL when memory is short. */
DIOPH_API dioph_matrix *dioph_matrix_new(size_t rows, size_t cols);
DIOPH_API void dioph_matrix_free(dioph_matrix *matrix);

DIOPH_API size_t dioph_matrix_rows(const dioph_matrix *matrix);
DIOPH_API size_t dioph_matrix_cols(const dioph_matrix *matrix);

/* Makes it a dense zero matrix of this shape. */
DIOPH_API dioph_status dioph_matrix_reset(dioph_matrix *matrix, size_t rows, size_t cols);

/* `out` may be `matrix`. Sparse stays sparse. */
DIOPH_API dioph_status dioph_matrix_copy(dioph_matrix *out, const dioph_matrix *matrix);
DIOPH_API dioph_status dioph_matrix_transpose(dioph_matrix *out, const dioph_matrix *matrix);

/* Same shape and entries, however they are held. */
DIOPH_API bool dioph_matrix_equal(const dioph_matrix *a, const dioph_matrix *b);

/* The bit length of the largest magnitude; 0 for a zero matrix. */
DIOPH_API size_t dioph_matrix_max_bits(const dioph_matrix *matrix);

/* Whole matrices, row after row. `entries` may be NULL when there are none. Export gives
 * DIOPH_ERR_RANGE, with `out` unspecified, when an entry does not fit. */
DIOPH_API dioph_status dioph_matrix_import_i64(dioph_matrix *matrix, size_t rows, size_t cols,
                                               const int64_t *entries);
DIOPH_API dioph_status dioph_matrix_export_i64(int64_t *out, const dioph_matrix *matrix);

/* The row's entries in place, or NULL unless the matrix is dense and held in int64. Valid until
 * the matrix changes. */
DIOPH_API const int64_t *dioph_matrix_row_i64(const dioph_matrix *matrix, size_t row);

/* Single entries. Setting one turns a sparse matrix dense. */
DIOPH_API dioph_status dioph_matrix_set_i64(dioph_matrix *matrix, size_t row, size_t col,
                                            int64_t value);
DIOPH_API dioph_status dioph_matrix_get_i64(int64_t *out, const dioph_matrix *matrix, size_t row,
                                            size_t col);

/* `text` is an optional sign and decimal digits, and nothing else. */
DIOPH_API dioph_status dioph_matrix_set_str(dioph_matrix *matrix, size_t row, size_t col,
                                            const char *text);

/* Bytes that suffice for the entry's decimal string, its sign and terminator included. */
DIOPH_API size_t dioph_matrix_str_size(const dioph_matrix *matrix, size_t row, size_t col);

/* DIOPH_ERR_RANGE when `capacity` is below dioph_matrix_str_size. */
DIOPH_API dioph_status dioph_matrix_get_str(char *out, size_t capacity, const dioph_matrix *matrix,
                                            size_t row, size_t col);

/* Makes a sparse matrix from `count` triplets in any order: entry (row_of[k], col_of[k]) is entry
 * k of the dense vector `values`. Repeated positions add up. Memory is linear in rows + count. */
DIOPH_API dioph_status dioph_matrix_import_sparse(dioph_matrix *matrix, size_t rows, size_t cols,
                                                  size_t count, const size_t *row_of,
                                                  const size_t *col_of, const dioph_matrix *values);

DIOPH_API bool dioph_matrix_is_sparse(const dioph_matrix *matrix);

/* The first column at or after `col` where the row is nonzero, or the number of columns. This
 * walks a sparse matrix in time near its nonzeros. */
DIOPH_API size_t dioph_matrix_next_nonzero(const dioph_matrix *matrix, size_t row, size_t col);

#ifdef __cplusplus
}
#endif

#endif
