/* Local variables that are released when they leave scope, so that DIOPH_TRY may return early. */
#ifndef DIOPH_SOLVER_CORE_SCOPED_H
#define DIOPH_SOLVER_CORE_SCOPED_H

#include "solver/core/matrix.h"

#define DIOPH_SCOPED(release) __attribute__((cleanup(release)))

static inline void dioph_scoped_mpz_clear(mpz_t *x)
{
    mpz_clear(*x);
}

#define DIOPH_SCOPED_STORE(name) DIOPH_SCOPED(dioph_store_free) dioph_store name = {0}
#define DIOPH_SCOPED_BUFFER(name) DIOPH_SCOPED(dioph_buffer_free) dioph_buffer name = {0}
#define DIOPH_SCOPED_MATRIX(name) DIOPH_SCOPED(dioph_matrix_release) dioph_matrix name = {0}
#define DIOPH_SCOPED_MPZ(name)                                                                     \
    DIOPH_SCOPED(dioph_scoped_mpz_clear) mpz_t name;                                               \
    mpz_init(name)

#endif
