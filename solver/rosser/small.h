/* The rows of a small system on the int64 kernels directly. At a few dozen steps a row, the general
 * path's care for widths, slabs and threads would cost as much as the steps. */
#ifndef DIOPH_SOLVER_ROSSER_SMALL_H
#define DIOPH_SOLVER_ROSSER_SMALL_H

#include "solver/core/context.h"

/* The paper's formula (2.2.3), for one row. */
static inline uint64_t dioph_mgra_multiplications(size_t n, size_t live, uint64_t steps)
{
    return (n + 1) * steps + n + n * live;
}

/* Takes MGRA from its starting `columns` through the leading rows, and counts them in *done. It
 * stops before a row that is dependent, has no solution or might overflow; columns may then have
 * changed sign, which changes no digit of what follows. */
DIOPH_MUST_CHECK dioph_status dioph_mgra_small_rows(dioph_context *ctx, size_t *done,
                                                    dioph_store *columns, dioph_buffer *scratch,
                                                    const dioph_store *a, const dioph_store *b);

#endif
