/* The choice of engine. It looks at the input alone: never at the threads, the ISA or the clock. */
#ifndef DIOPH_SOLVER_SOLVE_AUTO_H
#define DIOPH_SOLVER_SOLVE_AUTO_H

#include "solver/core/engine.h"
#include "solver/core/result.h"

/* Any basis, or under DIOPH_CANONICAL the canonical one if *used is then the modular method. */
DIOPH_MUST_CHECK dioph_status dioph_auto_dense(dioph_context *ctx, dioph_solution *out,
                                               dioph_method *used, const dioph_store *a,
                                               const dioph_store *b);

/* Whether that starts with the minors in words, or with MGRA, on every int64 system of this shape
 * whose A has `bits` bits. */
bool dioph_auto_starts_in_words(size_t m, size_t n, size_t bits);
bool dioph_auto_starts_with_mgra(size_t m, size_t n, size_t bits);

/* Runs the sparse method if it promises to be the fastest, on a result that has been entered, and
 * sets *finished unless it passes its budget. */
DIOPH_MUST_CHECK dioph_status dioph_auto_try_sparse(dioph_context *ctx, dioph_result *result,
                                                    bool *finished, const dioph_matrix *a,
                                                    const dioph_store *b);

#endif
