#include "solver/solve/long_columns.h"

#include "solver/core/rows.h"
#include "solver/modular/engine.h"

#include <stdlib.h>
#include <string.h>

static int ascending(const void *x, const void *y)
{
    const size_t a = *(const size_t *)x, b = *(const size_t *)y;
    return (a > b) - (a < b);
}

static void measure_columns(size_t *bits, const dioph_store *a)
{
    memset(bits, 0, a->length * sizeof *bits);
    for (size_t i = 0; i < a->count; i++)
        for (size_t j = 0; j < a->length; j++) {
            dioph_view view;
            bits[j] = dioph_max(bits[j], dioph_mpz_bits(dioph_store_view(&view, a, i, j)));
        }
}

/* Lists the short columns and then the long, for m < n. Returns whether any has moved. */
static bool order_columns(size_t *order, const size_t *bits, size_t m, size_t n)
{
    memcpy(order, bits, n * sizeof *order);
    qsort(order, n, sizeof *order, ascending);
    size_t last_pivot = m - 1; /* of the shortest that there could be; zero columns give none */
    for (size_t j = 0; j < n - m && order[j] == 0; j++)
        last_pivot++;
    const size_t most = 2 * order[last_pivot] + DIOPH_LONG_COLUMN_BITS;
    size_t count = 0;
    bool moved = false;
    for (int is_long = 0; is_long < 2; is_long++)
        for (size_t j = 0; j < n; j++)
            if ((bits[j] > most) == is_long) {
                moved |= count != j;
                order[count++] = j;
            }
    return moved;
}

static dioph_status restore(dioph_context *ctx, dioph_store *vectors, dioph_store *scratch,
                            dioph_indices places)
{
    DIOPH_TRY(dioph_select(&ctx->arith, scratch, vectors, dioph_first(vectors->count), places));
    dioph_store_exchange(vectors, scratch);
    return DIOPH_OK;
}

dioph_status dioph_solve_long_columns_last(dioph_context *ctx, dioph_solution *out,
                                           const dioph_store *a, const dioph_store *b)
{
    const size_t m = a->count, n = a->length;
    if (m == 0 || m >= n)
        return dioph_modular_solve(ctx, out, a, b);
    DIOPH_SCOPED_BUFFER(memory);
    size_t *order = dioph_buffer_reserve(&memory, n, 2 * sizeof *order);
    if (!order)
        return DIOPH_ERR_MEMORY;
    size_t *bits = order + n, *places = bits;
    measure_columns(bits, a);
    if (!order_columns(order, bits, m, n))
        return dioph_modular_solve(ctx, out, a, b);
    DIOPH_SCOPED_STORE(work);
    DIOPH_TRY(dioph_select(&ctx->arith, &work, a, dioph_first(m), (dioph_indices){order, n}));
    DIOPH_TRY(dioph_modular_solve(ctx, out, &work, b));
    if (!out->solvable)
        return DIOPH_OK;
    for (size_t k = 0; k < n; k++)
        places[order[k]] = k;
    DIOPH_TRY(restore(ctx, &out->particular, &work, (dioph_indices){places, n}));
    return restore(ctx, &out->kernel, &work, (dioph_indices){places, n});
}
