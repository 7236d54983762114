/* The system modulo one prime: a guess at its pivots, and the first p-adic digit of X. */
#ifndef DIOPH_SOLVER_MODULAR_PROFILE_H
#define DIOPH_SOLVER_MODULAR_PROFILE_H

#include "solver/modular/eliminate.h"
#include "solver/modular/system.h"

/* Sets the prime, the rank and the pivot order, and leaves all of A in system->left. */
DIOPH_MUST_CHECK dioph_status dioph_system_profile(dioph_context *ctx, dioph_system *system,
                                                   dioph_elimination *matrix, uint32_t prime);

/* If B^-1 [N | R] has small residues in the columns in use, or `always`, puts them in system->x
 * and sets system->expanded. */
DIOPH_MUST_CHECK dioph_status dioph_system_first_digit(dioph_context *ctx, dioph_system *system,
                                                       const dioph_elimination *matrix,
                                                       bool always);

/* Whether the dependent rows hold in the columns of R, modulo the prime. */
bool dioph_is_consistent_mod(const dioph_elimination *matrix);

/* Sets `deferred`, and keeps the first digits. */
DIOPH_MUST_CHECK dioph_status dioph_system_defer(dioph_context *ctx, dioph_system *system,
                                                 const dioph_elimination *matrix);

#endif
