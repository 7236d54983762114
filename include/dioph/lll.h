/* Lattice basis reduction. */
#ifndef DIOPH_LLL_H
#define DIOPH_LLL_H

#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Gives the rank and MATRIX: a basis, one vector per row, of the lattice that the rows of `a`
 * generate. They may be dependent or zero. The basis is certain to be LLL-reduced with the delta of
 * the options and eta = 0.51. Its digits do not depend on the thread count. The methods are
 * DIOPH_METHOD_AUTO and DIOPH_METHOD_LATTICE, which do the same. */
DIOPH_API dioph_status dioph_lll(dioph_context *ctx, dioph_result *result, const dioph_matrix *a);

#ifdef __cplusplus
}
#endif

#endif
