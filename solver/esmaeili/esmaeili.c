#include "solver/esmaeili/esmaeili.h"

#include "solver/gra/gra.h"
#include "solver/lattice/lll.h"
#include "solver/rosser/rosser.h"
#include "solver/tableau/tableau.h"

/* The paper's basis reduction. Nothing is claimed of its result, so that needs no proof. */
static dioph_status reduce_basis(dioph_tableau *t)
{
    return dioph_lll_reduce(t->ctx, &t->columns,
                            &(dioph_lll_options){.delta = 0.75, .unproved = true});
}

/* Rosser's form of Euclid's algorithm on the last row, which is not zero: the last column gets the
 * gcd, and the others zero. */
static dioph_status gather_last_row(dioph_tableau *t)
{
    const size_t count = t->columns.count;
    DIOPH_TRY(dioph_tableau_row(t, &t->spare, t->columns.length - 1));
    DIOPH_TRY(dioph_store_resize(&t->spare, 1, count + 1));
    uint64_t steps;
    return dioph_rosser_row(t->ctx, &steps, &t->columns, count, DIOPH_NO_COLUMN, &t->spare);
}

/* The columns of B = [I; p], where p = (a, -b). */
static dioph_status open_lattice(dioph_context *ctx, dioph_tableau **out, const dioph_store *a,
                                 const dioph_store *b)
{
    const size_t n = a->length;
    DIOPH_TRY(dioph_tableau_open(ctx, out, n + 1, n + 2, &(dioph_store){0}));
    dioph_store *columns = &(*out)->columns;
    for (size_t j = 0; j < n; j++)
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, columns, j, n + 1, a, 0, j, 1));
    DIOPH_TRY(dioph_copy_entries(&ctx->arith, columns, n, n + 1, b, 0, 0, 1));
    dioph_store_negate(columns, n);
    dioph_tableau_put_identity(*out, 0, 0, n + 1);
    dioph_note_width(&ctx->arith, columns->width);
    return DIOPH_OK;
}

static dioph_status solve_equation(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                   const dioph_store *b)
{
    const size_t n = a->length;
    dioph_tableau *t;
    DIOPH_TRY(open_lattice(ctx, &t, a, b));
    DIOPH_TRY(reduce_basis(t));
    DIOPH_TRY(gather_last_row(t));

    /* What is left is M, a basis of the (x, u) with a . x = b u. Theorem 4 asks for gcd(u) = 1. */
    DIOPH_TRY(dioph_store_resize(&t->columns, n, n + 1));
    DIOPH_TRY(gather_last_row(t));
    dioph_view view;
    out->solvable = mpz_cmp_ui(dioph_store_view(&view, &t->columns, n - 1, n), 1) == 0;
    if (!out->solvable)
        return DIOPH_OK;

    DIOPH_TRY(reduce_basis(t));
    DIOPH_TRY(gather_last_row(t));
    DIOPH_TRY(dioph_store_resize(&t->columns, n, n));
    return dioph_tableau_answer(t, out, 0, n - 1, n);
}

dioph_status dioph_esmaeili_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                  const dioph_store *b)
{
    return dioph_solve_by_rows(ctx, out, a, b, solve_equation);
}
