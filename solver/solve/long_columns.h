/* The modular engine takes the first independent columns as its pivots, and one long entry among
 * them lengthens the whole answer. In a free column it lengthens one vector. */
#ifndef DIOPH_SOLVER_SOLVE_LONG_COLUMNS_H
#define DIOPH_SOLVER_SOLVE_LONG_COLUMNS_H

#include "solver/core/engine.h"

enum { DIOPH_LONG_COLUMN_BITS = 128 }; /* no shorter column is moved */

/* The modular engine, with the columns that are much longer than the rest moved to the end. */
dioph_engine dioph_solve_long_columns_last;

#endif
