/* Dixon's p-adic lifting, on the B and the prime of a system. */
#ifndef DIOPH_SOLVER_MODULAR_DIXON_H
#define DIOPH_SOLVER_MODULAR_DIXON_H

#include "solver/modular/system.h"

/* Replaces `x` by B^-1 x. If that is integral and below 2^bits, it is found, in only as many steps
 * as its length needs. *exact tells whether it was; if not, `x` is right modulo `modulus`, a power
 * of the prime above 2^(bits + 1). */
DIOPH_MUST_CHECK dioph_status dioph_dixon(dioph_context *ctx, dioph_store *x, bool *exact,
                                          mpz_ptr modulus, const dioph_system *system, size_t bits);

#endif
