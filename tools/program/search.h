/* The search command, in parts that dioph-mpi and verify share. */
#ifndef DIOPH_TOOLS_PROGRAM_SEARCH_H
#define DIOPH_TOOLS_PROGRAM_SEARCH_H

#include "tools/program/session.h"

#include <dioph/dioph_gmp.h>
#include <dioph/search.h>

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

/* Gives the system the bounds of the command line, or the default ones. `told` remembers that the
 * default has been remarked on. */
bool settle_bounds(session *run, job *current, search_goal goal, bool *told);

dioph_status prepare_search(dioph_context *ctx, dioph_search *search, const linear_system *system,
                            search_goal goal);

void squared_norm(mpz_ptr out, const dioph_matrix *matrix, size_t row);

#endif
