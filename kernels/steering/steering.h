/* Floating-point kernels for lattice reduction. Matrices are stored by rows, aligned, and every
 * dimension is a multiple of DIOPH_LANES unless a comment frees it. The tables may round
 * differently, but each is exact on integers while every value stays below 2^53. */
#ifndef DIOPH_KERNELS_STEERING_STEERING_H
#define DIOPH_KERNELS_STEERING_STEERING_H

#include "kernels/word.h"

typedef struct dioph_grid {
    double *at;
    size_t stride;
} dioph_grid;

/* The part of a grid that starts at row i and column j. */
DIOPH_INLINE dioph_grid dioph_grid_from(dioph_grid grid, size_t i, size_t j)
{
    return (dioph_grid){grid.at + i * grid.stride + j, grid.stride};
}

DIOPH_INLINE double *dioph_grid_row(dioph_grid grid, size_t i)
{
    return grid.at + i * grid.stride;
}

typedef enum dioph_product_mode {
    DIOPH_PRODUCT_SET,        /* C = A B */
    DIOPH_PRODUCT_ADD,        /* C += A B */
    DIOPH_PRODUCT_SUBTRACT,   /* C -= A B */
    DIOPH_PRODUCT_TRANSPOSED, /* C = A^T B */
} dioph_product_mode;

enum { DIOPH_BLOCK = 2 * DIOPH_LANES };

/* The squared Gram-Schmidt length of a vector that only fills a row: no swap ever moves it. */
#define DIOPH_PADDING_NORM 0x1p900

/* One LLL reduction of consecutive vectors, projected away from the earlier ones. */
typedef struct dioph_block {
    /* The new vectors in terms of the old: integers, and unimodular. */
    _Alignas(DIOPH_ALIGN) double transform[DIOPH_BLOCK][DIOPH_BLOCK];
    size_t height; /* how many vectors: DIOPH_LANES or DIOPH_BLOCK */
    double delta;
    /* The coefficients of later vectors on the block, which are kept up to date. The rows are even
     * in number, and at most DIOPH_BLOCK. */
    dioph_grid below;
    size_t later;
    uint64_t swaps;
} dioph_block;

typedef struct dioph_steering_kernels {
    /* C has `rows` x `cols` entries, and overlaps neither factor. `depth` is any number. */
    void (*product)(dioph_grid c, dioph_grid a, dioph_grid b, size_t rows, size_t depth,
                    size_t cols, dioph_product_mode mode);

    /* The sum of the squares, for any number of rows. `copy` also writes x to `out`. */
    double (*squares)(dioph_grid x, size_t rows, size_t cols);
    double (*copy)(dioph_grid out, dioph_grid x, size_t rows, size_t cols);

    /* Whether every magnitude left of the diagonal of a unit triangular matrix is below `limit`. */
    bool (*is_within)(dioph_grid x, size_t size, double limit);

    void (*transpose)(dioph_grid out, dioph_grid x, size_t rows, size_t cols);

    /* Splits x into the nearest integers, which go to `whole`, and what is left. Returns the sum of
     * the squares of `whole`. Past 2^51 in magnitude, neither part is specified. */
    double (*split)(dioph_grid whole, dioph_grid x, size_t rows, size_t cols);

    /* Conversions of any number of rows. `store` takes integers below 2^51, and writes them to
     * `out`, or adds them to it. */
    void (*load)(dioph_grid out, const dioph_i64 *x, size_t stride, size_t rows, size_t cols);
    void (*store)(dioph_i64 *out, size_t stride, dioph_grid x, size_t rows, size_t cols, bool add);

    /* out = sum of q[k] x[k] modulo 2^64 over `depth` rows, for integers |q[k]| < 2^63. */
    void (*wrapping_sum)(dioph_u64 *out, const double *q, const dioph_i64 *x, size_t stride,
                         size_t depth, size_t cols);

    /* Each column of x holds the digits of a number, the lowest first, for any number of rows.
     * `carry` takes digits below 2^51 and a base 2^b >= 2^18. It writes digits of at most half the
     * base to rows + 2 rows of `out`, and returns how many rows are left without the top zeros. */
    size_t (*carry)(dioph_grid out, dioph_grid x, size_t rows, size_t cols, double base);

    /* The same numbers, rounded, and scaled so that the top row has the weight `top`. */
    void (*evaluate)(double *out, dioph_grid x, size_t rows, size_t cols, double base, double top);

    /* Modified Gram-Schmidt on DIOPH_LANES columns, in place and without normalising. Gives their
     * squared norms, and the transpose of their unit triangular coefficient matrix. */
    void (*orthogonalise)(dioph_grid mu, double *norms, dioph_grid x, size_t rows);

    /* Gaussian elimination, in place, on DIOPH_LANES rows of a symmetric matrix from their diagonal
     * on. Gives the pivots, and the rows divided by them, with a unit triangle in front. */
    void (*eliminate)(dioph_grid mu, double *norms, dioph_grid x, size_t cols);

    /* Forward substitution on DIOPH_LANES rows: x[i] = (x[i] - sum of l[i][j] x[j] over j < i),
     * divided by l[i][i]. */
    void (*substitute)(dioph_grid x, dioph_grid l, size_t cols);

    /* Nearest plane for each row of x, on one unit triangular block `mu` of DIOPH_LANES vectors.
     * The multipliers go to `whole`; returns the sum of their squares. */
    double (*nearest)(dioph_grid whole, dioph_grid x, dioph_grid mu, size_t rows);

    /* Size-reduces such a block in itself, and tells whether that changed it. `steps` are the new
     * vectors in terms of the old: unit triangular, and integers unless one passes 2^50. */
    bool (*reduce_tile)(dioph_grid steps, dioph_grid mu);

    /* Reduces the block whose unit triangular coefficients and squared Gram-Schmidt norms are
     * given. Returns false, changing neither, if the transform would not be exact. */
    bool (*reduce_block)(dioph_block *block, dioph_grid mu, double *norms);
} dioph_steering_kernels;

extern const dioph_steering_kernels dioph_steering_portable, dioph_steering_avx2,
    dioph_steering_avx512;

#endif
