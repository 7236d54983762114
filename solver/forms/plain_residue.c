#include "solver/forms/plain_residue.h"

#include "solver/core/scoped.h"

static uint64_t inverse(uint64_t x)
{
    uint64_t power = 1;
    for (uint32_t exponent = DIOPH_PLAIN_PRIME - 2; exponent; exponent >>= 1) {
        if (exponent & 1)
            power = power * x % DIOPH_PLAIN_PRIME;
        x = x * x % DIOPH_PLAIN_PRIME;
    }
    return power;
}

static void load_row(uint64_t *row, const dioph_store *a, size_t i)
{
    for (size_t j = 0; j < a->length; j++) {
        dioph_view view;
        row[j] = a->width == DIOPH_WIDTH_64
                     ? (uint64_t)(dioph_store_i64(a, i)[j] % DIOPH_PLAIN_PRIME + DIOPH_PLAIN_PRIME)
                     : mpz_fdiv_ui(dioph_store_view(&view, a, i, j), DIOPH_PLAIN_PRIME);
    }
}

/* monic[j] is a row that leads with 1 in column j, or NULL. Reduces `row` by them, and returns the
 * column where it then leads, or n. */
static size_t reduce_row(uint64_t *restrict row, uint32_t *const *monic, size_t n)
{
    for (size_t j = 0; j < n; j++) {
        row[j] %= DIOPH_PLAIN_PRIME;
        if (row[j] == 0)
            continue;
        if (!monic[j])
            return j;
        const uint32_t factor = DIOPH_PLAIN_PRIME - (uint32_t)row[j], *restrict source = monic[j];
        for (size_t k = j + 1; k < n; k++)
            row[k] += (uint64_t)factor * source[k];
    }
    return n;
}

dioph_status dioph_plain_eliminate(dioph_context *ctx, dioph_plain_residue *out,
                                   const dioph_store *a)
{
    const size_t n = a->length, most = dioph_min(a->count, n);
    DIOPH_SCOPED_BUFFER(row_memory);
    DIOPH_SCOPED_BUFFER(monic_memory);
    DIOPH_SCOPED_BUFFER(entry_memory);
    uint64_t *row = dioph_buffer_reserve(&row_memory, n, sizeof *row);
    uint32_t **monic = dioph_buffer_reserve(&monic_memory, n, sizeof *monic);
    uint32_t *entries = dioph_buffer_reserve(&entry_memory, most * n, sizeof *entries);
    if (!row || !monic || !entries)
        return DIOPH_ERR_MEMORY;
    for (size_t j = 0; j < n; j++)
        monic[j] = NULL;
    *out = (dioph_plain_residue){.det = 1};
    for (size_t i = 0; i < a->count && out->rank < most; i++) {
        DIOPH_TRY(dioph_progress(ctx, "checking the rank", i, a->count));
        load_row(row, a, i);
        const size_t j = reduce_row(row, monic, n);
        out->det = j < n ? out->det * row[j] % DIOPH_PLAIN_PRIME : 0;
        if (j == n)
            continue;
        const uint64_t scale = inverse(row[j]);
        monic[j] = entries + out->rank++ * n;
        for (size_t k = j + 1; k < n; k++) {
            monic[j][k] = (uint32_t)(row[k] % DIOPH_PLAIN_PRIME * scale % DIOPH_PLAIN_PRIME);
            if (monic[k] && out->det) /* an inversion of the pivots' order */
                out->det = DIOPH_PLAIN_PRIME - out->det;
        }
    }
    return DIOPH_OK;
}
