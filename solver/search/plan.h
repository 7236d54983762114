/* A tree cut into tasks, whose number and order depend on the tree alone. */
#ifndef DIOPH_SOLVER_SEARCH_PLAN_H
#define DIOPH_SOLVER_SEARCH_PLAN_H

#include "solver/search/rounded.h"

/* The children first..end-1 of a node, with all below them. */
typedef struct dioph_subtrees {
    size_t level;
    size_t ranks; /* where the ranks that lead from the root to the node start in the plan */
    uint64_t first, end;
    double room; /* that the first of them has left, at most */
} dioph_subtrees;

/* Task k walks piece k % piece_count in pass k / piece_count. The last pass is complete. Those
 * before it, if any, try the nodes near the centre, where one solution is found soonest. */
typedef struct dioph_plan {
    dioph_tree tree;
    dioph_rounded rounded;
    dioph_buffer pieces, ranks; /* of dioph_subtrees and uint64_t */
    size_t piece_count, rank_count, passes;
    double grain; /* the fewest nodes worth a piece; tests lower it */
} dioph_plan;

void dioph_plan_init(dioph_plan *plan);
void dioph_plan_clear(dioph_plan *plan);

/* Builds the tree, which has its box and shape, and cuts it for finding one solution or all. */
DIOPH_MUST_CHECK dioph_status dioph_plan_build(dioph_context *ctx, dioph_plan *plan, bool one);

static inline size_t dioph_plan_tasks(const dioph_plan *plan)
{
    return plan->piece_count * plan->passes;
}

/* The share of the root's room that a node of this level may have used in this pass; infinite in
 * the last. */
double dioph_plan_limit(const dioph_plan *plan, size_t pass, size_t level);

/* A hash of the basis and the tasks. */
uint64_t dioph_plan_fingerprint(const dioph_plan *plan);

#endif
