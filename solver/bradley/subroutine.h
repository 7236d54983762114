/* The steps that Bradley's algorithms share. Each works on the entries in `row` of the tableau's
 * columns first..end-1, and overwrites its spare store and scalars. */
#ifndef DIOPH_SOLVER_BRADLEY_SUBROUTINE_H
#define DIOPH_SOLVER_BRADLEY_SUBROUTINE_H

#include "solver/tableau/tableau.h"

/* The vectors of the spare store after dioph_bradley_multipliers, indexed by column. */
enum { DIOPH_BRADLEY_MULTIPLIERS, DIOPH_BRADLEY_GCDS };

/* The paper's EA with minimal multipliers. Entry j of the gcds is that of the columns up to j. */
DIOPH_MUST_CHECK dioph_status dioph_bradley_multipliers(dioph_tableau *t, size_t first, size_t end,
                                                        size_t row);

/* Subroutine-row, new or classical as the flags say: column `first` gets the positive gcd of the
 * entries. *found is false, and nothing changes, when they are all zero. */
DIOPH_MUST_CHECK dioph_status dioph_bradley_gather(dioph_tableau *t, bool *found, size_t first,
                                                   size_t end, size_t row);

/* Clears the other entries with column `first`, whose own entry divides them. */
DIOPH_MUST_CHECK dioph_status dioph_bradley_clear(dioph_tableau *t, size_t first, size_t end,
                                                  size_t row);

/* Part I of algorithm H on the first `rows` rows: the first *rank columns come into echelon form
 * with positive pivots, and the others become zero in those rows. */
DIOPH_MUST_CHECK dioph_status dioph_bradley_triangulate(dioph_tableau *t, size_t *rank,
                                                        size_t rows);

/* The row of the pivot of one of those first columns. */
size_t dioph_bradley_pivot_row(const dioph_tableau *t, size_t column);

#endif
