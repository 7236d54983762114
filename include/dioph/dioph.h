/* The whole API that needs no gmp.h. Callers with mpz_t include <dioph/dioph_gmp.h> instead. */
#ifndef DIOPH_DIOPH_H
#define DIOPH_DIOPH_H

#include "base.h"
#include "congruence.h"
#include "forms.h"
#include "gcd.h"
#include "incremental.h"
#include "lll.h"
#include "matrix.h"
#include "rational.h"
#include "result.h"
#include "search.h"
#include "solve.h"
#include "verify.h"

#endif
