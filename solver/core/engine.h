/* What a method for A x = b takes and gives. */
#ifndef DIOPH_SOLVER_CORE_ENGINE_H
#define DIOPH_SOLVER_CORE_ENGINE_H

#include "solver/core/context.h"

/* All zero bytes make a valid empty solution. The stores arrive with old contents, for reuse. */
typedef struct dioph_solution {
    bool solvable; /* when false, the other fields are unspecified */
    size_t rank;
    dioph_store particular; /* one vector of length n */
    dioph_store kernel;     /* n - rank vectors of length n: a basis of the whole integer kernel */
} dioph_solution;

static inline void dioph_solution_free(dioph_solution *solution)
{
    dioph_store_free(&solution->particular);
    dioph_store_free(&solution->kernel);
}

/* `a` holds the m rows, of length n, and `b` one vector of length m; m and n may be 0, and either
 * store may have any width. An engine reads neither options.method nor the REDUCE, CANONICAL,
 * CERTIFICATE and RATIONAL flags, so that any algorithm can call it. */
typedef dioph_status dioph_engine(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                  const dioph_store *b);

/* Any basis in polynomial time, for a caller that will reduce it: MGRA's where that is cheap, since
 * its vectors are the shorter. The digits depend on the input alone. */
dioph_engine dioph_auto_solve;

#endif
