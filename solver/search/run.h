/* Tasks shared among threads, with what they find gathered in the order of the tasks. */
#ifndef DIOPH_SOLVER_SEARCH_RUN_H
#define DIOPH_SOLVER_SEARCH_RUN_H

#include "solver/core/matrix.h"
#include "solver/search/plan.h"

typedef struct dioph_findings {
    mpz_t count;           /* for FIRST and SHORTEST, 1 if there is a solution */
    dioph_matrix solution; /* of those goals; for ALL, the last that the callback was given */
    dioph_solution_fn found;
    void *data;
} dioph_findings;

DIOPH_MUST_CHECK dioph_status dioph_findings_set(dioph_findings *findings,
                                                 const dioph_store *solution);

/* Adds what tasks first..end-1 find, even if a failure cuts them short. For FIRST and SHORTEST, a
 * solution replaces an earlier one only if it is shorter. A tree that stopped at a guess has no
 * tasks, and gives that. */
DIOPH_MUST_CHECK dioph_status dioph_run_tasks(dioph_context *ctx, dioph_findings *findings,
                                              const dioph_plan *plan, dioph_goal goal, size_t first,
                                              size_t end);

#endif
