/* The first part of algorithms 3 and 5: the rational solution, as integer parts and fractions.
 *
 * A main variable x = (sum of c_j x_j + c) / D is the equation D x - sum of c_j x_j - c = 0.
 * Taking the integer part out of the fraction is the substitution that reduces this equation
 * modulo D. It turns x into the paper's auxiliary Y, and the equation into its F. */
#include "solver/smarandache/system.h"

/* One step of fraction-free Gauss-Jordan elimination on the vectors of `rows`: after it every entry
 * is a minor of the system, so the division by the last pivot is exact. */
static dioph_status clear_variable(dioph_tableau *t, dioph_store *rows, dioph_place place,
                                   mpz_ptr last_pivot)
{
    dioph_arith *arith = &t->ctx->arith;
    mpz_ptr pivot = t->scalars[1], factor = t->scalars[2];
    dioph_store_get(pivot, rows, place.row, place.column);
    for (size_t i = 0; i < rows->count; i++) {
        if (i == place.row)
            continue;
        DIOPH_TRY(dioph_poll(t->ctx));
        dioph_store_get(factor, rows, i, place.column);
        DIOPH_TRY(dioph_store_scale(arith, rows, i, pivot));
        DIOPH_TRY(dioph_store_submul(arith, rows, i, rows, place.row, factor));
        dioph_store_divexact(rows, i, last_pivot);
    }
    mpz_set(last_pivot, pivot);
    return DIOPH_OK;
}

static dioph_status copy_transposed(dioph_arith *arith, dioph_store *out, const dioph_store *store,
                                    size_t count, size_t length)
{
    dioph_view view;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < length; j++)
            DIOPH_TRY(dioph_store_assign(arith, out, i, j, dioph_store_view(&view, store, j, i)));
    return DIOPH_OK;
}

dioph_status dioph_smarandache_solve_rationally(dioph_equations *e)
{
    dioph_tableau *t = e->t;
    dioph_arith *arith = &t->ctx->arith;
    dioph_store *rows = &t->spare;
    DIOPH_TRY(dioph_store_start(arith, rows, e->m, e->n + 1));
    DIOPH_TRY(copy_transposed(arith, rows, &t->columns, e->m, e->n + 1));
    mpz_set_ui(t->scalars[0], 1);
    for (size_t row = 0; row < e->m; row++)
        e->main[row] = e->n;
    size_t rank = 0;
    for (size_t column = 0; column < e->n; column++) {
        size_t i = rank;
        while (i < e->m && dioph_store_sign(rows, i, column) == 0)
            i++;
        if (i == e->m)
            continue;
        DIOPH_TRY(dioph_progress(t->ctx, "rational solution", rank, e->m));
        dioph_store_swap(rows, rank, i);
        e->main[rank] = column;
        DIOPH_TRY(clear_variable(t, rows, (dioph_place){rank++, column}, t->scalars[0]));
    }
    return copy_transposed(arith, &t->columns, rows, e->n + 1, e->m);
}

static bool belongs_to_one_equation(const dioph_equations *e, dioph_place place)
{
    for (size_t row = 0; row < e->m; row++)
        if ((dioph_store_sign(&e->t->columns, place.column, row) != 0) != (row == place.row))
            return false;
    return true;
}

dioph_status dioph_smarandache_split(dioph_equations *e)
{
    for (size_t row = 0; row < e->m; row++)
        if (e->main[row] < e->n && belongs_to_one_equation(e, (dioph_place){row, e->main[row]}))
            DIOPH_TRY(
                dioph_smarandache_divide(e, (dioph_place){row, e->main[row]}, DIOPH_ROUND_TO_ZERO));
    return DIOPH_OK;
}
