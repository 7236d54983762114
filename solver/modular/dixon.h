/* Dixon's p-adic lifting, on the B and the prime of a system. */
#ifndef DIOPH_SOLVER_MODULAR_DIXON_H
#define DIOPH_SOLVER_MODULAR_DIXON_H

#include "solver/modular/system.h"

typedef struct dioph_lift {
    size_t bits; /* an integral solution is below 2^bits */
    size_t rows; /* of the solution that are wanted */
    bool exact;  /* the solution was integral, and took only as many steps as its length needs */
    mpz_ptr modulus; /* otherwise it is right modulo this power of the prime, above 2^(bits + 1) */
} dioph_lift;

/* Replaces `x` by the first rows of B^-1 x. */
DIOPH_MUST_CHECK dioph_status dioph_dixon(dioph_context *ctx, dioph_store *x, dioph_lift *request,
                                          const dioph_system *system);

#endif
