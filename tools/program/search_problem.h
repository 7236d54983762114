/* A system and the command line, as a problem for the bounded search. */
#ifndef DIOPH_TOOLS_PROGRAM_SEARCH_PROBLEM_H
#define DIOPH_TOOLS_PROGRAM_SEARCH_PROBLEM_H

#include "tools/program/session.h"

#include <dioph/dioph_gmp.h>
#include <dioph/search.h>

/* Gives the system the bounds of the command line, or the default ones. `told` remembers that the
 * default has been remarked on. */
bool settle_bounds(session *run, job *current, search_goal goal, bool *told);

dioph_status prepare_search(dioph_context *ctx, dioph_search *search, const linear_system *system,
                            search_goal goal);

void squared_norm(mpz_ptr out, const dioph_matrix *matrix, size_t row);

#endif
