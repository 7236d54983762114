/* X against the rows of the system, exactly. */
#include "solver/modular/system.h"

/* Whether rows first..end-1 times column j of X give the denominator times their own column j. */
static dioph_status check_column(dioph_context *ctx, dioph_system *system, bool *holds, size_t j,
                                 size_t first, size_t end)
{
    dioph_store *unknowns = &system->work;
    DIOPH_TRY(dioph_store_reset(unknowns, 1, system->a->length, system->x.width));
    for (size_t i = 0; i < system->rank; i++) {
        dioph_view view;
        dioph_store_put(unknowns, 0, system->cols[i], dioph_store_view(&view, &system->x, i, j));
    }
    for (size_t i = first; i < end && *holds; i++) {
        dioph_view view;
        dioph_store_dot(&ctx->arith, system->t, system->a, system->rows[i], unknowns, 0);
        mpz_submul(system->t, system->denominator,
                   dioph_system_entry(&view, system, i, system->rank + j));
        *holds = mpz_sgn(system->t) == 0;
    }
    return dioph_poll(ctx);
}

dioph_status dioph_system_check(dioph_context *ctx, dioph_system *system, size_t col, size_t first,
                                size_t end)
{
    for (size_t j = col; j < dioph_system_width(system) && first < end && system->rank_holds; j++)
        DIOPH_TRY(check_column(ctx, system,
                               j < system->free ? &system->rank_holds : &system->consistent, j,
                               first, end));
    return DIOPH_OK;
}
