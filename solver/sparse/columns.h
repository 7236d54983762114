/* Sparse vectors of exact integers that lie in one widening store. Memory stays within a constant
 * factor of their nonzeros plus their number. All zero bytes make a valid empty set. */
#ifndef DIOPH_SOLVER_SPARSE_COLUMNS_H
#define DIOPH_SOLVER_SPARSE_COLUMNS_H

#include "fallback/store_ops.h"

/* Entry k of a pool is values[0][k], in row rows[k]. */
typedef struct dioph_pool {
    dioph_store values;
    dioph_buffer rows; /* of size_t */
} dioph_pool;

/* A column's entries in the pool, by ascending row. None is zero. */
typedef struct dioph_extent {
    size_t start, length;
} dioph_extent;

typedef struct dioph_columns {
    dioph_arith *arith;
    size_t count, nonzeros;
    size_t bits;          /* of the largest magnitude so far */
    uint64_t work;        /* entries read by subtractions */
    dioph_buffer extents; /* of dioph_extent */
    /* A changed column is written afresh at `used`; a full pool is compacted into the spare. */
    dioph_pool pool, spare;
    size_t used;
    dioph_buffer gained; /* of size_t: the rows that the last subtraction filled in */
    size_t gained_count;
} dioph_columns;

void dioph_columns_free(dioph_columns *c);

/* The columns of the n x n identity. */
DIOPH_MUST_CHECK dioph_status dioph_columns_identity(dioph_columns *c, dioph_arith *arith,
                                                     size_t n);

static inline dioph_extent dioph_column(const dioph_columns *c, size_t j)
{
    return ((const dioph_extent *)c->extents.data)[j];
}

/* The rows of column j. Valid until the next subtraction. */
static inline const size_t *dioph_column_rows(const dioph_columns *c, size_t j)
{
    return (const size_t *)c->pool.rows.data + dioph_column(c, j).start;
}

/* Nonzero number k of column j. */
static inline mpz_srcptr dioph_column_value(dioph_view *view, const dioph_columns *c, size_t j,
                                            size_t k)
{
    return dioph_store_view(view, &c->pool.values, 0, dioph_column(c, j).start + k);
}

/* The entry in this row, or NULL for zero. */
mpz_srcptr dioph_column_find(dioph_view *view, const dioph_columns *c, size_t j, size_t row);

void dioph_column_negate(dioph_columns *c, size_t j);
void dioph_column_drop(dioph_columns *c, size_t j); /* makes it zero */

/* Column `target` loses q times another column; q is not zero. */
DIOPH_MUST_CHECK dioph_status dioph_column_submul(dioph_columns *c, size_t target, size_t source,
                                                  mpz_srcptr q);

/* A row or a column, with its number of nonzeros. */
typedef struct dioph_counted {
    size_t nonzeros, index;
} dioph_counted;

/* Equal counts go by index. */
void dioph_sort_sparsest_first(dioph_counted *items, size_t count);

#endif
