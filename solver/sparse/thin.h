/* A last pass that the paper does not have. SDSS leaves each basis vector with the fill of every
 * pivot that it met, and vectors that met the same pivots can cancel that fill in one another. */
#ifndef DIOPH_SOLVER_SPARSE_THIN_H
#define DIOPH_SOLVER_SPARSE_THIN_H

#include "solver/core/context.h"
#include "solver/sparse/columns.h"

/* A local search for fewer nonzeros, by adding one column to another or subtracting it. No column
 * gains nonzeros, and columns of units stay so among themselves. The effort is at most a constant
 * plus a multiple of the nonzeros. */
DIOPH_MUST_CHECK dioph_status dioph_thin_columns(dioph_context *ctx, dioph_columns *c);

#endif
