/* The choice of engine. It looks at the input alone: never at the threads, the ISA or the clock. */
#ifndef DIOPH_SOLVER_SOLVE_AUTO_H
#define DIOPH_SOLVER_SOLVE_AUTO_H

#include "solver/core/engine.h"
#include "solver/core/result.h"

/* Runs MGRA if it promises to be the fastest, and sets *finished unless growth sets in. */
DIOPH_MUST_CHECK dioph_status dioph_auto_try_mgra(dioph_context *ctx, dioph_solution *out,
                                                  bool *finished, const dioph_store *a,
                                                  const dioph_store *b);

/* The same for the sparse method, which fills a result that has been entered. */
DIOPH_MUST_CHECK dioph_status dioph_auto_try_sparse(dioph_context *ctx, dioph_result *result,
                                                    bool *finished, const dioph_matrix *a,
                                                    const dioph_store *b);

#endif
