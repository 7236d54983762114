/* The greatest common divisor of several integers, with small multipliers. */
#ifndef DIOPH_GCD_H
#define DIOPH_GCD_H

#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* `a` is a vector of n integers; n may be 0. Gives SCALAR, their gcd g >= 0, and MATRIX, one row
 * of n multipliers x with a . x = g. When every entry is zero, so are g and x.
 *
 * The multipliers are Bradley's minimal ones: none exceeds max(1, max |a| / 2g) in magnitude, and
 * most are zero. DIOPH_REDUCE gives a short x instead, reduced against an LLL basis of the
 * relations. The method is DIOPH_METHOD_AUTO or DIOPH_METHOD_BRADLEY. */
DIOPH_API dioph_status dioph_gcd(dioph_context *ctx, dioph_result *result, const dioph_matrix *a);

#ifdef __cplusplus
}
#endif

#endif
