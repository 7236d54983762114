/* Gauss-Jordan elimination on the integers themselves, for matrices so small, or entries so long,
 * that residues do not pay. The first `rank` vectors of system->work are det B times the reduced
 * echelon form of the rows so far, so their entries are minors. Their pivot columns are known,
 * and are left zero. */
#include "solver/modular/system.h"

/* Vector `rank` becomes det B times row i, less its part in the span of the pivot rows. */
static dioph_status reduce_row(dioph_context *ctx, dioph_system *system, size_t i)
{
    dioph_store *work = &system->work;
    const size_t rank = system->rank, n = system->a->length;
    DIOPH_TRY(dioph_progress(ctx, "elimination", i, system->height));
    DIOPH_TRY(dioph_store_copy_entries(work, rank, 0, system->a, i, 0, n));
    if (system->sides > 0)
        DIOPH_TRY(dioph_store_copy_entries(work, rank, n, system->r, i, 0, system->sides));
    for (size_t k = 0; k < rank; k++) {
        dioph_view view;
        dioph_store_put(work, rank, system->cols[k], dioph_view_i128(&view, 0));
    }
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
    dioph_view view;
    mpz_srcptr zero = dioph_view_i128(&view, 0);
    dioph_store_get(pivot, work, rank, col);
    dioph_store_put(work, rank, col, zero);
    for (size_t k = 0; k < rank; k++) {
        dioph_store_get(factor, work, k, col);
        dioph_store_put(work, k, col, zero);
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

static dioph_status start(dioph_context *ctx, dioph_system *system, size_t vectors)
{
    system->rank = 0;
    system->height = system->a->count;
    system->sides = system->r ? system->r->length : 0;
    system->rank_holds = system->consistent = system->is_determinant = system->expanded = true;
    mpz_set_ui(system->denominator, 1);
    return dioph_store_start(&ctx->arith, &system->work, vectors,
                             system->a->length + system->sides);
}

/* The first column of A where the reduced row is not zero, or n. It may show R inconsistent. */
static size_t first_column(dioph_system *system)
{
    const size_t n = system->a->length, length = system->work.length;
    size_t col = 0;
    while (col < length && dioph_store_sign(&system->work, system->rank, col) == 0)
        col++;
    if (col >= n && col < length)
        system->consistent = false;
    return dioph_min(col, n);
}

dioph_status dioph_system_fraction_free(dioph_context *ctx, dioph_system *system)
{
    const size_t m = system->a->count, n = system->a->length;
    DIOPH_TRY(start(ctx, system, dioph_min(m, n + 1)));
    for (size_t i = 0; i < m; i++) {
        DIOPH_TRY(reduce_row(ctx, system, i));
        const size_t col = first_column(system);
        if (col < n)
            DIOPH_TRY(take_pivot(ctx, system, i, col));
    }
    dioph_system_complete_order(system);
    return read_solution(ctx, system);
}

/* Moves the column of the reduced row's shortest nonzero entry to the front of the unused ones. */
static void choose_column(dioph_system *system, size_t end)
{
    size_t best = system->rank, least = SIZE_MAX;
    for (size_t k = system->rank; k < end; k++) {
        const size_t bits = dioph_store_range_bits(&system->work, system->rank, system->cols[k], 1);
        if (bits > 0 && bits < least) {
            best = k;
            least = bits;
        }
    }
    dioph_swap_indices(system->cols, system->rank, best);
}

/* Rows and columns move together, so that det B keeps its sign. */
static void sort_pivots(dioph_system *system)
{
    for (size_t i = 1; i < system->rank; i++)
        for (size_t k = i; k > 0 && system->rows[k - 1] > system->rows[k]; k--) {
            dioph_swap_indices(system->rows, k - 1, k);
            dioph_swap_indices(system->cols, k - 1, k);
            dioph_store_swap(&system->work, k - 1, k);
        }
}

/* Long rows and columns come last, so that few steps multiply two long numbers. */
dioph_status dioph_system_fraction_free_block(dioph_context *ctx, dioph_system *system)
{
    const size_t rank = system->rank;
    for (size_t i = 0, short_rows = 0; i < rank; i++)
        if (dioph_store_vector_bits(system->a, system->rows[i]) <= system->a_bits / 2)
            dioph_swap_indices(system->rows, i, short_rows++);
    DIOPH_TRY(start(ctx, system, rank + 1));
    for (size_t k = 0; k < rank; k++) {
        DIOPH_TRY(reduce_row(ctx, system, system->rows[k]));
        choose_column(system, rank);
        DIOPH_TRY(take_pivot(ctx, system, system->rows[k], system->cols[k]));
    }
    for (size_t i = rank; i < system->height && system->rank_holds; i++) {
        DIOPH_TRY(reduce_row(ctx, system, system->rows[i]));
        system->rank_holds = first_column(system) == system->a->length;
    }
    sort_pivots(system);
    return read_solution(ctx, system);
}
