/* One thread's walk through the tasks of a plan: exact at the top, in batches of floats below. */
#ifndef DIOPH_SOLVER_SEARCH_WALK_H
#define DIOPH_SOLVER_SEARCH_WALK_H

#include "solver/search/line.h"
#include "solver/search/plan.h"

typedef struct dioph_walker dioph_walker;

/* Either call may set `stopped` to end the task. */
typedef struct dioph_visitor {
    dioph_status (*take)(dioph_walker *walker); /* its line has points in the box */
    dioph_status (*poll)(dioph_walker *walker); /* every millisecond or so */
} dioph_visitor;

struct dioph_walker {
    dioph_context *ctx;
    const dioph_plan *plan;
    const dioph_visitor *visitor;
    void *data; /* the visitor's */
    bool stopped;
    dioph_line line;

    size_t pass;
    uint64_t unpolled; /* work since the last poll, in float nodes */
    dioph_path path;
    dioph_buffer batches, rows; /* a batch for each level */
    dioph_buffer table;         /* the plan's levels, with the limits of this pass */
    dioph_buffer coefficients;  /* floats: those of `leaf` */
    dioph_store leaf;           /* the last line's point, laid out like the tree's basis */
};

/* Whatever this returns, dioph_walker_clear follows. */
DIOPH_MUST_CHECK dioph_status dioph_walker_init(dioph_context *ctx, dioph_walker *walker,
                                                const dioph_plan *plan,
                                                const dioph_visitor *visitor, void *data);
void dioph_walker_clear(dioph_walker *walker);

/* Visits the task's lines, in an order that depends on the plan alone. `ctx` is this thread's. */
DIOPH_MUST_CHECK dioph_status dioph_walk(dioph_context *ctx, dioph_walker *walker, size_t task);

#endif
