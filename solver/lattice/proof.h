/* A proof of reducedness in doubles, with every rounding error accounted for. */
#ifndef DIOPH_SOLVER_LATTICE_PROOF_H
#define DIOPH_SOLVER_LATTICE_PROOF_H

#include "solver/lattice/span.h"

/* False means "not shown", never "shown false". */
typedef struct dioph_proved {
    bool basis, targets;
} dioph_proved;

/* `basis` has at least one vector. With a delta of 0, only the targets are examined. */
DIOPH_MUST_CHECK dioph_status dioph_prove_reduced(dioph_context *ctx, dioph_proved *proved,
                                                  dioph_span basis, dioph_span targets,
                                                  double delta);

#endif
