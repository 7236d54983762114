/* Small operations on stores of rows that several families of algorithms share. */
#ifndef DIOPH_SOLVER_CORE_ROWS_H
#define DIOPH_SOLVER_CORE_ROWS_H

#include "solver/core/scoped.h"

/* A read-only matrix that borrows the rows. */
static inline dioph_matrix dioph_borrow(const dioph_store *rows)
{
    return (dioph_matrix){.store = *rows};
}

/* The first column at or after `from` where row i is nonzero, or the length. */
static inline size_t dioph_leading(const dioph_store *store, size_t i, size_t from)
{
    while (from < store->length && dioph_store_sign(store, i, from) == 0)
        from++;
    return from;
}

/* The indices at[0..count-1], or 0..count-1 if `at` is NULL. */
typedef struct dioph_indices {
    const size_t *at;
    size_t count;
} dioph_indices;

static inline size_t dioph_index(dioph_indices indices, size_t k)
{
    return indices.at ? indices.at[k] : k;
}

static inline dioph_indices dioph_first(size_t count)
{
    return (dioph_indices){NULL, count};
}

/* dioph_store_copy_entries that keeps to the memory limit if it widens `out`. */
DIOPH_MUST_CHECK dioph_status dioph_copy_entries(const dioph_arith *arith, dioph_store *out,
                                                 size_t to, size_t to_offset,
                                                 const dioph_store *store, size_t from,
                                                 size_t from_offset, size_t n);

/* out = a[rows, cols], in the narrowest width allowed. `out` differs from `a`. */
DIOPH_MUST_CHECK dioph_status dioph_select(dioph_arith *arith, dioph_store *out,
                                           const dioph_store *a, dioph_indices rows,
                                           dioph_indices cols);

/* out[rows, cols] = block, where `out` is zero. */
DIOPH_MUST_CHECK dioph_status dioph_scatter(dioph_arith *arith, dioph_store *out,
                                            dioph_indices rows, dioph_indices cols,
                                            const dioph_store *block);

/* dioph_store_mul for long products: it skips the zeros of x, and can be stopped. */
DIOPH_MUST_CHECK dioph_status dioph_multiply(dioph_context *ctx, dioph_store *out,
                                             const dioph_store *x, const dioph_store *y);

DIOPH_MUST_CHECK dioph_status dioph_transpose_in_place(dioph_store *store);

/* Reverses the order of the entries in each row, and that of the rows too if `rows` is set. */
void dioph_reverse(dioph_store *store, bool rows);

/* Brings each entry of row i into [0, modulus). */
DIOPH_MUST_CHECK dioph_status dioph_row_mod(dioph_arith *arith, dioph_store *store, size_t i,
                                            mpz_srcptr modulus);

/* gcd becomes the gcd of itself and the entries of row i. */
void dioph_row_gcd(mpz_ptr gcd, const dioph_store *store, size_t i);

/* Divides row i and the positive denominator by their gcd. */
void dioph_row_lowest_terms(dioph_store *store, size_t i, mpz_ptr denominator);

/* Entries i and k of the one vector `factors`, a and b, become their gcd and their lcm. Vectors i
 * and k of `left` and `right`, unless NULL, change so that left A right^T stays that diagonal. */
DIOPH_MUST_CHECK dioph_status dioph_merge_factors(dioph_arith *arith, dioph_store *factors,
                                                  dioph_store *left, dioph_store *right, size_t i,
                                                  size_t k);

/* Makes `out` 1 x 1. */
DIOPH_MUST_CHECK dioph_status dioph_scalar(dioph_store *out, mpz_srcptr value);

/* Fills `out` with entries in [0, 2^bits) that depend on the arguments alone; bits < 32. */
DIOPH_MUST_CHECK dioph_status dioph_scrambled(dioph_store *out, size_t count, size_t length,
                                              unsigned bits, uint64_t seed);

#endif
