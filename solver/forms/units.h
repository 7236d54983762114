/* Sparse elimination with pivots of 1 and -1. It is unimodular and needs no division, and often
 * leaves only a small dense core for the general algorithms. */
#ifndef DIOPH_SOLVER_FORMS_UNITS_H
#define DIOPH_SOLVER_FORMS_UNITS_H

#include "solver/core/rows.h"

/* Row `target` loses `factor` times row `source`. */
typedef struct dioph_row_step {
    size_t target, source;
    int64_t factor;
} dioph_row_step;

enum {
    DIOPH_UNITS_LEADING = 1, /* a pivot must lead its row, as in a Hermite form */
    DIOPH_UNITS_STEPS = 2    /* keep the steps */
};

/* All zero bytes make a valid empty one. After the steps, each pivot's column is zero in the rows
 * that follow it in `rows`. Rows keep their numbers. */
typedef struct dioph_units {
    size_t pivots;
    size_t *rows; /* all m: those of the pivots, those of the core, and then the zero rows */
    size_t *cols; /* those of the pivots, and then those of the core, ascending */
    dioph_store core;
    dioph_row_step *steps;
    size_t step_count;
    struct dioph_units_state *state;
} dioph_units;

void dioph_units_free(dioph_units *units);

/* Whether at most a quarter of the entries are nonzero. */
bool dioph_mostly_zero(const dioph_matrix *a);

/* Takes pivots while entries stay small. Unless `a` is mostly zero, it takes only those that are
 * alone in their column, or their row. `units` is empty, and borrows `a`. */
DIOPH_MUST_CHECK dioph_status dioph_eliminate_units(dioph_context *ctx, dioph_units *units,
                                                    const dioph_matrix *a, unsigned flags);

/* Writes a row, as it is after the steps, to row `to` of `out`, which is zero. */
DIOPH_MUST_CHECK dioph_status dioph_units_row(dioph_arith *arith, dioph_store *out, size_t to,
                                              const dioph_units *units, size_t row);

#endif
