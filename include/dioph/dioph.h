/* The whole API that needs no gmp.h. Callers with mpz_t include <dioph/dioph_gmp.h> instead. */
#ifndef DIOPH_DIOPH_H
#define DIOPH_DIOPH_H

#include "base.h"
#include "matrix.h"
#include "result.h"
#include "solve.h"

#endif
