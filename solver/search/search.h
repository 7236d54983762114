/* The inside of a search. */
#ifndef DIOPH_SOLVER_SEARCH_SEARCH_H
#define DIOPH_SOLVER_SEARCH_SEARCH_H

#include "solver/search/run.h"

struct dioph_search {
    bool prepared;
    /* One tree holds the answer, and parts share it. Otherwise the answer takes a sequence of
     * trees, each built from what the last one found, and all that is the work of part 0. */
    bool one_tree;
    dioph_goal goal;
    dioph_region region;
    dioph_plan plan;
    dioph_findings findings;
    dioph_matrix count;
};

#endif
