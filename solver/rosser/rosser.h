/* Rosser's algorithm for one equation, and MGRA: algorithms 1 and 3 of Khorramizadeh and
 * Mahdavi-Amiri, "On solving linear Diophantine systems using generalized Rosser's algorithm". */
#ifndef DIOPH_SOLVER_ROSSER_ROSSER_H
#define DIOPH_SOLVER_ROSSER_ROSSER_H

#include "solver/core/engine.h"

#define DIOPH_NO_COLUMN SIZE_MAX

/* Runs algorithm 1 on the vectors 0..live-1 of `columns` (the paper's C without its top row) and
 * the vector `rhs` >= live (its B; DIOPH_NO_COLUMN for none). Vectors may have any length.
 *
 * `top` is one vector of more than `live` entries: the top row of C, then that of B (zero if there
 * is no B) at index `live`. On return top[live] is theta, which is zero exactly when the equation
 * is solvable, and top[live - 1] is the gcd; its other entries are unspecified. *steps is the
 * paper's t, and is 0, with nothing changed, exactly when the top row of C is zero.
 *
 * Two rules fix the digits where the paper leaves a choice. Of columns with equal tops, the later
 * one sorts first. Columns keep their places, except that at the end the one that holds the gcd
 * trades places with column live - 1. */
DIOPH_MUST_CHECK dioph_status dioph_rosser_row(dioph_context *ctx, uint64_t *steps,
                                               dioph_store *columns, size_t live, size_t rhs,
                                               dioph_store *top);

/* The paper's formula (2.2.3), for one row. */
static inline uint64_t dioph_mgra_multiplications(size_t n, size_t live, uint64_t steps)
{
    return (n + 1) * steps + n + n * live;
}

/* Work that is counted only once it is known to stand. */
typedef struct dioph_mgra_counts {
    uint64_t steps, column_operations, multiplications;
} dioph_mgra_counts;

static inline void dioph_count_row(dioph_mgra_counts *counts, size_t n, size_t live, uint64_t steps,
                                   uint64_t column_operations)
{
    counts->steps += steps;
    counts->column_operations += column_operations;
    counts->multiplications += dioph_mgra_multiplications(n, live, steps);
}

static inline void dioph_add_mgra_counts(dioph_context *ctx, const dioph_mgra_counts *counts)
{
    ctx->counters[DIOPH_COUNTER_ROSSER_STEPS] += counts->steps;
    ctx->counters[DIOPH_COUNTER_MULTIPLICATIONS] += counts->multiplications;
    ctx->arith.column_operations += counts->column_operations;
}

dioph_engine dioph_mgra_solve;

/* MGRA that gives up, leaving *finished false, at the first top row of more than `max_bits` >= 63
 * bits.
 */
DIOPH_MUST_CHECK dioph_status dioph_mgra_within(dioph_context *ctx, dioph_solution *out,
                                                bool *finished, const dioph_store *a,
                                                const dioph_store *b, size_t max_bits);

#endif
