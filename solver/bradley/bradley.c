/* Algorithm DE: the triangular form of [A -b; I 0]. */
#include "solver/bradley/bradley.h"

#include "solver/bradley/subroutine.h"

dioph_status dioph_bradley_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                 const dioph_store *b)
{
    const size_t m = a->count, n = a->length;
    dioph_tableau *t;
    DIOPH_TRY(dioph_tableau_open_system(ctx, &t, a, b));
    out->solvable = false;
    size_t rank = 0;
    for (size_t row = 0; row < m; row++) {
        bool found;
        DIOPH_TRY(dioph_progress(ctx, "equations", row, m));
        DIOPH_TRY(dioph_bradley_gather(t, &found, rank, n, row));
        if (found ? !dioph_tableau_divides(t, rank, n, row)
                  : dioph_store_sign(&t->columns, n, row) != 0)
            return DIOPH_OK;
        if (found)
            DIOPH_TRY(dioph_bradley_clear(t, rank++, n + 1, row));
    }
    return dioph_tableau_answer(t, out, rank, n - rank, n);
}
