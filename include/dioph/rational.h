/* Exact determinants and inverses. Methods: auto, modular and bradley; any other gives
 * DIOPH_ERR_UNSUPPORTED. A matrix that is not square gives DIOPH_ERR_ARGUMENT. */
#ifndef DIOPH_RATIONAL_H
#define DIOPH_RATIONAL_H

#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Gives SCALAR, the determinant; that of a 0 x 0 matrix is 1. */
DIOPH_API dioph_status dioph_det(dioph_context *ctx, dioph_result *result, const dioph_matrix *a);

/* Gives MATRIX and the least positive DENOMINATOR such that their quotient is the inverse. A
 * singular matrix gives DIOPH_ERR_SINGULAR. */
DIOPH_API dioph_status dioph_inverse(dioph_context *ctx, dioph_result *result,
                                     const dioph_matrix *a);

#ifdef __cplusplus
}
#endif

#endif
