/* Division with a chosen rounding, the same at every width. */
#ifndef DIOPH_FALLBACK_DIVIDE_H
#define DIOPH_FALLBACK_DIVIDE_H

#include "fallback/convert.h"

typedef enum dioph_rounding {
    DIOPH_ROUND_DOWN,
    DIOPH_ROUND_UP,
    DIOPH_ROUND_TO_ZERO,
    DIOPH_ROUND_NEAREST /* halves go toward zero */
} dioph_rounding;

/* q = x / y, rounded. q is neither x nor y. */
void dioph_divide_rounded(mpz_ptr q, mpz_srcptr x, mpz_srcptr y, dioph_rounding rounding);

#endif
