#include "solver/sparse/thin.h"

#include <string.h>

enum {
    SMALL_BITS = 12, /* longer entries seldom cancel, so their columns take no part */
    LEVEL_MOVES = 4, /* moves that gain nothing, which a column may make to leave a local minimum */
    IDLE_SWEEPS = 4,
    BASE_EFFORT = 40 * 1000 * 1000, /* pairs of entries compared: about a quarter of a second */
    EFFORT_PER_NONZERO = 100
};

/* A nonzero of a settled column. */
typedef struct entry {
    uint32_t column;
    int32_t value;
} entry;

/* How a settled column lies against the one in hand. */
typedef struct overlap {
    uint32_t shared, equal, opposite, length; /* counts of rows */
    int64_t dot, norm;                        /* the inner product, and its own square norm */
} overlap;

/* The column in hand loses `factor` times `partner`. */
typedef struct move {
    size_t partner;
    int factor;
    int64_t zeros, norm; /* how many nonzeros it saves, and how much square norm */
    uint64_t lot;
} move;

typedef struct thinning {
    dioph_columns *c;
    dioph_counted *order;
    dioph_extent *rows; /* each row's entries; it moves whenever its length is a power of two */
    uint32_t *touched;  /* the columns with a nonzero overlap */
    overlap *overlaps;
    dioph_buffer entries;
    size_t entry_count;
    uint64_t effort_left;
    uint64_t lot; /* odd; scrambles the order of equally good moves */
} thinning;

static int64_t small_value(const dioph_columns *c, size_t j, size_t k)
{
    dioph_view view;
    return (int64_t)dioph_mpz_get_i128(dioph_column_value(&view, c, j, k));
}

static size_t column_bits(const dioph_columns *c, size_t j)
{
    const dioph_extent extent = dioph_column(c, j);
    return dioph_store_range_bits(&c->pool.values, 0, extent.start, extent.length);
}

/* Measures column j against every settled one, and returns how many it meets. */
static size_t measure_overlaps(thinning *t, size_t j)
{
    const entry *entries = t->entries.data;
    const size_t *rows = dioph_column_rows(t->c, j), length = dioph_column(t->c, j).length;
    size_t met = 0, effort = length;
    for (size_t k = 0; k < length; k++) {
        const int64_t value = small_value(t->c, j, k);
        const dioph_extent row = t->rows[rows[k]];
        effort += row.length;
        for (size_t i = row.start; i < row.start + row.length; i++) {
            const entry other = entries[i];
            overlap *o = &t->overlaps[other.column];
            t->touched[met] = other.column;
            met += o->shared++ == 0;
            o->equal += other.value == value;
            o->opposite += other.value == -value;
            o->dot += other.value * value;
        }
    }
    t->effort_left -= dioph_min(effort, t->effort_left);
    return met;
}

static bool is_better(move a, move b)
{
    return a.zeros != b.zeros ? a.zeros > b.zeros
           : a.norm != b.norm ? a.norm > b.norm
                              : a.lot > b.lot;
}

/* The best move for column j that loses nothing; its factor is 0 if there is none. */
static move best_move(thinning *t, size_t j, bool of_units)
{
    move best = {0};
    t->lot += 0x9E3779B97F4A7C16U;
    for (size_t k = measure_overlaps(t, j); k-- > 0;) {
        const size_t partner = t->touched[k];
        const overlap o = t->overlaps[partner];
        t->overlaps[partner] = (overlap){.length = o.length, .norm = o.norm};
        const int64_t cancelled = o.equal > o.opposite ? o.equal : o.opposite,
                      zeros = cancelled + o.shared - o.length;
        if (zeros < 0 || (of_units && o.norm == o.length && cancelled < o.shared))
            continue;
        const int factor = o.equal > o.opposite || (o.equal == o.opposite && o.dot > 0) ? 1 : -1;
        const move candidate = {partner, factor, zeros, 2 * factor * o.dot - o.norm,
                                (partner + 1) * t->lot};
        if (is_better(candidate, best))
            best = candidate;
    }
    return best;
}

static dioph_status append(thinning *t, dioph_extent *row, entry added)
{
    if ((row->length & (row->length - 1)) == 0) {
        const size_t start = t->entry_count;
        t->entry_count += dioph_max(2 * row->length, 1);
        entry *entries = dioph_buffer_grow(&t->entries, t->entry_count, sizeof *entries);
        if (!entries)
            return DIOPH_ERR_MEMORY;
        memcpy(entries + start, entries + row->start, row->length * sizeof *entries);
        row->start = start;
    }
    ((entry *)t->entries.data)[row->start + row->length++] = added;
    return DIOPH_OK;
}

static dioph_status settle(thinning *t, size_t j)
{
    const size_t *rows = dioph_column_rows(t->c, j), length = dioph_column(t->c, j).length;
    t->overlaps[j] = (overlap){.length = (uint32_t)length};
    for (size_t k = 0; k < length; k++) {
        const int64_t value = small_value(t->c, j, k);
        DIOPH_TRY(append(t, &t->rows[rows[k]], (entry){(uint32_t)j, (int32_t)value}));
        t->overlaps[j].norm += value * value;
    }
    return DIOPH_OK;
}

static dioph_status thin_column(dioph_context *ctx, thinning *t, size_t j)
{
    int level_moves = 0;
    for (size_t bits; t->effort_left > 0 && (bits = column_bits(t->c, j)) <= SMALL_BITS;) {
        DIOPH_TRY(dioph_poll(ctx));
        const move best = best_move(t, j, bits == 1);
        const bool level = best.zeros == 0 && best.norm == 0;
        if (best.factor == 0 || (level && level_moves++ == LEVEL_MOVES))
            return settle(t, j);
        dioph_view view;
        DIOPH_TRY(dioph_column_submul(t->c, j, best.partner, dioph_view_i128(&view, best.factor)));
    }
    return DIOPH_OK;
}

/* Sparsest first, each against those before it: of a pair that cancels, the denser should go. */
static dioph_status sweep(dioph_context *ctx, thinning *t)
{
    size_t count = 0;
    for (size_t j = 0; j < t->c->count; j++) {
        t->rows[j] = (dioph_extent){0, 0};
        if (dioph_column(t->c, j).length > 0)
            t->order[count++] = (dioph_counted){dioph_column(t->c, j).length, j};
    }
    dioph_sort_sparsest_first(t->order, count);
    t->entry_count = 0;
    t->effort_left -= dioph_min(t->c->count, t->effort_left);
    for (size_t k = 0; k < count; k++)
        DIOPH_TRY(thin_column(ctx, t, t->order[k].index));
    return DIOPH_OK;
}

dioph_status dioph_thin_columns(dioph_context *ctx, dioph_columns *c)
{
    if (c->count > UINT32_MAX)
        return DIOPH_OK;
    thinning t = {.c = c,
                  .order = dioph_alloc(c->count, sizeof *t.order),
                  .rows = dioph_alloc(c->count, sizeof *t.rows),
                  .touched = dioph_alloc(c->count, sizeof *t.touched),
                  .overlaps = dioph_alloc(c->count, sizeof *t.overlaps),
                  .effort_left = BASE_EFFORT + (uint64_t)EFFORT_PER_NONZERO * c->nonzeros,
                  .lot = 1};
    dioph_status status =
        t.order && t.rows && t.touched && t.overlaps ? DIOPH_OK : DIOPH_ERR_MEMORY;
    for (int idle = 0; status == DIOPH_OK && idle < IDLE_SWEEPS && t.effort_left > 0;) {
        const size_t before = c->nonzeros;
        status = sweep(ctx, &t);
        idle = c->nonzeros < before ? 0 : idle + 1;
    }
    dioph_free(t.order);
    dioph_free(t.rows);
    dioph_free(t.touched);
    dioph_free(t.overlaps);
    dioph_buffer_free(&t.entries);
    return status;
}
