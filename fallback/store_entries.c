/* Reading, writing and moving the store's entries. */
#include "fallback/store.h"

#include "kernels/columns/columns.h"

#include <string.h>

static char *word_at(const dioph_store *store, size_t i, size_t j)
{
    return (char *)store->words.data + (i * store->stride + j) * dioph_entry_size(store->width);
}

dioph_status dioph_store_set(dioph_store *store, size_t i, size_t j, mpz_srcptr value)
{
    DIOPH_TRY(dioph_store_widen(store, dioph_mpz_width(value)));
    dioph_store_put(store, i, j, value);
    return DIOPH_OK;
}

dioph_status dioph_store_set_i64(dioph_store *store, size_t i, size_t j, int64_t value)
{
    if (store->width == DIOPH_WIDTH_64 && value != INT64_MIN) {
        dioph_store_i64(store, i)[j] = value;
        return DIOPH_OK;
    }
    dioph_view view;
    return dioph_store_set(store, i, j, dioph_view_i128(&view, value));
}

dioph_status dioph_store_import_i64(dioph_store *store, size_t count, size_t length,
                                    const int64_t *entries)
{
    size_t total;
    if (__builtin_mul_overflow(count, length, &total) || total > PTRDIFF_MAX / sizeof *entries)
        return DIOPH_ERR_MEMORY;
    dioph_u64 lowest = 0; /* x & ~(x - 1) has its top bit set for INT64_MIN alone */
    for (size_t k = 0; k < total; k++)
        lowest |= (dioph_u64)entries[k] & ~((dioph_u64)entries[k] - 1);
    const dioph_width width = lowest >> 63 ? DIOPH_WIDTH_128 : DIOPH_WIDTH_64;
    DIOPH_TRY(dioph_store_shape(store, count, length, width));
    for (size_t i = 0; i < count && length > 0; i++, entries += length) {
        if (width == DIOPH_WIDTH_64) {
            dioph_i64 *row = dioph_store_i64(store, i);
            memset(row + store->stride - DIOPH_LANES, 0, DIOPH_LANES * sizeof *row);
            memcpy(row, entries, length * sizeof *row);
        } else {
            for (size_t j = 0; j < store->stride; j++)
                dioph_store_i128(store, i)[j] = j < length ? entries[j] : 0;
        }
    }
    return DIOPH_OK;
}

dioph_status dioph_store_copy_range(dioph_store *out, const dioph_store *store, size_t first,
                                    size_t count)
{
    DIOPH_TRY(dioph_store_shape(out, count, store->length, store->width));
    const size_t entries = count * store->stride;
    if (store->width == DIOPH_WIDTH_GMP) {
        for (size_t k = 0; k < entries; k++)
            mpz_set(dioph_store_mpz(out, 0) + k, dioph_store_mpz(store, first) + k);
    } else if (entries > 0) {
        memcpy(out->words.data, word_at(store, first, 0), entries * dioph_entry_size(store->width));
    }
    return DIOPH_OK;
}

dioph_status dioph_store_copy(dioph_store *out, const dioph_store *store)
{
    return dioph_store_copy_range(out, store, 0, store->count);
}

dioph_status dioph_store_transpose(dioph_store *out, const dioph_store *store)
{
    DIOPH_TRY(dioph_store_reset(out, store->length, store->count, store->width));
    for (size_t i = 0; i < store->count; i++)
        for (size_t j = 0; j < store->length; j++) {
            if (store->width == DIOPH_WIDTH_64)
                dioph_store_i64(out, j)[i] = dioph_store_i64(store, i)[j];
            else if (store->width == DIOPH_WIDTH_128)
                dioph_store_i128(out, j)[i] = dioph_store_i128(store, i)[j];
            else if (dioph_store_sign(store, i, j))
                mpz_set(dioph_store_mpz(out, j) + i, dioph_store_mpz(store, i) + j);
        }
    return DIOPH_OK;
}

size_t dioph_store_range_bits(const dioph_store *store, size_t i, size_t first, size_t n)
{
    if (n == 0)
        return 0;
    if (store->width == DIOPH_WIDTH_64)
        return dioph_bits_u64(dioph_magnitude_i64(dioph_store_i64(store, i) + first, n));
    if (store->width == DIOPH_WIDTH_128)
        return dioph_bits_u128(dioph_magnitude_i128(dioph_store_i128(store, i) + first, n));
    size_t bits = 0;
    for (size_t j = first; j < first + n; j++)
        bits = dioph_max(bits, dioph_mpz_bits(dioph_store_mpz(store, i) + j));
    return bits;
}

size_t dioph_store_vector_bits(const dioph_store *store, size_t i)
{
    return dioph_store_range_bits(store, i, 0, store->length);
}

size_t dioph_store_bits(const dioph_store *store)
{
    return dioph_store_range_bits(store, 0, 0, store->count * store->stride);
}

dioph_status dioph_store_copy_entries(dioph_store *out, size_t to, size_t to_offset,
                                      const dioph_store *store, size_t from, size_t from_offset,
                                      size_t n)
{
    if (store->width > out->width)
        DIOPH_TRY(dioph_store_widen(
            out, dioph_width_for_bits(dioph_store_range_bits(store, from, from_offset, n))));
    if (n > 0 && store->width == out->width && out->width != DIOPH_WIDTH_GMP) {
        memcpy(word_at(out, to, to_offset), word_at(store, from, from_offset),
               n * dioph_entry_size(out->width));
        return DIOPH_OK;
    }
    for (size_t j = 0; j < n; j++) {
        dioph_view view;
        dioph_store_put(out, to, to_offset + j,
                        dioph_store_view(&view, store, from, from_offset + j));
    }
    return DIOPH_OK;
}

DIOPH_INLINE void swap_bytes(char *a, char *b, size_t size)
{
    char held[DIOPH_ALIGN];
    memcpy(held, a, size);
    memcpy(a, b, size);
    memcpy(b, held, size);
}

void dioph_store_swap(dioph_store *store, size_t i, size_t k)
{
    if (i == k || store->length == 0)
        return;
    if (store->width == DIOPH_WIDTH_GMP) {
        for (size_t j = 0; j < store->length; j++)
            mpz_swap(dioph_store_mpz(store, i) + j, dioph_store_mpz(store, k) + j);
        return;
    }
    char *a = word_at(store, i, 0), *b = word_at(store, k, 0);
    const size_t bytes = store->stride * dioph_entry_size(store->width);
    for (size_t at = 0; at < bytes; at += DIOPH_ALIGN)
        swap_bytes(a + at, b + at, DIOPH_ALIGN);
}

void dioph_store_swap_entries(dioph_store *store, size_t j, size_t k)
{
    for (size_t i = 0; i < store->count && j != k; i++) {
        if (store->width == DIOPH_WIDTH_64)
            swap_bytes(word_at(store, i, j), word_at(store, i, k), sizeof(dioph_i64));
        else if (store->width == DIOPH_WIDTH_128)
            swap_bytes(word_at(store, i, j), word_at(store, i, k), sizeof(dioph_i128));
        else
            mpz_swap(dioph_store_mpz(store, i) + j, dioph_store_mpz(store, i) + k);
    }
}

void dioph_store_negate_range(dioph_store *store, size_t i, size_t first, size_t end)
{
    if (first == end)
        return;
    if (store->width == DIOPH_WIDTH_64) {
        dioph_i64 *x = dioph_store_i64(store, i);
        for (size_t j = first; j < end; j++)
            x[j] = -x[j];
    } else if (store->width == DIOPH_WIDTH_128) {
        dioph_i128 *x = dioph_store_i128(store, i);
        for (size_t j = first; j < end; j++)
            x[j] = -x[j];
    } else {
        mpz_ptr x = dioph_store_mpz(store, i);
        for (size_t j = first; j < end; j++)
            mpz_neg(x + j, x + j);
    }
}

void dioph_store_negate(dioph_store *store, size_t i)
{
    dioph_store_negate_range(store, i, 0, store->length);
}

bool dioph_store_is_zero(const dioph_store *store, size_t i)
{
    for (size_t j = 0; j < store->length; j++)
        if (dioph_store_sign(store, i, j))
            return false;
    return true;
}

bool dioph_store_equal(const dioph_store *a, const dioph_store *b)
{
    if (a->count != b->count || a->length != b->length)
        return false;
    for (size_t i = 0; i < a->count; i++)
        for (size_t j = 0; j < a->length; j++) {
            dioph_view x, y;
            if (mpz_cmp(dioph_store_view(&x, a, i, j), dioph_store_view(&y, b, i, j)) != 0)
                return false;
        }
    return true;
}
