/* The store's memory, shape and width. */
#include "fallback/store.h"

#include <string.h>

void dioph_store_free(dioph_store *store)
{
    for (size_t k = 0; k < store->big_ready; k++)
        mpz_clear((mpz_ptr)store->big.data + k);
    dioph_buffer_free(&store->big);
    dioph_buffer_free(&store->words);
    *store = (dioph_store){0};
}

static size_t stride_for(size_t length, dioph_width width)
{
    return width == DIOPH_WIDTH_GMP ? length : dioph_round_up(length, DIOPH_LANES);
}

/* Room for `count` vectors in this width. GMP entries always keep their values, and machine words
 * do if `keep` is set. */
static dioph_status reserve(dioph_store *store, size_t count, size_t length, dioph_width width,
                            bool keep)
{
    size_t entries;
    if (length > PTRDIFF_MAX || count > PTRDIFF_MAX ||
        __builtin_mul_overflow(count, stride_for(length, width), &entries))
        return DIOPH_ERR_MEMORY;
    if (width != DIOPH_WIDTH_GMP) {
        const size_t size = dioph_entry_size(width);
        const void *words = keep ? dioph_buffer_grow(&store->words, entries, size)
                                 : dioph_buffer_reserve(&store->words, entries, size);
        return words ? DIOPH_OK : DIOPH_ERR_MEMORY;
    }
    mpz_ptr big = dioph_buffer_grow(&store->big, entries, sizeof(mpz_t));
    if (!big)
        return DIOPH_ERR_MEMORY;
    for (; store->big_ready < entries; store->big_ready++)
        mpz_init(big + store->big_ready);
    return DIOPH_OK;
}

static void set_shape(dioph_store *store, size_t count, size_t length, dioph_width width)
{
    store->count = count;
    store->length = length;
    store->stride = stride_for(length, width);
    store->width = width;
}

/* Zeroes entries `first`..`end` - 1, counted through the whole store. */
static void zero_entries(dioph_store *store, size_t first, size_t end)
{
    if (store->width != DIOPH_WIDTH_GMP) {
        const size_t size = dioph_entry_size(store->width);
        memset((char *)store->words.data + first * size, 0, (end - first) * size);
        return;
    }
    /* mpz_set_ui would give an entry that has no limbs its first. */
    for (mpz_ptr x = (mpz_ptr)store->big.data + first; first < end; first++, x++)
        if (mpz_sgn(x))
            mpz_set_ui(x, 0);
}

dioph_status dioph_store_shape(dioph_store *store, size_t count, size_t length, dioph_width width)
{
    /* A batch asks for one shape again and again. */
    if (count > 0 && count == store->count && length == store->length && width == store->width)
        return DIOPH_OK;
    DIOPH_TRY(reserve(store, count, length, width, false));
    set_shape(store, count, length, width);
    return DIOPH_OK;
}

dioph_status dioph_store_reset(dioph_store *store, size_t count, size_t length, dioph_width width)
{
    DIOPH_TRY(dioph_store_shape(store, count, length, width));
    zero_entries(store, 0, count * store->stride);
    return DIOPH_OK;
}

/* Moves n entries within the store. What they leave behind is unspecified. */
static void move_entries(dioph_store *store, size_t to, size_t from, size_t n)
{
    if (to == from)
        return;
    if (store->width != DIOPH_WIDTH_GMP) {
        const size_t size = dioph_entry_size(store->width);
        char *words = store->words.data;
        memmove(words + to * size, words + from * size, n * size);
        return;
    }
    mpz_ptr big = store->big.data;
    for (size_t k = 0; k < n; k++) {
        const size_t j = to < from ? k : n - 1 - k;
        mpz_swap(big + to + j, big + from + j);
    }
}

dioph_status dioph_store_resize(dioph_store *store, size_t count, size_t length)
{
    if (length == store->length && count <= store->count) {
        store->count = count;
        return DIOPH_OK;
    }
    DIOPH_TRY(reserve(store, count, length, store->width, true));
    const size_t old_stride = store->stride, old_length = store->length;
    const size_t kept = dioph_min(count, store->count), shared = dioph_min(length, old_length);
    set_shape(store, count, length, store->width);
    const size_t stride = store->stride;
    /* Vectors that spread out move from the last, so that none is overwritten before it moves. */
    for (size_t k = 0; k < kept && length != old_length; k++) {
        const size_t i = stride > old_stride ? kept - 1 - k : k;
        move_entries(store, i * stride, i * old_stride, shared);
        zero_entries(store, i * stride + shared, (i + 1) * stride);
    }
    zero_entries(store, kept * stride, count * stride);
    return DIOPH_OK;
}

/* The two fixed widths share one buffer, so entries change type through memcpy. */
static void convert_words(dioph_store *store, dioph_width width)
{
    char *words = store->words.data;
    const size_t entries = store->count * store->stride;
    for (size_t k = 0; k < entries; k++) {
        dioph_i64 narrow;
        dioph_i128 wide;
        if (width == DIOPH_WIDTH_128) {
            const size_t at = entries - 1 - k;
            memcpy(&narrow, words + at * sizeof narrow, sizeof narrow);
            wide = narrow;
            memcpy(words + at * sizeof wide, &wide, sizeof wide);
        } else {
            memcpy(&wide, words + k * sizeof wide, sizeof wide);
            narrow = (dioph_i64)wide;
            memcpy(words + k * sizeof narrow, &narrow, sizeof narrow);
        }
    }
    store->width = width;
}

/* `width` differs from the store's, and holds every entry. */
static dioph_status convert(dioph_store *store, dioph_width width)
{
    const bool between_words = width != DIOPH_WIDTH_GMP && store->width != DIOPH_WIDTH_GMP;
    DIOPH_TRY(reserve(store, store->count, store->length, width, between_words));
    if (between_words) {
        convert_words(store, width);
        return DIOPH_OK;
    }
    const dioph_store old = *store;
    set_shape(store, old.count, old.length, width);
    zero_entries(store, 0, store->count * store->stride);
    for (size_t i = 0; i < old.count; i++)
        for (size_t j = 0; j < old.length; j++) {
            dioph_view view;
            if (dioph_store_sign(&old, i, j))
                dioph_store_put(store, i, j, dioph_store_view(&view, &old, i, j));
        }
    return DIOPH_OK;
}

dioph_status dioph_store_widen(dioph_store *store, dioph_width width)
{
    return width > store->width ? convert(store, width) : DIOPH_OK;
}

dioph_status dioph_store_narrow(dioph_store *store, dioph_width floor)
{
    if (store->width <= floor)
        return DIOPH_OK;
    dioph_width width = floor;
    for (size_t i = 0; i < store->count && width < store->width; i++) {
        const dioph_width needed = dioph_width_for_bits(dioph_store_vector_bits(store, i));
        width = needed > width ? needed : width;
    }
    return width < store->width ? convert(store, width) : DIOPH_OK;
}
