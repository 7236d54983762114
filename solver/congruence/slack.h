/* Congruences as equations: A x + Q z = b, with one slack unknown for each nonzero modulus. Since
 * x determines z, dropping z maps a basis of this system's kernel to a basis of the congruences'.
 */
#ifndef DIOPH_SOLVER_CONGRUENCE_SLACK_H
#define DIOPH_SOLVER_CONGRUENCE_SLACK_H

#include "solver/core/matrix.h"

/* All zero bytes make a valid empty one. */
typedef struct dioph_slack_system {
    size_t unknowns;       /* n, the user's */
    dioph_matrix a;        /* [A | Q], dense */
    dioph_store b, moduli; /* one vector each */
} dioph_slack_system;

void dioph_slack_free(dioph_slack_system *system);

/* Checks the arguments of dioph_solve_mod, and fills an empty system. */
DIOPH_MUST_CHECK dioph_status dioph_slack_build(dioph_context *ctx, dioph_slack_system *system,
                                                const dioph_matrix *a, const dioph_matrix *b,
                                                const dioph_matrix *moduli);

#endif
