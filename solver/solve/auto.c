/* The cut-offs are fitted to timings of the engines; `bench/run sweep` checks them. */
#include "solver/solve/auto.h"

#include "solver/modular/engine.h"
#include "solver/rosser/rosser.h"
#include "solver/sparse/sparse.h"

enum {
    MGRA_MOST_COLUMNS = 104, /* its work on n dense columns of n entries loses beyond this */
    MGRA_MOST_UNIT_COLUMNS = 64,
    MGRA_FEW_ROWS = 4,
    MGRA_WIDE_COLUMNS = 1000,
    MGRA_MOST_INPUT_BITS = 62,
    MGRA_GIVE_UP_BITS = 120,
    SPARSE_FEWEST_FREE = 50,
    SPARSE_UNIT_COLUMNS = 250,
    SPARSE_LARGE_ENTRIES = 250 * 1000
};

/* Stops counting past `limit`. */
static size_t count_nonzeros(const dioph_store *a, size_t limit)
{
    size_t nonzeros = 0;
    for (size_t i = 0; i < a->count && nonzeros <= limit; i++)
        for (size_t j = 0; j < a->length; j++)
            nonzeros += dioph_store_sign(a, i, j) != 0;
    return nonzeros;
}

/* MGRA's numbers grow with the rows and their size, and the faster the fewer columns are spare. */
static bool suits_mgra(const dioph_context *ctx, const dioph_store *a, const dioph_store *b)
{
    const size_t n = a->length, rows = dioph_min(a->count, n), spare = n - rows;
    if (n > (rows <= MGRA_FEW_ROWS ? MGRA_WIDE_COLUMNS : MGRA_MOST_COLUMNS))
        return false;
    const size_t bits = dioph_store_bits_fast(&ctx->arith, a), load = rows * (bits + 4);
    if (bits > MGRA_MOST_INPUT_BITS ||
        (b->width != DIOPH_WIDTH_64 && dioph_store_bits(b) > MGRA_GIVE_UP_BITS))
        return false;
    if (n > MGRA_MOST_COLUMNS) /* only where it stays in int64 and the minors do not */
        return rows * bits >= 60 && bits <= 40;
    if (bits <= 1 && n > MGRA_MOST_UNIT_COLUMNS)
        return false;
    const size_t dense_limit = spare == 0 ? 82 : spare < 6 ? 135 : 216, quarter = a->count * n / 4;
    return load <= dense_limit ||
           (4 * load <= 7 * dense_limit && count_nonzeros(a, quarter) <= quarter);
}

dioph_status dioph_auto_try_mgra(dioph_context *ctx, dioph_solution *out, bool *finished,
                                 const dioph_store *a, const dioph_store *b)
{
    *finished = false;
    return suits_mgra(ctx, a, b) ? dioph_mgra_within(ctx, out, finished, a, b, MGRA_GIVE_UP_BITS)
                                 : DIOPH_OK;
}

dioph_status dioph_auto_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                              const dioph_store *b)
{
    bool finished;
    DIOPH_TRY(dioph_auto_try_mgra(ctx, out, &finished, a, b));
    return finished ? DIOPH_OK : dioph_modular_solve(ctx, out, a, b);
}

/* The most nonzeros at which the sparse method is worth a try. In doubles, nothing overflows. */
static double sparse_limit(double m, double n, double bits)
{
    const double very_wide = n * n / 2000; /* any dense basis costs n^2 */
    double limit = 0;
    if (m * n >= SPARSE_LARGE_ENTRIES)
        limit = 8 * m > 4 * n ? 8 * m : 4 * n;
    else if (n >= m + SPARSE_FEWEST_FREE)
        limit = bits > 1 ? 1.7 * n : n >= SPARSE_UNIT_COLUMNS ? 4 * n : 0;
    limit = limit < m * n / 4 ? limit : m * n / 4;
    return n >= 4 * m && very_wide > limit ? very_wide : limit;
}

dioph_status dioph_auto_try_sparse(dioph_context *ctx, dioph_result *result, bool *finished,
                                   const dioph_matrix *a, const dioph_store *b)
{
    const double m = (double)dioph_matrix_rows(a), n = (double)dioph_matrix_cols(a);
    *finished = false;
    if (n <= MGRA_MOST_COLUMNS)
        return DIOPH_OK;
    const size_t bits = dioph_store_bits_fast(&ctx->arith, &a->store);
    const double limit = sparse_limit(m, n, (double)bits), dense_entries = n * (m > n ? m : n);
    const double nonzeros =
        (double)(a->sparse ? a->store.length
                           : count_nonzeros(&a->store, (size_t)(limit < 0x1p62 ? limit : 0x1p62)));
    if (nonzeros > limit)
        return DIOPH_OK;
    /* The budget is a fraction of what the modular engine would take, where that can run at all. */
    dioph_sparse_budget budget = {.unthinned = true};
    if (dense_entries <= 0x1p30) {
        /* With columns to spare, entries as long as the modular engine's are no bad sign. */
        const double minor_bits =
            n >= m + SPARSE_FEWEST_FREE && m * n < SPARSE_LARGE_ENTRIES ? 2 * m * (double)bits : 0;
        budget.bits = 8 * bits + 200 + (size_t)minor_bits;
        budget.work = (uint64_t)((m * n / 2 + 16 * nonzeros) * (double)(bits + 4) +
                                 4 * nonzeros * minor_bits + n * n / 8) +
                      1;
    }
    return dioph_sparse_attempt(ctx, result, finished, a, b, budget);
}
