/* The kernel basis from one of its vectors.
 *
 * Usually one essential coordinate, the lead, has nearly all of the index: its h is long and the
 * others are small. A basis vector with c there is then c / h times the lead vector, plus a real
 * vector e about as small as B^-1 N. So one truncated product gives all but the last few bits of
 * each entry, and its residue modulo the prime gives those.
 *
 * The lead vector solves every row exactly, so what the result leaves in a row is that row times e.
 * It is a multiple of the prime, and zero if e is small enough; for larger rows it is also computed
 * modulo 2^64. */
#ifndef DIOPH_SOLVER_MODULAR_MULTIPLES_H
#define DIOPH_SOLVER_MODULAR_MULTIPLES_H

#include "solver/modular/congruences.h"
#include "solver/modular/system.h"

/* For a deferred system. Vector essential[slot] of `out` is the lead vector, and `out` is wide
 * enough for one bit more. Sets the other vectors j < count as dioph_substitute does, or else sets
 * missed[j]. */
DIOPH_MUST_CHECK dioph_status dioph_find_multiples(dioph_context *ctx, dioph_store *out,
                                                   bool *missed, dioph_system *system,
                                                   const dioph_congruences *lattice, size_t slot,
                                                   size_t count);

#endif
