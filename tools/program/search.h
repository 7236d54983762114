/* The search command, in parts that dioph-mpi shares. */
#ifndef DIOPH_TOOLS_PROGRAM_SEARCH_H
#define DIOPH_TOOLS_PROGRAM_SEARCH_H

#include "tools/program/search_problem.h"

/* The search of one system, and what it has found. */
typedef struct hunt {
    session *run;
    const job *current; /* with its bounds settled */
    /* The names, and in `a` one row for a solution, without a model's slack unknowns. */
    linear_system shown;
    search_goal goal;
    mpz_t count;
    uint64_t written;    /* solutions */
    dioph_matrix **kept; /* they wait here for a matrix form, which starts with their number */
    double flush_due;
} hunt;

/* Writes a solution. False, with the failure recorded, if the search must stop. */
bool hunt_found(hunt *self, const dioph_matrix *solution);

/* Passes the solutions that the goal asks for to hunt_found and sets the count, or else records a
 * failure. */
typedef void hunt_fn(hunt *self, void *data);

/* Reads each system, lets `explore` search it, and writes the answer. */
void hunt_each(session *run, hunt_fn *explore, void *data);

/* hunt_each, on this process's threads. */
void run_search(session *run);

#endif
