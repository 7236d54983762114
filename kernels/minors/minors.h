/* A x = b for a matrix whose minors fit one word: fraction-free elimination, then congruences
 * modulo the determinant. Every table gives the same values and outcomes. */
#ifndef DIOPH_KERNELS_MINORS_MINORS_H
#define DIOPH_KERNELS_MINORS_MINORS_H

#include "kernels/word.h"

enum { DIOPH_MINOR_BITS = 62, DIOPH_MINORS_MOST_RANK = 40 };

/* The independent rows so far of [A | -b], with B their pivot columns: holds det B, and adj(B)
 * times the rows, up to one sign. All magnitudes are below 2^DIOPH_MINOR_BITS. */
typedef struct dioph_minors {
    size_t n;
    size_t stride;   /* n + 1, rounded up to DIOPH_LANES */
    dioph_i64 *rows; /* aligned room for dioph_minors_rows */

    size_t rank;
    size_t leading; /* so many first columns are pivots; their entries are unspecified */
    dioph_i64 determinant;
    dioph_u64 magnitude; /* at least that of the determinant and each entry */
    size_t columns[DIOPH_MINORS_MOST_RANK + DIOPH_MINOR_BITS]; /* the unknown of each row */
} dioph_minors;

/* The pivot rows, one for each diagonal entry above 1 of the Hermite basis, and two for scratch. */
DIOPH_INLINE size_t dioph_minors_rows(size_t n)
{
    return dioph_min(n + 1, DIOPH_MINORS_MOST_RANK + DIOPH_MINOR_BITS) + 2;
}

typedef enum dioph_minors_outcome {
    DIOPH_MINORS_HOLD,
    DIOPH_MINORS_UNSOLVABLE,
    DIOPH_MINORS_OVERFLOW
} dioph_minors_outcome;

enum { DIOPH_TOGETHER_BITS = 44, DIOPH_TOGETHER_ROWS = 7, DIOPH_TOGETHER_COLUMNS = 32 };

/* One system for each lane, with 0 < m <= n within those limits. Inputs need no alignment or
 * padding.
 */
typedef struct dioph_minors_group {
    size_t m, n, pitch;
    const dioph_i64 *a[DIOPH_LANES], *b[DIOPH_LANES];
    dioph_i64 *kernel[DIOPH_LANES], *solution[DIOPH_LANES]; /* n - m padded vectors, and one */

    dioph_i64 determinants[DIOPH_LANES];
    dioph_u64 magnitudes[DIOPH_LANES]; /* the or of those in A */
} dioph_minors_group;

typedef struct dioph_minors_kernels {
    /* Needs the first three fields set. A has m padded rows, min(m, n) is at most
     * DIOPH_MINORS_MOST_RANK, and |A| <= `bound`. */
    dioph_minors_outcome (*eliminate)(dioph_minors *minors, const dioph_i64 *a, const dioph_i64 *b,
                                      size_t m, dioph_u64 bound);

    /* Then writes the kernel basis into n - rank padded vectors of zeros, and a solution into
     * another. On the free unknowns the basis is a lower triangular Hermite form, and the solution
     * is reduced by it. With a `denominator`, the solution is that of A x = s b for the least s >
     * 0, which is stored there. */
    dioph_minors_outcome (*solve)(dioph_minors *minors, dioph_i64 *kernel, dioph_i64 *solution,
                                  dioph_i64 *denominator);

    /* Does both for `lanes` systems, and returns the set of those that it has solved. These have
     * their first m columns independent, and all minors below 2^DIOPH_TOGETHER_BITS. The answers of
     * the others are overwritten with anything. NULL where vectors have no fused multiply-add. */
    unsigned (*solve_together)(dioph_minors_group *systems);
    size_t lanes;
} dioph_minors_kernels;

extern const dioph_minors_kernels dioph_minors_portable, dioph_minors_avx2, dioph_minors_avx512;

#endif
