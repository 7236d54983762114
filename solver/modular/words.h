/* The modular engine's answer, without primes, for a system whose minors fit int64. */
#ifndef DIOPH_SOLVER_MODULAR_WORDS_H
#define DIOPH_SOLVER_MODULAR_WORDS_H

#include "solver/core/engine.h"
#include "solver/core/group.h"

/* Whether an m x n matrix of random entries with this many bits would have such minors. */
bool dioph_minors_look_short(size_t m, size_t n, size_t bits);

/* For an A of which that holds, with entries of `bits` bits. *finished depends on the input alone,
 * and means that `out` has the answer in int64, whatever the options' least width. `denominator` is
 * NULL, or as in homogeneous.h. */
DIOPH_MUST_CHECK dioph_status dioph_solve_in_words(dioph_context *ctx, dioph_solution *out,
                                                   dioph_store *denominator, bool *finished,
                                                   const dioph_store *a, const dioph_store *b,
                                                   size_t bits);

dioph_group_solver dioph_solve_group_in_words;

#endif
