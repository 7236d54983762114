/* Subroutine-row in its two versions, and the triangular form built on it. Step numbers are the
 * paper's. Its step 7 is left out, as its section 7 advises and its example does. */
#include "solver/bradley/subroutine.h"

/* Steps 3 to 6 of the classical version: Euclid's algorithm on whole columns. */
static dioph_status gather_classical(dioph_tableau *t, size_t first, size_t end, size_t row)
{
    for (size_t k = first + 1; k < end; k++)
        while (!dioph_tableau_divides(t, first, k, row)) {
            DIOPH_TRY(dioph_tableau_reduce(t, k, first, row, DIOPH_ROUND_DOWN));
            dioph_tableau_swap(t, k, first);
        }
    return DIOPH_OK;
}

static bool multiplier_is(const dioph_tableau *t, size_t k, long value)
{
    dioph_view view;
    mpz_srcptr x = dioph_store_view(&view, &t->spare, DIOPH_BRADLEY_MULTIPLIERS, k);
    return mpz_cmp_si(x, value) == 0;
}

/* Steps 4 to 6: finds a column *k that can be given the multiplier 1, or else sets it to `end`. */
static dioph_status choose_receiver(dioph_tableau *t, size_t *k, size_t first, size_t end,
                                    size_t row)
{
    for (*k = first; *k < end; ++*k)
        if (multiplier_is(t, *k, 1) || dioph_store_sign(&t->columns, *k, row) == 0)
            return DIOPH_OK;
    for (*k = first; *k < end; ++*k)
        if (multiplier_is(t, *k, -1)) {
            dioph_tableau_negate(t, *k);
            return DIOPH_OK;
        }
    for (*k = first + 1; *k < end; ++*k)
        if (dioph_tableau_divides(t, first, *k, row)) {
            dioph_view x, y;
            mpz_divexact(t->quotient, dioph_store_view(&x, &t->columns, *k, row),
                         dioph_store_view(&y, &t->columns, first, row));
            mpz_sub(t->quotient, dioph_store_view(&x, &t->spare, DIOPH_BRADLEY_MULTIPLIERS, first),
                    t->quotient);
            return dioph_store_assign(&t->ctx->arith, &t->spare, DIOPH_BRADLEY_MULTIPLIERS, first,
                                      t->quotient);
        }
    return DIOPH_OK;
}

/* Steps 8 to 10: a transformation of determinant 1 leaves the first two columns their gcd and 0. */
static dioph_status merge_first_two(dioph_tableau *t, size_t first, size_t row)
{
    DIOPH_TRY(dioph_bradley_multipliers(t, first, first + 2, row));
    mpz_ptr z1 = t->scalars[0], z2 = t->scalars[1];
    dioph_view x, y;
    mpz_srcptr gcd = dioph_store_view(&y, &t->spare, DIOPH_BRADLEY_GCDS, first + 1);
    mpz_divexact(z1, dioph_store_view(&x, &t->columns, first + 1, row), gcd);
    mpz_neg(z1, z1);
    mpz_divexact(z2, dioph_store_view(&x, &t->columns, first, row), gcd);
    DIOPH_TRY(dioph_check_growth(t->ctx, z1, t->bound));
    return dioph_store_combine(
        &t->ctx->arith, &t->columns, first, first + 1,
        dioph_store_view(&x, &t->spare, DIOPH_BRADLEY_MULTIPLIERS, first),
        dioph_store_view(&y, &t->spare, DIOPH_BRADLEY_MULTIPLIERS, first + 1), z1, z2);
}

/* Steps 3 to 13 of the new version: Euclid's algorithm on the row alone, then one combination. */
static dioph_status gather_new(dioph_tableau *t, size_t first, size_t end, size_t row)
{
    size_t k;
    for (;;) { /* at most twice, since step 10 leaves a zero for step 4 */
        DIOPH_TRY(dioph_bradley_multipliers(t, first, end, row));
        DIOPH_TRY(choose_receiver(t, &k, first, end, row));
        if (k < end)
            break;
        DIOPH_TRY(merge_first_two(t, first, row));
    }
    dioph_store_negate(&t->spare, DIOPH_BRADLEY_MULTIPLIERS);
    dioph_view view;
    for (size_t j = first; j < end; j++)
        if (j != k)
            DIOPH_TRY(dioph_tableau_subtract(
                t, k, j, dioph_store_view(&view, &t->spare, DIOPH_BRADLEY_MULTIPLIERS, j)));
    dioph_tableau_swap(t, first, k);
    return DIOPH_OK;
}

dioph_status dioph_bradley_gather(dioph_tableau *t, bool *found, size_t first, size_t end,
                                  size_t row)
{
    const size_t least = dioph_tableau_least(t, first, end, row);
    *found = least < end;
    if (!*found)
        return DIOPH_OK;
    if (dioph_store_sign(&t->columns, least, row) < 0)
        dioph_tableau_negate(t, least);
    dioph_tableau_swap(t, first, least);
    return t->ctx->options.flags & DIOPH_BRADLEY_CLASSICAL ? gather_classical(t, first, end, row)
                                                           : gather_new(t, first, end, row);
}

dioph_status dioph_bradley_clear(dioph_tableau *t, size_t first, size_t end, size_t row)
{
    for (size_t j = first + 1; j < end; j++)
        DIOPH_TRY(dioph_tableau_reduce(t, j, first, row, DIOPH_ROUND_TO_ZERO));
    return DIOPH_OK;
}

dioph_status dioph_bradley_triangulate(dioph_tableau *t, size_t *rank, size_t rows)
{
    const size_t end = t->columns.count;
    *rank = 0;
    for (size_t row = 0; row < rows && *rank < end; row++) {
        bool found;
        DIOPH_TRY(dioph_progress(t->ctx, "triangular form", row, rows));
        DIOPH_TRY(dioph_bradley_gather(t, &found, *rank, end, row));
        if (found)
            DIOPH_TRY(dioph_bradley_clear(t, (*rank)++, end, row));
    }
    return DIOPH_OK;
}

size_t dioph_bradley_pivot_row(const dioph_tableau *t, size_t column)
{
    size_t row = column;
    while (dioph_store_sign(&t->columns, column, row) == 0)
        row++;
    return row;
}
