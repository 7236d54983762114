/* The gcd of n integers with minimal multipliers: a pass forward for the running gcds, and a pass
 * back that keeps each multiplier least modulo the factor by which its entry cut the gcd. */
#include "solver/bradley/subroutine.h"

/* Leaves the running gcds g[j], and in place of multiplier j a z with z a[j] = g[j] modulo
 * g[j - 1]. */
static dioph_status pass_forward(dioph_tableau *t, size_t first, size_t end, size_t row)
{
    mpz_ptr gcd = t->scalars[0], z = t->scalars[1];
    dioph_arith *arith = &t->ctx->arith;
    mpz_set_ui(gcd, 0);
    for (size_t j = first; j < end; j++) {
        dioph_view view;
        mpz_srcptr entry = dioph_store_view(&view, &t->columns, j, row);
        if (!mpz_divisible_p(entry, gcd)) {
            DIOPH_TRY(dioph_poll(t->ctx));
            mpz_gcdext(gcd, z, NULL, entry, gcd);
            DIOPH_TRY(dioph_store_assign(arith, &t->spare, DIOPH_BRADLEY_MULTIPLIERS, j, z));
        }
        DIOPH_TRY(dioph_store_assign(arith, &t->spare, DIOPH_BRADLEY_GCDS, j, gcd));
    }
    return DIOPH_OK;
}

/* x becomes least in magnitude modulo `modulus`; of two such, the one with this sign. */
static void center(mpz_ptr x, mpz_ptr scratch, mpz_srcptr modulus, int sign)
{
    mpz_fdiv_r(x, x, modulus);
    mpz_mul_2exp(scratch, x, 1);
    const int side = mpz_cmp(scratch, modulus);
    if (side > 0 || (side == 0 && sign < 0))
        mpz_sub(x, x, modulus);
}

dioph_status dioph_bradley_multipliers(dioph_tableau *t, size_t first, size_t end, size_t row)
{
    DIOPH_TRY(dioph_store_start(&t->ctx->arith, &t->spare, 2, end));
    DIOPH_TRY(pass_forward(t, first, end, row));

    /* The columns up to j still have to make `owed` times g[j]. */
    mpz_ptr owed = t->scalars[0], x = t->scalars[1], modulus = t->scalars[2];
    mpz_set_ui(owed, 1);
    for (size_t j = end; j-- > first;) {
        if (dioph_store_sign(&t->spare, DIOPH_BRADLEY_MULTIPLIERS, j) == 0)
            continue;
        dioph_view views[3];
        mpz_mul(x, owed, dioph_store_view(views, &t->spare, DIOPH_BRADLEY_MULTIPLIERS, j));
        if (j > first && dioph_store_sign(&t->spare, DIOPH_BRADLEY_GCDS, j - 1) != 0) {
            mpz_srcptr entry = dioph_store_view(views, &t->columns, j, row),
                       gcd = dioph_store_view(views + 1, &t->spare, DIOPH_BRADLEY_GCDS, j),
                       before = dioph_store_view(views + 2, &t->spare, DIOPH_BRADLEY_GCDS, j - 1);
            mpz_divexact(modulus, before, gcd);
            center(x, t->scalars[3], modulus, mpz_sgn(owed) * mpz_sgn(entry));
            mpz_mul(owed, owed, gcd);
            mpz_submul(owed, x, entry);
            mpz_divexact(owed, owed, before);
        }
        DIOPH_TRY(dioph_store_assign(&t->ctx->arith, &t->spare, DIOPH_BRADLEY_MULTIPLIERS, j, x));
    }
    return DIOPH_OK;
}
