/* Exact arithmetic on the widening store. Each operation runs on the kernels of the store's width
 * and widens the store when a result does not fit, so the only failure is lack of memory, after
 * which the values written to are unspecified. Scalars must not point into a store that changes. */
#ifndef DIOPH_FALLBACK_STORE_OPS_H
#define DIOPH_FALLBACK_STORE_OPS_H

#include "fallback/store.h"

/* What the operations need and count. One thread uses it at a time. */
typedef struct dioph_arith {
    const struct dioph_column_kernels *kernels;
    dioph_width min_width; /* where new working stores start */
    dioph_width widest;    /* the widest store worked on in this call */
    size_t memory_limit;   /* bytes for one working store; 0 is none */
    uint64_t column_operations, widenings;
    /* For tests: when nonzero, the fixed-width column operation of this number (counting down)
     * behaves as if it had overflowed halfway. */
    uint64_t forced_overflow;
} dioph_arith;

static inline void dioph_note_width(dioph_arith *arith, dioph_width width)
{
    if (width > arith->widest)
        arith->widest = width;
}

/* DIOPH_ERR_LIMIT when `count` x `length` items of `size` bytes pass the memory limit. */
DIOPH_MUST_CHECK dioph_status dioph_check_memory(const dioph_arith *arith, size_t count,
                                                 size_t length, size_t size);

/* A working store at the starting width, within the memory limit: all zero; the same with ones on
 * the diagonal; a copy in the narrowest width allowed. */
DIOPH_MUST_CHECK dioph_status dioph_store_start(dioph_arith *arith, dioph_store *store,
                                                size_t count, size_t length);
DIOPH_MUST_CHECK dioph_status dioph_store_identity(dioph_arith *arith, dioph_store *store,
                                                   size_t count, size_t length);
DIOPH_MUST_CHECK dioph_status dioph_store_start_copy(dioph_arith *arith, dioph_store *out,
                                                     const dioph_store *store);

/* Moves a fixed-width store to the next width, and counts it. */
DIOPH_MUST_CHECK dioph_status dioph_store_overflowed(dioph_arith *arith, dioph_store *store);

/* dioph_store_set that counts its widenings and keeps to the memory limit. */
DIOPH_MUST_CHECK dioph_status dioph_store_assign(dioph_arith *arith, dioph_store *store, size_t i,
                                                 size_t j, mpz_srcptr value);

/* y[i] -= q x[k], for vectors of one length. The stores may be the same if i != k. */
DIOPH_MUST_CHECK dioph_status dioph_store_submul(dioph_arith *arith, dioph_store *y, size_t i,
                                                 const dioph_store *x, size_t k, mpz_srcptr q);
DIOPH_MUST_CHECK dioph_status dioph_store_submul_i64(dioph_arith *arith, dioph_store *y, size_t i,
                                                     const dioph_store *x, size_t k, int64_t q);

/* The same on entries first..end-1 alone. `first` is a multiple of DIOPH_LANES, and so is `end`
 * unless it is the length. In GMP width, threads may work on separate ranges. */
DIOPH_MUST_CHECK dioph_status dioph_store_submul_range(dioph_arith *arith, dioph_store *y, size_t i,
                                                       const dioph_store *x, size_t k, mpz_srcptr q,
                                                       size_t first, size_t end);

/* (v[i], v[k]) becomes (a v[i] + b v[k], c v[i] + d v[k]), with i != k. */
DIOPH_MUST_CHECK dioph_status dioph_store_combine(dioph_arith *arith, dioph_store *store, size_t i,
                                                  size_t k, mpz_srcptr a, mpz_srcptr b,
                                                  mpz_srcptr c, mpz_srcptr d);

/* v[i] *= factor. */
DIOPH_MUST_CHECK dioph_status dioph_store_scale(dioph_arith *arith, dioph_store *store, size_t i,
                                                mpz_srcptr factor);

/* v[i] /= divisor, which divides every entry. */
void dioph_store_divexact(dioph_store *store, size_t i, mpz_srcptr divisor);

/* dioph_store_bits on the SIMD kernels. */
size_t dioph_store_bits_fast(const dioph_arith *arith, const dioph_store *store);

/* out = x[i] . y[k], for vectors of one length in stores of any widths. */
void dioph_store_dot(const dioph_arith *arith, mpz_ptr out, const dioph_store *x, size_t i,
                     const dioph_store *y, size_t k);

/* Entry j of out[to] becomes x[first + j] . y[k], for j < count. `out` is neither x nor y. */
DIOPH_MUST_CHECK dioph_status dioph_store_dots(dioph_arith *arith, dioph_store *out, size_t to,
                                               const dioph_store *x, size_t first, size_t count,
                                               const dioph_store *y, size_t k);

/* With vectors as rows, out = x y and out = x y^T. `out` is neither x nor y. */
DIOPH_MUST_CHECK dioph_status dioph_store_mul(dioph_arith *arith, dioph_store *out,
                                              const dioph_store *x, const dioph_store *y);
DIOPH_MUST_CHECK dioph_status dioph_store_mul_transposed(dioph_arith *arith, dioph_store *out,
                                                         const dioph_store *x,
                                                         const dioph_store *y);

#endif
