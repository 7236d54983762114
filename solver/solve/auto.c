/* The cut-offs are fitted to timings of the engines; `bench/run sweep` checks them. */
#include "solver/solve/auto.h"

#include "solver/forms/canonical.h"
#include "solver/modular/engine.h"
#include "solver/modular/homogeneous.h"
#include "solver/modular/words.h"
#include "solver/rosser/rosser.h"
#include "solver/solve/long_columns.h"
#include "solver/sparse/sparse.h"

enum {
    HAND_COLUMNS = 6,
    HAND_BITS = 5,
    MGRA_SHORT_COLUMNS = 64, /* one slab */
    MGRA_MOST_COLUMNS = 160, /* its work on n dense columns of n entries loses beyond this */
    MGRA_MANY_ROWS = 32,
    MGRA_FEW_ROWS = 4,
    MGRA_WIDE_COLUMNS = 1000,
    MGRA_MOST_INPUT_BITS = 62,
    MGRA_GIVE_UP_BITS = 120,
    SPARSE_FEWEST_COLUMNS = 105,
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

/* On a system small enough to type, MGRA is about as fast and its vectors are shorter. */
bool dioph_auto_starts_in_words(size_t m, size_t n, size_t bits)
{
    return !(m < n && n <= HAND_COLUMNS && bits <= HAND_BITS) &&
           dioph_minors_look_short(m, n, bits);
}

/* MGRA's numbers grow with its load, rows (bits + 4), and the faster the fewer columns are spare.
 */
static size_t most_load(size_t rows, size_t n, size_t bits, bool is_sparse)
{
    const size_t spare = n - rows;
    if (n >= SPARSE_FEWEST_COLUMNS)
        return n <= MGRA_MOST_COLUMNS ? 180 : 0;
    if (is_sparse)
        return spare == 0 ? 143 : spare < 6 ? 236 : 378;
    if (spare < 6)
        return spare == 0 ? 82 : 131 + 12 * spare;
    if (rows > MGRA_MANY_ROWS && 2 * n < 5 * rows)
        return 0;
    return n <= MGRA_SHORT_COLUMNS && bits > 5 ? 240 : 216;
}

static bool shape_suits_mgra(size_t m, size_t n, size_t bits, bool is_sparse)
{
    const size_t rows = dioph_min(m, n);
    if (bits > MGRA_MOST_INPUT_BITS || (bits <= 1 && n > MGRA_SHORT_COLUMNS))
        return false;
    if (n >= SPARSE_FEWEST_COLUMNS && rows <= MGRA_FEW_ROWS) /* it stays in int64; minors do not */
        return n <= MGRA_WIDE_COLUMNS && rows * bits >= 60 && bits <= 40;
    return rows * (bits + 4) <= most_load(rows, n, bits, is_sparse);
}

bool dioph_auto_starts_with_mgra(size_t m, size_t n, size_t bits)
{
    return n < SPARSE_FEWEST_COLUMNS && !dioph_auto_starts_in_words(m, n, bits) &&
           shape_suits_mgra(m, n, bits, false);
}

/* Sets *finished unless MGRA promises to be slow, or growth sets in. */
static dioph_status try_mgra(dioph_context *ctx, dioph_solution *out, bool *finished,
                             const dioph_store *a, const dioph_store *b, size_t bits)
{
    const size_t m = a->count, n = a->length, quarter = m * n / 4;
    *finished = false;
    const bool suits =
        shape_suits_mgra(m, n, bits, false) ||
        (shape_suits_mgra(m, n, bits, true) && count_nonzeros(a, quarter) <= quarter);
    if (!suits || (b->width != DIOPH_WIDTH_64 && dioph_store_bits(b) > MGRA_GIVE_UP_BITS))
        return DIOPH_OK;
    return dioph_mgra_within(ctx, out, finished, a, b, MGRA_GIVE_UP_BITS);
}

dioph_status dioph_auto_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                              const dioph_store *b)
{
    bool finished;
    DIOPH_TRY(try_mgra(ctx, out, &finished, a, b, dioph_store_bits_fast(&ctx->arith, a)));
    return finished ? DIOPH_OK : dioph_modular_solve(ctx, out, a, b);
}

dioph_status dioph_auto_dense(dioph_context *ctx, dioph_solution *out, dioph_method *used,
                              const dioph_store *a, const dioph_store *b)
{
    const size_t bits = dioph_store_bits_fast(&ctx->arith, a);
    const bool canonical = ctx->options.flags & DIOPH_CANONICAL;
    bool finished;
    *used = DIOPH_METHOD_MODULAR;
    if (dioph_auto_starts_in_words(a->count, a->length, bits)) {
        if (canonical)
            return dioph_canonical_solve(ctx, out, a, b);
        /* The attempt decides at every least width, so that the digits do not depend on it. */
        DIOPH_TRY(dioph_solve_in_words(ctx, out, NULL, &finished, a, b, bits));
        if (finished)
            return ctx->options.min_width == DIOPH_WIDTH_64 ? DIOPH_OK
                                                            : dioph_modular_solve(ctx, out, a, b);
    }
    DIOPH_TRY(try_mgra(ctx, out, &finished, a, b, bits));
    if (finished) {
        *used = DIOPH_METHOD_MGRA;
        return DIOPH_OK;
    }
    if (canonical)
        return dioph_canonical_solve(ctx, out, a, b);
    return bits > DIOPH_LONG_COLUMN_BITS ? dioph_solve_long_columns_last(ctx, out, a, b)
                                         : dioph_solve_homogeneous(ctx, out, NULL, a, b);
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
    if (n < SPARSE_FEWEST_COLUMNS)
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
