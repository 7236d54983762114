/* The substitutions that all seven algorithms are made of. */
#include "solver/smarandache/system.h"

static mpz_srcptr coefficient(dioph_view *view, const dioph_equations *e, size_t row, size_t column)
{
    return dioph_store_view(view, &e->t->columns, column, row);
}

dioph_place dioph_smarandache_least(const dioph_equations *e)
{
    dioph_place least = {e->m, 0};
    dioph_view x, y;
    for (size_t column = 0; column < e->n; column++)
        for (size_t row = 0; row < e->m; row++)
            if (dioph_store_sign(&e->t->columns, column, row) != 0 &&
                (least.row == e->m || mpz_cmpabs(coefficient(&x, e, row, column),
                                                 coefficient(&y, e, least.row, least.column)) < 0))
                least = (dioph_place){row, column};
    return least;
}

dioph_status dioph_smarandache_simplify(dioph_equations *e, bool *solvable)
{
    mpz_ptr gcd = e->t->scalars[0];
    dioph_view view;
    for (size_t row = 0; row < e->m; row++) {
        DIOPH_TRY(dioph_poll(e->t->ctx));
        mpz_set_ui(gcd, 0);
        for (size_t column = 0; column < e->n && mpz_cmp_ui(gcd, 1) != 0; column++)
            mpz_gcd(gcd, gcd, coefficient(&view, e, row, column));
        *solvable = mpz_divisible_p(coefficient(&view, e, row, e->n), gcd);
        if (!*solvable)
            return DIOPH_OK;
        if (mpz_cmp_ui(gcd, 1) <= 0)
            continue;
        for (size_t column = 0; column <= e->n; column++) {
            mpz_divexact(e->t->quotient, coefficient(&view, e, row, column), gcd);
            dioph_store_put(&e->t->columns, column, row, e->t->quotient);
        }
    }
    *solvable = true;
    return DIOPH_OK;
}

dioph_status dioph_smarandache_divide(dioph_equations *e, dioph_place pivot,
                                      dioph_rounding rounding)
{
    for (size_t column = 0; column < e->n; column++)
        if (column != pivot.column)
            DIOPH_TRY(dioph_tableau_reduce(e->t, column, pivot.column, pivot.row, rounding));
    /* The constant is minus the right-hand side. */
    return dioph_tableau_reduce(e->t, e->n, pivot.column, pivot.row,
                                rounding == DIOPH_ROUND_DOWN ? DIOPH_ROUND_UP : rounding);
}

/* The least magnitude of a number congruent to x modulo `modulus`. Overwrites two scalars. */
static mpz_srcptr least_residue(dioph_view *view, dioph_tableau *t, mpz_srcptr x,
                                mpz_srcptr modulus)
{
    if (t->columns.width == DIOPH_WIDTH_64) {
        const dioph_u64 size = mpz_getlimbn(modulus, 0), r = mpz_getlimbn(x, 0) % size;
        return dioph_view_i128(view, dioph_min(r, size - r));
    }
    mpz_ptr below = t->scalars[1], above = t->scalars[2];
    mpz_mod(below, x, modulus);
    mpz_abs(above, modulus);
    mpz_sub(above, above, below);
    return mpz_cmp(below, above) < 0 ? below : above;
}

/* Lowers `best` (zero at first) to the least nonzero residue modulo one coefficient, if that is
 * less, and returns the column that has it or else n. Columns are tried in a ring, from the next.
 */
static size_t improve_residue(dioph_equations *e, mpz_ptr best, dioph_place modulus)
{
    size_t found = e->n;
    dioph_view x, y, z;
    mpz_srcptr size = coefficient(&y, e, modulus.row, modulus.column);
    const bool all = e->changed == e->n || e->changed == modulus.column;
    size_t column = all ? modulus.column : e->changed - 1;
    for (size_t left = all ? e->n - 1 : 1; left > 0 && mpz_sgn(size) != 0; left--) {
        column = column + 1 == e->n ? 0 : column + 1;
        if (dioph_store_sign(&e->t->columns, column, modulus.row) == 0)
            continue;
        mpz_srcptr r = least_residue(&z, e->t, coefficient(&x, e, modulus.row, column), size);
        if (mpz_sgn(r) != 0 && (mpz_sgn(best) == 0 || mpz_cmp(r, best) < 0)) {
            mpz_set(best, r);
            found = column;
        }
    }
    return found;
}

dioph_status dioph_smarandache_least_remainder(dioph_equations *e, dioph_place *remainder)
{
    mpz_ptr best = e->t->scalars[0];
    mpz_set_ui(best, 0);
    size_t modulus = 0;
    for (size_t row = 0; row < e->m; row++)
        for (size_t column = 0; column < e->n && mpz_cmp_ui(best, 1) != 0; column++) {
            DIOPH_TRY(dioph_poll(e->t->ctx));
            const size_t found = improve_residue(e, best, (dioph_place){row, column});
            if (found < e->n) {
                *remainder = (dioph_place){row, found};
                modulus = column;
            }
        }
    e->changed = remainder->column;
    return dioph_tableau_reduce(e->t, remainder->column, modulus, remainder->row,
                                DIOPH_ROUND_NEAREST);
}

dioph_status dioph_smarandache_eliminate(dioph_equations *e, dioph_place unit)
{
    DIOPH_TRY(dioph_smarandache_divide(e, unit, DIOPH_ROUND_TO_ZERO));
    dioph_view zero;
    return dioph_store_scale(&e->t->ctx->arith, &e->t->columns, unit.column,
                             dioph_view_i128(&zero, 0));
}
