/* Operations on fixed-width vectors. Vectors are aligned, and lengths are multiples of DIOPH_LANES.
 * Every table gives the same values; the portable one is the specification. */
#ifndef DIOPH_KERNELS_COLUMNS_COLUMNS_H
#define DIOPH_KERNELS_COLUMNS_COLUMNS_H

#include "kernels/word.h"

typedef struct dioph_column_kernels {
    /* y -= q x. Returns how many entries were updated. A count below n means that the next product
     * or result does not fit; that entry and all later ones are unchanged. */
    size_t (*submul_i64)(dioph_i64 *y, const dioph_i64 *x, size_t n, dioph_i64 q);
    size_t (*submul_i128)(dioph_i128 *y, const dioph_i128 *x, size_t n, dioph_i128 q);

    /* The bitwise or of the magnitudes, which has the bit length of the largest. */
    dioph_u64 (*magnitude_i64)(const dioph_i64 *x, size_t n);

    /* out[j] = x[j] . y for `count` vectors that follow one another, each of length n. Returns
     * false, with `out` unspecified, unless dioph_dots_are_exact holds. */
    bool (*dots_i64)(dioph_i64 *out, const dioph_i64 *x, size_t count, const dioph_i64 *y,
                     size_t n);
} dioph_column_kernels;

extern const dioph_column_kernels dioph_columns_portable, dioph_columns_avx2, dioph_columns_avx512;

/* The scalar operations, for any alignment and length. */
size_t dioph_submul_i64(dioph_i64 *y, const dioph_i64 *x, size_t n, dioph_i64 q);
size_t dioph_submul_i128(dioph_i128 *y, const dioph_i128 *x, size_t n, dioph_i128 q);
dioph_u64 dioph_magnitude_i64(const dioph_i64 *x, size_t n);
dioph_u128 dioph_magnitude_i128(const dioph_i128 *x, size_t n);

/* *out = x . y. Returns false when a product or a partial sum does not fit 128 bits. */
bool dioph_dot_i64_i64(dioph_i128 *out, const dioph_i64 *x, const dioph_i64 *y, size_t n);
bool dioph_dot_i128_i64(dioph_i128 *out, const dioph_i128 *x, const dioph_i64 *y, size_t n);
bool dioph_dot_i128_i128(dioph_i128 *out, const dioph_i128 *x, const dioph_i128 *y, size_t n);

/* Whether no sum of n products of such magnitudes can leave 63 bits. */
DIOPH_INLINE bool dioph_dots_are_exact(dioph_u64 x_magnitude, dioph_u64 y_magnitude, size_t n)
{
    return dioph_bits_u64(x_magnitude) + dioph_bits_u64(y_magnitude) +
               dioph_bits_u64(n - (n > 0)) <=
           63;
}

#endif
