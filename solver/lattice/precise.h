/* Reduction that cannot fail: exact dot products, and a precision that rises until the result is
 * proved. It finishes what doubles leave undone, at O(count^2) bignum operations for each step. */
#ifndef DIOPH_SOLVER_LATTICE_PRECISE_H
#define DIOPH_SOLVER_LATTICE_PRECISE_H

#include "solver/lattice/span.h"

/* LLL on any generating set, then nearest plane. Vectors that become zero are dropped from the
 * span. */
DIOPH_MUST_CHECK dioph_status dioph_precise_lll(dioph_context *ctx, dioph_span *basis,
                                                dioph_span targets, double delta);

/* Nearest plane. A dependent basis gives DIOPH_ERR_INTERNAL. */
DIOPH_MUST_CHECK dioph_status dioph_precise_nearest(dioph_context *ctx, dioph_span targets,
                                                    dioph_span basis);

/* dioph_lll_check by fixed-point error bounds, and where those leave it open, by the next. */
DIOPH_MUST_CHECK dioph_status dioph_precise_check(dioph_context *ctx, dioph_reducedness *verdict,
                                                  dioph_span basis, dioph_span targets,
                                                  double delta);

/* dioph_lll_check on the Gram determinants, with no rounding at all. */
DIOPH_MUST_CHECK dioph_status dioph_exact_check(dioph_context *ctx, dioph_reducedness *verdict,
                                                dioph_span basis, dioph_span targets, double delta);

#endif
