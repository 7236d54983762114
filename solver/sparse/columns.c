#include "solver/sparse/columns.h"

#include <stdlib.h>
#include <string.h>

static void free_pool(dioph_pool *pool)
{
    dioph_store_free(&pool->values);
    dioph_buffer_free(&pool->rows);
}

void dioph_columns_free(dioph_columns *c)
{
    free_pool(&c->pool);
    free_pool(&c->spare);
    dioph_buffer_free(&c->extents);
    dioph_buffer_free(&c->gained);
}

static dioph_status start_pool(dioph_arith *arith, dioph_pool *pool, size_t capacity)
{
    DIOPH_TRY(dioph_store_start(arith, &pool->values, 1, capacity));
    return dioph_buffer_reserve(&pool->rows, capacity, sizeof(size_t)) ? DIOPH_OK
                                                                       : DIOPH_ERR_MEMORY;
}

dioph_status dioph_columns_identity(dioph_columns *c, dioph_arith *arith, size_t n)
{
    DIOPH_TRY(dioph_check_memory(arith, n, 1, sizeof(dioph_extent)));
    dioph_extent *extents = dioph_buffer_reserve(&c->extents, n, sizeof *extents);
    if (!extents || !dioph_buffer_reserve(&c->gained, n, sizeof(size_t)))
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(start_pool(arith, &c->pool, 2 * n));
    c->arith = arith;
    c->count = c->nonzeros = c->used = n;
    c->bits = 1;
    c->work = 0;
    dioph_view one;
    for (size_t j = 0; j < n; j++) {
        extents[j] = (dioph_extent){j, 1};
        ((size_t *)c->pool.rows.data)[j] = j;
        dioph_store_put(&c->pool.values, 0, j, dioph_view_i128(&one, 1));
    }
    return DIOPH_OK;
}

mpz_srcptr dioph_column_find(dioph_view *view, const dioph_columns *c, size_t j, size_t row)
{
    const size_t *rows = dioph_column_rows(c, j), length = dioph_column(c, j).length;
    size_t low = 0, high = length;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (rows[middle] < row)
            low = middle + 1;
        else
            high = middle;
    }
    return low < length && rows[low] == row ? dioph_column_value(view, c, j, low) : NULL;
}

void dioph_column_negate(dioph_columns *c, size_t j)
{
    const dioph_extent extent = dioph_column(c, j);
    dioph_store_negate_range(&c->pool.values, 0, extent.start, extent.start + extent.length);
}

static void set_extent(dioph_columns *c, size_t j, dioph_extent extent)
{
    c->nonzeros = c->nonzeros - dioph_column(c, j).length + extent.length;
    ((dioph_extent *)c->extents.data)[j] = extent;
}

void dioph_column_drop(dioph_columns *c, size_t j)
{
    set_extent(c, j, (dioph_extent){0, 0});
}

/* Leaves as much room again as it copies, so the cost per entry written is constant. */
static dioph_status make_room(dioph_columns *c, size_t needed)
{
    if (needed <= c->pool.values.length - c->used)
        return DIOPH_OK;
    DIOPH_TRY(start_pool(c->arith, &c->spare, 2 * (c->nonzeros + needed) + c->count));
    DIOPH_TRY(dioph_store_widen(&c->spare.values, c->pool.values.width));
    c->used = 0;
    for (size_t j = 0; j < c->count; j++) {
        const dioph_extent old = dioph_column(c, j);
        if (old.length == 0)
            continue;
        DIOPH_TRY(dioph_store_copy_entries(&c->spare.values, 0, c->used, &c->pool.values, 0,
                                           old.start, old.length));
        memcpy((size_t *)c->spare.rows.data + c->used, dioph_column_rows(c, j),
               old.length * sizeof(size_t));
        set_extent(c, j, (dioph_extent){c->used, old.length});
        c->used += old.length;
    }
    const dioph_pool full = c->pool;
    c->pool = c->spare;
    c->spare = full;
    if (full.values.width == DIOPH_WIDTH_GMP) /* its dead entries still hold their limbs */
        free_pool(&c->spare);
    return DIOPH_OK;
}

/* Entry `out` becomes entry *y minus q times entry *x, where a null index stands for zero.
 * Returns its bits, or SIZE_MAX when it does not fit the width. */
DIOPH_INLINE size_t combine_entry(dioph_store *values, dioph_width width, size_t out,
                                  const size_t *y, const size_t *x, mpz_srcptr q, dioph_i128 word)
{
    if (width == DIOPH_WIDTH_64) {
        dioph_i64 *v = dioph_store_i64(values, 0);
        v[out] = y ? v[*y] : 0;
        return x && !dioph_checked_submul_i64(v + out, (dioph_i64)word, v[*x])
                   ? SIZE_MAX
                   : dioph_bits_u64(dioph_abs_i64(v[out]));
    }
    if (width == DIOPH_WIDTH_128) {
        dioph_i128 *v = dioph_store_i128(values, 0);
        v[out] = y ? v[*y] : 0;
        return x && !dioph_checked_submul_i128(v + out, word, v[*x])
                   ? SIZE_MAX
                   : dioph_bits_u128(dioph_abs_i128(v[out]));
    }
    mpz_ptr v = dioph_store_mpz(values, 0);
    if (y)
        mpz_swap(v + out, v + *y);
    else
        mpz_set_ui(v + out, 0);
    if (x)
        mpz_submul(v + out, q, v + *x);
    return dioph_mpz_bits(v + out);
}

/* Writes the new column at `used`. Returns false, with no column changed, on overflow. */
DIOPH_INLINE bool merge(dioph_columns *c, dioph_width width, size_t target, size_t source,
                        mpz_srcptr q)
{
    if (dioph_mpz_width(q) > width)
        return false;
    const dioph_i128 word = width == DIOPH_WIDTH_GMP ? 0 : dioph_mpz_get_i128(q);
    const dioph_extent ys = dioph_column(c, target), xs = dioph_column(c, source);
    const size_t y_end = ys.start + ys.length, x_end = xs.start + xs.length;
    size_t *rows = c->pool.rows.data, *gained = c->gained.data;
    size_t y = ys.start, x = xs.start, out = c->used, widest = c->bits, gained_count = 0;
    while (y < y_end || x < x_end) {
        const size_t y_row = y < y_end ? rows[y] : SIZE_MAX, x_row = x < x_end ? rows[x] : SIZE_MAX;
        const bool in_y = y_row <= x_row, in_x = x_row <= y_row;
        const size_t bits =
            combine_entry(&c->pool.values, width, out, in_y ? &y : NULL, in_x ? &x : NULL, q, word);
        if (bits == SIZE_MAX)
            return false;
        widest = dioph_max(widest, bits);
        rows[out] = dioph_min(y_row, x_row);
        if (!in_y)
            gained[gained_count++] = x_row;
        out += bits != 0;
        y += in_y;
        x += in_x;
    }
    set_extent(c, target, (dioph_extent){c->used, out - c->used});
    c->used = out;
    c->bits = widest;
    c->gained_count = gained_count;
    return true;
}

dioph_status dioph_column_submul(dioph_columns *c, size_t target, size_t source, mpz_srcptr q)
{
    const size_t most = dioph_column(c, target).length + dioph_column(c, source).length;
    DIOPH_TRY(make_room(c, most));
    c->work += most;
    c->arith->column_operations++;
    dioph_store *values = &c->pool.values;
    while (!(values->width == DIOPH_WIDTH_64 ? merge(c, DIOPH_WIDTH_64, target, source, q)
                                             : merge(c, values->width, target, source, q)))
        DIOPH_TRY(dioph_store_overflowed(c->arith, values));
    return DIOPH_OK;
}

static int compare_counted(const void *left, const void *right)
{
    const dioph_counted *a = left, *b = right;
    if (a->nonzeros != b->nonzeros)
        return a->nonzeros < b->nonzeros ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

void dioph_sort_sparsest_first(dioph_counted *items, size_t count)
{
    qsort(items, count, sizeof *items, compare_counted);
}
