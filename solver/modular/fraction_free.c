/* Gauss-Jordan elimination on the integers themselves, for matrices so small, or entries so long,
 * that residues do not pay. The first `rank` vectors of system->work are det B times the reduced
 * echelon form of the rows so far, so their entries are minors. */
#include "solver/modular/system.h"

/* Vector `rank` becomes det B times row i, less its part in the span of the pivot rows. */
static dioph_status reduce_row(dioph_context *ctx, dioph_system *system, size_t i)
{
    dioph_store *work = &system->work;
    const size_t rank = system->rank, n = system->a->length;
    DIOPH_TRY(dioph_store_copy_entries(work, rank, 0, system->a, i, 0, n));
    if (system->sides > 0)
        DIOPH_TRY(dioph_store_copy_entries(work, rank, n, system->r, i, 0, system->sides));
    if (rank > 0)
        DIOPH_TRY(dioph_store_scale(&ctx->arith, work, rank, system->denominator));
    for (size_t k = 0; k < rank; k++) {
        dioph_view view;
        DIOPH_TRY(dioph_store_submul(&ctx->arith, work, rank, work, k,
                                     dioph_store_view(&view, system->a, i, system->cols[k])));
        DIOPH_TRY(dioph_poll(ctx));
    }
    return DIOPH_OK;
}

static dioph_status take_pivot(dioph_context *ctx, dioph_system *system, size_t i, size_t col)
{
    dioph_store *work = &system->work;
    const size_t rank = system->rank;
    mpz_ptr pivot = system->t, factor = system->u;
    dioph_store_get(pivot, work, rank, col);
    for (size_t k = 0; k < rank; k++) {
        dioph_store_get(factor, work, k, col);
        DIOPH_TRY(dioph_store_scale(&ctx->arith, work, k, pivot));
        DIOPH_TRY(dioph_store_submul(&ctx->arith, work, k, work, rank, factor));
        dioph_store_divexact(work, k, system->denominator);
        DIOPH_TRY(dioph_poll(ctx));
    }
    mpz_swap(system->denominator, pivot);
    system->rows[rank] = i;
    system->cols[rank] = col;
    system->rank++;
    return DIOPH_OK;
}

static dioph_status read_solution(dioph_context *ctx, dioph_system *system)
{
    const size_t rank = system->rank, n = system->a->length;
    system->free = n - rank;
    const size_t width = dioph_system_width(system);
    DIOPH_TRY(dioph_store_start_for(ctx, &system->x, rank, width, dioph_store_bits(&system->work)));
    for (size_t i = 0; i < rank; i++)
        for (size_t j = 0; j < width; j++) {
            dioph_view view;
            const size_t col = j < system->free ? system->cols[rank + j] : rank + j;
            dioph_store_put(&system->x, i, j, dioph_store_view(&view, &system->work, i, col));
        }
    return DIOPH_OK;
}

dioph_status dioph_system_fraction_free(dioph_context *ctx, dioph_system *system)
{
    const size_t m = system->a->count, n = system->a->length;
    system->height = m;
    system->sides = system->r ? system->r->length : 0;
    system->rank_holds = system->consistent = system->is_determinant = system->expanded = true;
    mpz_set_ui(system->denominator, 1);
    const size_t length = n + system->sides;
    DIOPH_TRY(dioph_store_start(&ctx->arith, &system->work, dioph_min(m, n + 1), length));
    for (size_t i = 0; i < m; i++) {
        DIOPH_TRY(dioph_progress(ctx, "elimination", i, m));
        DIOPH_TRY(reduce_row(ctx, system, i));
        size_t col = 0;
        while (col < length && dioph_store_sign(&system->work, system->rank, col) == 0)
            col++;
        if (col < n)
            DIOPH_TRY(take_pivot(ctx, system, i, col));
        else if (col < length)
            system->consistent = false;
    }
    dioph_system_complete_order(system);
    return read_solution(ctx, system);
}
