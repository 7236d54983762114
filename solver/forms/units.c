/* Pivots are taken in sweeps over the rows, under a rising bound on Markowitz's cost: the number of
 * entries that a pivot can fill in. */
#include "solver/forms/units.h"

#include <string.h>

/* A step may add this much to an entry, or that much if its pivot is cheap. Larger entries would
 * cost the dense algorithms more than the smaller core saves. */
enum { GROWTH = 1 << 10, CHEAP_GROWTH = 1 << 24, CHEAP_COST = 128 };

/* Stands for an input entry of more than 60 bits. Its row never changes, and no other entry can
 * grow that far. */
#define HUGE_ENTRY INT64_MAX

typedef struct entry {
    size_t col;
    int64_t value;
} entry;

/* A list inside an arena. It moves to the arena's end when it outgrows its room. */
typedef struct list {
    size_t start, count, room;
} list;

typedef struct arena {
    dioph_buffer memory;
    size_t used;
} arena;

typedef struct sparse_row {
    list entries; /* by ascending column */
    uint64_t largest;
    bool retired; /* it holds a pivot */
} sparse_row;

typedef struct sparse_column {
    list rows;   /* every row that has had an entry here */
    size_t live; /* the entries in rows that are not retired */
} sparse_column;

typedef struct dioph_units_state {
    const dioph_matrix *a;
    const dioph_arith *arith;
    unsigned flags;
    size_t m, n;
    sparse_row *rows;
    sparse_column *columns;
    entry *merged; /* room for one row */
    arena entries, members;
    dioph_buffer steps;
} state;

void dioph_units_free(dioph_units *units)
{
    state *s = units->state;
    if (s) {
        dioph_free(s->rows);
        dioph_free(s->columns);
        dioph_free(s->merged);
        dioph_buffer_free(&s->entries.memory);
        dioph_buffer_free(&s->members.memory);
        dioph_buffer_free(&s->steps);
    }
    dioph_free(s);
    dioph_free(units->rows);
    dioph_free(units->cols);
    dioph_store_free(&units->core);
}

bool dioph_mostly_zero(const dioph_matrix *a)
{
    const size_t m = dioph_matrix_rows(a), n = dioph_matrix_cols(a);
    if (a->sparse)
        return (dioph_u128)a->store.length * 4 <= (dioph_u128)m * n;
    size_t nonzeros = 0;
    for (size_t i = 0; i < m && nonzeros * 4 <= m * n; i++)
        for (size_t j = 0; j < n; j++)
            nonzeros += dioph_store_sign(&a->store, i, j) != 0;
    return nonzeros * 4 <= m * n;
}

static dioph_status make_room(const state *s, arena *home, list *items, size_t count, size_t size)
{
    if (count <= items->room)
        return DIOPH_OK;
    const size_t room = dioph_max(count, 2 * items->room);
    DIOPH_TRY(dioph_check_memory(s->arith, 1, home->used + room, size));
    char *memory = dioph_buffer_grow(&home->memory, home->used + room, size);
    if (!memory)
        return DIOPH_ERR_MEMORY;
    memcpy(memory + home->used * size, memory + items->start * size, items->count * size);
    items->start = home->used;
    items->room = room;
    home->used += room;
    return DIOPH_OK;
}

static entry *entries_of(const state *s, size_t i)
{
    return (entry *)s->entries.memory.data + s->rows[i].entries.start;
}

static size_t *members_of(const state *s, size_t j)
{
    return (size_t *)s->members.memory.data + s->columns[j].rows.start;
}

static dioph_status join_column(state *s, size_t i, size_t j)
{
    sparse_column *column = s->columns + j;
    DIOPH_TRY(make_room(s, &s->members, &column->rows, column->rows.count + 1, sizeof(size_t)));
    members_of(s, j)[column->rows.count++] = i;
    column->live++;
    return DIOPH_OK;
}

/* Row i becomes the first `count` merged entries. */
static dioph_status keep_merged(state *s, size_t i, size_t count)
{
    sparse_row *row = s->rows + i;
    DIOPH_TRY(make_room(s, &s->entries, &row->entries, count, sizeof(entry)));
    row->entries.count = count;
    row->largest = 0;
    for (size_t k = 0; k < count; k++) {
        entries_of(s, i)[k] = s->merged[k];
        row->largest = dioph_max(row->largest, dioph_abs_i64(s->merged[k].value));
    }
    return DIOPH_OK;
}

static dioph_status load_row(state *s, size_t i)
{
    size_t count = 0;
    for (size_t j = dioph_matrix_next_nonzero(s->a, i, 0); j < s->n;
         j = dioph_matrix_next_nonzero(s->a, i, j + 1)) {
        dioph_view view;
        mpz_srcptr value = dioph_matrix_view(&view, s->a, i, j);
        s->merged[count++] =
            (entry){j, dioph_mpz_bits(value) > 60 ? HUGE_ENTRY : mpz_get_si(value)};
        DIOPH_TRY(join_column(s, i, j));
    }
    return keep_merged(s, i, count);
}

/* The entry in column j of a row that is not retired; else 0. */
static int64_t live_entry(const state *s, size_t i, size_t j)
{
    const entry *entries = entries_of(s, i);
    size_t low = 0, high = s->rows[i].retired ? 0 : s->rows[i].entries.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (entries[middle].col == j)
            return entries[middle].value;
        if (entries[middle].col < j)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}

static dioph_status apply_step(state *s, dioph_row_step step)
{
    const entry *y = entries_of(s, step.target), *y_end = y + s->rows[step.target].entries.count;
    const entry *x = entries_of(s, step.source), *x_end = x + s->rows[step.source].entries.count;
    entry *out = s->merged;
    for (; x < x_end; x++) {
        while (y < y_end && y->col < x->col)
            *out++ = *y++;
        *out = (entry){x->col, -step.factor * x->value};
        if (y < y_end && y->col == x->col)
            out->value += y++->value;
        else
            DIOPH_TRY(join_column(s, step.target, x->col));
        if (out->value)
            out++;
        else
            s->columns[x->col].live--;
    }
    while (y < y_end)
        *out++ = *y++;
    return keep_merged(s, step.target, (size_t)(out - s->merged));
}

static dioph_status record_step(dioph_units *units, dioph_row_step step)
{
    dioph_row_step *steps =
        dioph_buffer_grow(&units->state->steps, units->step_count + 1, sizeof step);
    if (!steps)
        return DIOPH_ERR_MEMORY;
    steps[units->step_count++] = step;
    units->steps = steps;
    return DIOPH_OK;
}

static dioph_status take_pivot(dioph_units *units, size_t i, entry pivot)
{
    state *s = units->state;
    s->rows[i].retired = true;
    for (size_t k = 0; k < s->rows[i].entries.count; k++)
        s->columns[entries_of(s, i)[k].col].live--;
    for (size_t k = 0; s->columns[pivot.col].live > 0; k++) {
        const size_t target = members_of(s, pivot.col)[k];
        const dioph_row_step step = {target, i, live_entry(s, target, pivot.col) * pivot.value};
        if (step.factor == 0)
            continue;
        DIOPH_TRY(apply_step(s, step));
        if (s->flags & DIOPH_UNITS_STEPS)
            DIOPH_TRY(record_step(units, step));
    }
    units->rows[units->pivots] = i;
    units->cols[units->pivots++] = pivot.col;
    return DIOPH_OK;
}

static bool growth_is_small(const state *s, size_t i, size_t j, uint64_t limit)
{
    for (size_t k = 0; k < s->columns[j].rows.count; k++) {
        const size_t target = members_of(s, j)[k];
        const uint64_t factor = target == i ? 0 : dioph_abs_i64(live_entry(s, target, j));
        if (factor &&
            (s->rows[target].largest == HUGE_ENTRY || factor > limit / s->rows[i].largest))
            return false;
    }
    return true;
}

/* The unit of row i in the emptiest column, if it is acceptable; else NULL. */
static const entry *choose_pivot(const state *s, size_t i, size_t cost_bound)
{
    const size_t count = s->rows[i].entries.count;
    if (s->rows[i].retired || count == 0)
        return NULL;
    const entry *entries = entries_of(s, i), *best = NULL;
    for (size_t k = 0; k < (s->flags & DIOPH_UNITS_LEADING ? 1 : count); k++)
        if (dioph_abs_i64(entries[k].value) == 1 &&
            (!best || s->columns[entries[k].col].live < s->columns[best->col].live))
            best = entries + k;
    if (!best)
        return NULL;
    const dioph_u128 cost = (dioph_u128)(count - 1) * (s->columns[best->col].live - 1);
    return cost <= cost_bound &&
                   growth_is_small(s, i, best->col, cost <= CHEAP_COST ? CHEAP_GROWTH : GROWTH)
               ? best
               : NULL;
}

/* The bound rises when a sweep finds few pivots. Sweeps alternate in direction, so that a
 * triangular matrix takes at most two. */
static dioph_status take_pivots(dioph_context *ctx, dioph_units *units)
{
    const state *s = units->state;
    const size_t last_bound = dioph_mostly_zero(s->a) ? SIZE_MAX : 0;
    size_t bound = 0;
    for (bool upward = false;; upward = !upward) {
        const size_t before = units->pivots;
        for (size_t k = 0; k < s->m; k++) {
            const size_t i = upward ? s->m - 1 - k : k;
            const entry *pivot = choose_pivot(s, i, bound);
            if (!pivot)
                continue;
            DIOPH_TRY(take_pivot(units, i, *pivot));
            DIOPH_TRY(dioph_progress(ctx, "unit pivots", units->pivots, dioph_min(s->m, s->n)));
        }
        const size_t found = units->pivots - before;
        if (bound == last_bound && found == 0)
            return DIOPH_OK;
        if (bound < last_bound && found <= (dioph_min(s->m, s->n) - before) / 64)
            bound = bound / s->n > s->m ? last_bound : 2 * bound + 1;
    }
}

/* Entry k of row i goes to column col_of[its column], or to its own if `col_of` is NULL. */
static dioph_status write_row(dioph_arith *arith, dioph_store *out, size_t to, const state *s,
                              size_t i, const size_t *col_of)
{
    for (size_t k = 0; k < s->rows[i].entries.count; k++) {
        const entry e = entries_of(s, i)[k];
        dioph_view view;
        DIOPH_TRY(dioph_store_assign(arith, out, to, col_of ? col_of[e.col] : e.col,
                                     e.value == HUGE_ENTRY
                                         ? dioph_matrix_view(&view, s->a, i, e.col)
                                         : dioph_view_i128(&view, e.value)));
    }
    return DIOPH_OK;
}

dioph_status dioph_units_row(dioph_arith *arith, dioph_store *out, size_t to,
                             const dioph_units *units, size_t row)
{
    return write_row(arith, out, to, units->state, row, NULL);
}

static dioph_status collect_core(dioph_arith *arith, dioph_units *units)
{
    const state *s = units->state;
    DIOPH_SCOPED_BUFFER(memory);
    size_t *col_of = dioph_buffer_reserve(&memory, s->n, sizeof *col_of);
    if (!col_of)
        return DIOPH_ERR_MEMORY;
    size_t count = 0, length = 0, zero_rows = 0;
    for (size_t j = 0; j < s->n; j++)
        if (s->columns[j].live > 0) {
            col_of[j] = length;
            units->cols[units->pivots + length++] = j;
        }
    for (size_t i = 0; i < s->m; i++)
        if (!s->rows[i].retired)
            units->rows[s->rows[i].entries.count ? units->pivots + count++ : s->m - ++zero_rows] =
                i;
    DIOPH_TRY(dioph_store_start(arith, &units->core, count, length));
    for (size_t k = 0; k < count; k++)
        DIOPH_TRY(write_row(arith, &units->core, k, s, units->rows[units->pivots + k], col_of));
    return DIOPH_OK;
}

dioph_status dioph_eliminate_units(dioph_context *ctx, dioph_units *units, const dioph_matrix *a,
                                   unsigned flags)
{
    const size_t m = dioph_matrix_rows(a), n = dioph_matrix_cols(a);
    DIOPH_TRY(dioph_check_memory(&ctx->arith, 1, dioph_max(m, n), sizeof(sparse_column)));
    state *s = units->state = dioph_alloc(1, sizeof *s);
    if (!s)
        return DIOPH_ERR_MEMORY;
    *s = (state){.a = a, .arith = &ctx->arith, .flags = flags, .m = m, .n = n};
    s->rows = dioph_alloc_zero(m, sizeof *s->rows);
    s->columns = dioph_alloc_zero(n, sizeof *s->columns);
    s->merged = dioph_alloc(n, sizeof *s->merged);
    units->rows = dioph_alloc(m, sizeof *units->rows);
    units->cols = dioph_alloc(n, sizeof *units->cols);
    if (!s->rows || !s->columns || !s->merged || !units->rows || !units->cols)
        return DIOPH_ERR_MEMORY;
    for (size_t i = 0; i < m; i++) {
        DIOPH_TRY(dioph_poll(ctx));
        DIOPH_TRY(load_row(s, i));
    }
    if (n > 0)
        DIOPH_TRY(take_pivots(ctx, units));
    return collect_core(&ctx->arith, units);
}
