/* Algorithm H. The transform rides along below the matrix. */
#include "solver/bradley/bradley.h"
#include "solver/bradley/subroutine.h"

/* Part II. */
static dioph_status reduce_off_diagonal(dioph_tableau *t, size_t rank)
{
    const dioph_rounding rounding =
        t->ctx->options.flags & DIOPH_BRADLEY_SIGNS ? DIOPH_ROUND_UP : DIOPH_ROUND_DOWN;
    for (size_t i = 1; i < rank; i++) {
        const size_t row = dioph_bradley_pivot_row(t, i);
        for (size_t j = 0; j < i; j++)
            DIOPH_TRY(dioph_tableau_reduce(t, j, i, row, rounding));
    }
    return DIOPH_OK;
}

dioph_status dioph_bradley_hermite(dioph_context *ctx, dioph_store *form, dioph_store *transform,
                                   size_t *rank, const dioph_store *a)
{
    const size_t count = a->count, rows = a->length, below = transform ? count : 0;
    dioph_tableau *t;
    DIOPH_TRY(dioph_tableau_open(ctx, &t, count, rows + below, a));
    dioph_tableau_put_identity(t, 0, rows, below);
    DIOPH_TRY(dioph_bradley_triangulate(t, rank, rows));
    DIOPH_TRY(reduce_off_diagonal(t, *rank));
    if (transform)
        DIOPH_TRY(dioph_tableau_take(t, transform, 0, count, rows, count));
    return dioph_tableau_take(t, form, 0, count, 0, rows);
}
