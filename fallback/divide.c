#include "fallback/divide.h"

static dioph_i64 divide_words(dioph_i64 x, dioph_i64 y, dioph_rounding rounding)
{
    const dioph_i64 q = x / y, r = x % y, away = (x < 0) != (y < 0) ? -1 : 1;
    if (r == 0 || rounding == DIOPH_ROUND_TO_ZERO)
        return q;
    if (rounding == DIOPH_ROUND_NEAREST)
        return 2 * dioph_abs_i64(r) > dioph_abs_i64(y) ? q + away : q;
    return (rounding == DIOPH_ROUND_UP) == (away > 0) ? q + away : q;
}

static void divide_nearest(mpz_ptr q, mpz_srcptr x, mpz_srcptr y)
{
    /* |q| = floor((2 |x| + |y| - 1) / 2 |y|) */
    const bool negative = mpz_sgn(x) != mpz_sgn(y);
    mpz_mul_2exp(q, x, 1);
    mpz_abs(q, q);
    if (mpz_sgn(y) < 0)
        mpz_sub(q, q, y);
    else
        mpz_add(q, q, y);
    mpz_sub_ui(q, q, 1);
    mpz_tdiv_q(q, q, y);
    mpz_abs(q, q);
    mpz_tdiv_q_2exp(q, q, 1);
    if (negative)
        mpz_neg(q, q);
}

void dioph_divide_rounded(mpz_ptr q, mpz_srcptr x, mpz_srcptr y, dioph_rounding rounding)
{
    if (dioph_mpz_width(x) == DIOPH_WIDTH_64 && dioph_mpz_width(y) == DIOPH_WIDTH_64)
        mpz_set_si(q, divide_words(mpz_get_si(x), mpz_get_si(y), rounding));
    else if (rounding == DIOPH_ROUND_DOWN)
        mpz_fdiv_q(q, x, y);
    else if (rounding == DIOPH_ROUND_UP)
        mpz_cdiv_q(q, x, y);
    else if (rounding == DIOPH_ROUND_TO_ZERO)
        mpz_tdiv_q(q, x, y);
    else
        divide_nearest(q, x, y);
}
