/* Algorithms 2 and 4 of Khorramizadeh and Mahdavi-Amiri, "On solving linear Diophantine systems
 * using generalized Rosser's algorithm". Both give the digits of MGRA (theorem 2.1.1). */
#ifndef DIOPH_SOLVER_GRA_GRA_H
#define DIOPH_SOLVER_GRA_GRA_H

#include "solver/core/engine.h"

dioph_engine dioph_gra_solve, dioph_ldssbr_solve;

/* GRA's loop around any method for one equation: with x = v + U y the general solution so far, it
 * solves the next equation for y and substitutes. `solve_one` gets a row that is not zero, and must
 * not call this function. out->rank counts the rows solved, even if the system is unsolvable. */
DIOPH_MUST_CHECK dioph_status dioph_solve_by_rows(dioph_context *ctx, dioph_solution *out,
                                                  const dioph_store *a, const dioph_store *b,
                                                  dioph_engine *solve_one);

#endif
