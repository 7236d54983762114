/* The widening store: `count` vectors of `length` exact integers, all in one width. A vector is a
 * column to a column algorithm and a row of a public matrix. Arithmetic is in store_ops.h.
 *
 * Entry j of vector i is at index i * stride + j. In the fixed widths each vector is aligned, and
 * entries length..stride-1 are zero. All zero bytes make a valid empty store. Memory is kept across
 * resets. A function that fails leaves the values as they were. */
#ifndef DIOPH_FALLBACK_STORE_H
#define DIOPH_FALLBACK_STORE_H

#include "fallback/convert.h"
#include "fallback/memory.h"

typedef struct dioph_store {
    size_t count, length;
    size_t stride; /* `length` rounded up to DIOPH_LANES; in GMP width, `length` itself */
    dioph_width width;
    dioph_buffer words; /* the entries in a fixed width */
    dioph_buffer big;   /* the entries in GMP width */
    size_t big_ready;   /* how many mpz_t of `big` are initialised */
} dioph_store;

void dioph_store_free(dioph_store *store);

/* All zero, in this shape and width. */
DIOPH_MUST_CHECK dioph_status dioph_store_reset(dioph_store *store, size_t count, size_t length,
                                                dioph_width width);

/* The same with the entries unspecified, for a caller that writes them all, padding included. */
DIOPH_MUST_CHECK dioph_status dioph_store_shape(dioph_store *store, size_t count, size_t length,
                                                dioph_width width);

/* Keeps the entries that both shapes have; new ones are zero. Dropping vectors cannot fail, and
 * adding them one at a time takes amortised constant time each. */
DIOPH_MUST_CHECK dioph_status dioph_store_resize(dioph_store *store, size_t count, size_t length);

/* Moves to `width` unless the store is at least that wide. Vector pointers go stale. */
DIOPH_MUST_CHECK dioph_status dioph_store_widen(dioph_store *store, dioph_width width);

/* Moves to the narrowest width, not below `floor`, that holds every entry. */
DIOPH_MUST_CHECK dioph_status dioph_store_narrow(dioph_store *store, dioph_width floor);

/* `out` differs from `store`, and takes its width. */
DIOPH_MUST_CHECK dioph_status dioph_store_copy(dioph_store *out, const dioph_store *store);
DIOPH_MUST_CHECK dioph_status dioph_store_copy_range(dioph_store *out, const dioph_store *store,
                                                     size_t first, size_t count);
DIOPH_MUST_CHECK dioph_status dioph_store_transpose(dioph_store *out, const dioph_store *store);

/* Copies `n` entries from vector `from` at `from_offset` to vector `to` at `to_offset`, widening
 * `out` only if a value needs it. The stores may be the same if the ranges do not overlap. */
DIOPH_MUST_CHECK dioph_status dioph_store_copy_entries(dioph_store *out, size_t to,
                                                       size_t to_offset, const dioph_store *store,
                                                       size_t from, size_t from_offset, size_t n);

/* `count` x `length` entries, vector after vector. INT64_MIN makes the store wider. */
DIOPH_MUST_CHECK dioph_status dioph_store_import_i64(dioph_store *store, size_t count,
                                                     size_t length, const int64_t *entries);

/* Both widen the store if the value needs it. */
DIOPH_MUST_CHECK dioph_status dioph_store_set(dioph_store *store, size_t i, size_t j,
                                              mpz_srcptr value);
DIOPH_MUST_CHECK dioph_status dioph_store_set_i64(dioph_store *store, size_t i, size_t j,
                                                  int64_t value);

void dioph_store_swap(dioph_store *store, size_t i, size_t k);         /* vectors i and k */
void dioph_store_swap_entries(dioph_store *store, size_t j, size_t k); /* in every vector */
void dioph_store_negate(dioph_store *store, size_t i);
void dioph_store_negate_range(dioph_store *store, size_t i, size_t first, size_t end);
bool dioph_store_is_zero(const dioph_store *store, size_t i);
bool dioph_store_equal(const dioph_store *a, const dioph_store *b);

/* The bit length of the largest magnitude in n entries of a vector, in one vector, or in all. */
size_t dioph_store_range_bits(const dioph_store *store, size_t i, size_t first, size_t n);
size_t dioph_store_vector_bits(const dioph_store *store, size_t i);
size_t dioph_store_bits(const dioph_store *store);

/* Trades the contents of two stores in constant time. */
static inline void dioph_store_exchange(dioph_store *a, dioph_store *b)
{
    const dioph_store held = *a;
    *a = *b;
    *b = held;
}

/* Vector i in place. The store must have that width. */
static inline dioph_i64 *dioph_store_i64(const dioph_store *store, size_t i)
{
    return (dioph_i64 *)store->words.data + i * store->stride;
}

static inline dioph_i128 *dioph_store_i128(const dioph_store *store, size_t i)
{
    return (dioph_i128 *)store->words.data + i * store->stride;
}

static inline mpz_ptr dioph_store_mpz(const dioph_store *store, size_t i)
{
    return (mpz_ptr)store->big.data + i * store->stride;
}

/* An entry of a store of either fixed width. */
static inline dioph_i128 dioph_store_word(const dioph_store *store, size_t i, size_t j)
{
    return store->width == DIOPH_WIDTH_64 ? dioph_store_i64(store, i)[j]
                                          : dioph_store_i128(store, i)[j];
}

/* An entry of any store, read-only and without allocation. Valid until the store changes. */
static inline mpz_srcptr dioph_store_view(dioph_view *view, const dioph_store *store, size_t i,
                                          size_t j)
{
    return store->width == DIOPH_WIDTH_GMP ? dioph_store_mpz(store, i) + j
                                           : dioph_view_i128(view, dioph_store_word(store, i, j));
}

static inline void dioph_store_get(mpz_ptr out, const dioph_store *store, size_t i, size_t j)
{
    if (store->width == DIOPH_WIDTH_GMP)
        mpz_set(out, dioph_store_mpz(store, i) + j);
    else
        dioph_mpz_set_i128(out, dioph_store_word(store, i, j));
}

/* dioph_store_set for a value that is known to fit the store's width. */
static inline void dioph_store_put(dioph_store *store, size_t i, size_t j, mpz_srcptr value)
{
    if (store->width == DIOPH_WIDTH_64)
        dioph_store_i64(store, i)[j] = (dioph_i64)dioph_mpz_get_i128(value);
    else if (store->width == DIOPH_WIDTH_128)
        dioph_store_i128(store, i)[j] = dioph_mpz_get_i128(value);
    else
        mpz_set(dioph_store_mpz(store, i) + j, value);
}

static inline int dioph_store_sign(const dioph_store *store, size_t i, size_t j)
{
    if (store->width == DIOPH_WIDTH_GMP)
        return mpz_sgn(dioph_store_mpz(store, i) + j);
    const dioph_i128 x = dioph_store_word(store, i, j);
    return (x > 0) - (x < 0);
}

#endif
