#include "solver/congruence/slack.h"

#include "solver/core/rows.h"

void dioph_slack_free(dioph_slack_system *system)
{
    dioph_matrix_release(&system->a);
    dioph_store_free(&system->b);
    dioph_store_free(&system->moduli);
}

dioph_status dioph_slack_build(dioph_context *ctx, dioph_slack_system *system,
                               const dioph_matrix *a, const dioph_matrix *b,
                               const dioph_matrix *moduli)
{
    if (!a)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "A is null");
    if (ctx->options.flags & DIOPH_RATIONAL)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT,
                          "congruences cannot be solved over the rationals");
    const size_t m = dioph_matrix_rows(a), n = system->unknowns = dioph_matrix_cols(a);
    DIOPH_TRY(dioph_matrix_copy_vector(ctx, &system->b, b, m, "b"));
    DIOPH_TRY(dioph_matrix_copy_vector(ctx, &system->moduli, moduli, m, "the list of moduli"));
    size_t length = n;
    for (size_t i = 0; i < m; i++) {
        if (dioph_store_sign(&system->moduli, 0, i) < 0)
            return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "the modulus of row %zu is negative", i + 1);
        length += dioph_store_sign(&system->moduli, 0, i) > 0;
    }
    DIOPH_TRY(dioph_check_memory(&ctx->arith, m, length, dioph_entry_size(a->store.width)));
    dioph_store *rows = &system->a.store;
    DIOPH_TRY(a->sparse ? dioph_sparse_expand(rows, a) : dioph_store_copy(rows, &a->store));
    DIOPH_TRY(dioph_store_resize(rows, m, length));
    for (size_t i = 0, slack = n; i < m; i++)
        if (dioph_store_sign(&system->moduli, 0, i))
            DIOPH_TRY(dioph_copy_entries(&ctx->arith, rows, i, slack++, &system->moduli, 0, i, 1));
    return DIOPH_OK;
}
