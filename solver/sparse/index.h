/* For each row that is still wanted, the columns that may be nonzero there. A list can hold stale
 * and repeated columns, which its reader unlinks. All zero bytes make a valid empty index. */
#ifndef DIOPH_SOLVER_SPARSE_INDEX_H
#define DIOPH_SOLVER_SPARSE_INDEX_H

#include "solver/sparse/columns.h"

#define DIOPH_NO_LINK SIZE_MAX

typedef struct dioph_link {
    size_t column, next;
} dioph_link;

typedef struct dioph_row_list {
    size_t first;  /* a link */
    size_t wanted; /* how many more times the row will be read */
} dioph_row_list;

typedef struct dioph_row_index {
    dioph_buffer lists, links; /* of dioph_row_list and dioph_link */
    size_t link_count;
} dioph_row_index;

void dioph_row_index_free(dioph_row_index *index);

/* Gives `count` lists, none of them wanted yet, or NULL when memory is short. */
dioph_row_list *dioph_row_index_start(dioph_row_index *index, size_t count);

/* Fills the wanted lists afresh. There are as many rows as columns. */
DIOPH_MUST_CHECK dioph_status dioph_row_index_build(dioph_row_index *index, const dioph_columns *c);

/* Records the rows that column j gained in the last subtraction. */
DIOPH_MUST_CHECK dioph_status dioph_row_index_update(dioph_row_index *index, const dioph_columns *c,
                                                     size_t j);

#endif
