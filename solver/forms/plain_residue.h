/* Plain Gaussian elimination modulo one prime. It shares no code, and no prime, with the modular
 * engine, so that it can check that engine. */
#ifndef DIOPH_SOLVER_FORMS_PLAIN_RESIDUE_H
#define DIOPH_SOLVER_FORMS_PLAIN_RESIDUE_H

#include "solver/core/context.h"

/* Below 2^22, so that 2^20 products add up in one word. */
#define DIOPH_PLAIN_PRIME 4194301U

typedef struct dioph_plain_residue {
    size_t rank;       /* a lower bound on the true one */
    unsigned long det; /* of a square matrix, in [0, prime) */
} dioph_plain_residue;

DIOPH_MUST_CHECK dioph_status dioph_plain_eliminate(dioph_context *ctx, dioph_plain_residue *out,
                                                    const dioph_store *a);

#endif
