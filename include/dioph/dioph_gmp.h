/* The API, and matrix entries as GMP integers. */
#ifndef DIOPH_DIOPH_GMP_H
#define DIOPH_DIOPH_GMP_H

#include "dioph.h"

#include <gmp.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Values are copied both ways; `out` has been initialised by the caller. */
DIOPH_API dioph_status dioph_matrix_set_mpz(dioph_matrix *matrix, size_t row, size_t col,
                                            mpz_srcptr value);
DIOPH_API dioph_status dioph_matrix_get_mpz(mpz_ptr out, const dioph_matrix *matrix, size_t row,
                                            size_t col);

#ifdef __cplusplus
}
#endif

#endif
