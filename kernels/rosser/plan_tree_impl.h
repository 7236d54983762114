/* The planner on a tournament tree. The includer defines TOP and KEY. */
#define NAME TOP
#define LESS(tree, a, b) ((a) < (b))
#define COLUMN(tree, key) ((size_t)(key) & ((tree)->leaves - 1))
#include "kernels/rosser/tree_impl.h"

#define QUOTIENT DIOPH_JOIN(quotient, TOP)
#define SINK(op) tape_##op
#define QUEUE DIOPH_JOIN(tree, NAME)
#define EXCHANGE(tree, size, key) ((void)(size), DIOPH_JOIN(tree_exchange, NAME)(tree, key))
#include "kernels/rosser/plan_impl.h"

static bool DIOPH_JOIN(plan, NAME)(dioph_plan *plan, const DIOPH_JOIN(dioph, TOP) * top)
{
    QUEUE tree;
    KEY *leaves = DIOPH_JOIN(tree_start, NAME)(&tree, plan->scratch, plan->shift);
    for (size_t j = 0; j < tree.leaves; j++)
        leaves[j] = j < plan->live ? DIOPH_JOIN(key, NAME)(top, j, plan->shift) : j;
    DIOPH_JOIN(tree_build, NAME)(&tree);
    /* A key leaves its column's name behind with value zero, so no other column's leaf is lost. */
    const KEY first = EXCHANGE(&tree, 0, COLUMN(&tree, tree.winner));
    const KEY second = EXCHANGE(&tree, 0, COLUMN(&tree, tree.winner));
    return DIOPH_JOIN(run, NAME)(plan, plan->tape, &tree, 0, first, second, top[plan->live]);
}

#undef COLUMN
#undef EXCHANGE
#undef KEY
#undef LESS
#undef NAME
#undef QUEUE
#undef QUOTIENT
#undef SINK
#undef TOP
