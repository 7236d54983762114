/* Back substitution: the pivot unknowns x = -X y / denominator of each basis vector y. */
#ifndef DIOPH_SOLVER_MODULAR_SUBSTITUTE_H
#define DIOPH_SOLVER_MODULAR_SUBSTITUTE_H

#include "solver/modular/congruences.h"
#include "solver/modular/system.h"

/* `out` gets one vector for each y, with x in the pivot columns and zero elsewhere, in a width that
 * holds y too. Sets failed[i] only for rows i of X whose division is not exact, and for at least
 * one if there is any; `out` is then unspecified. */
DIOPH_MUST_CHECK dioph_status dioph_substitute(dioph_context *ctx, dioph_store *out, bool *failed,
                                               dioph_system *system,
                                               const dioph_congruences *lattice);

/* Room for such vectors, in a width that holds any that is integral. Their pivot columns are to be
 * written, and the second function is to clear the free columns of each. */
DIOPH_MUST_CHECK dioph_status dioph_answer_start(dioph_context *ctx, dioph_store *out,
                                                 const dioph_system *system);
void dioph_answer_clear(dioph_store *out, const dioph_system *system, size_t j);

#endif
