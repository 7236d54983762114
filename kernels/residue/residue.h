/* Arithmetic modulo primes below 2^24, on integers held exactly in doubles and floats.
 *
 * A residue is any representative of magnitude at most 2^23 - 4; a digit may reach 2^23. A sum of
 * DIOPH_RESIDUE_DEPTH products of a residue and a digit, plus one more, stays below 2^53 - 2^31, so
 * it is exact in any order, fused or not. Reduction gives |r| <= p / 2 + 2, so a reduced value is
 * zero exactly when p divides it. All this assumes rounding to nearest. */
#ifndef DIOPH_KERNELS_RESIDUE_RESIDUE_H
#define DIOPH_KERNELS_RESIDUE_RESIDUE_H

#include "kernels/rounding.h"

enum { DIOPH_DIGIT_BITS = 24, DIOPH_RESIDUE_DEPTH = 128 };

/* The most long integers that are worked on side by side. */
enum { DIOPH_TILE = 48 };

typedef struct dioph_modulus {
    double value, reciprocal;
} dioph_modulus;

DIOPH_INLINE dioph_modulus dioph_modulus_of(uint32_t p)
{
    return (dioph_modulus){p, 1.0 / p};
}

DIOPH_INLINE double dioph_residue_quotient(double x, dioph_modulus p)
{
    return dioph_nearest(x * p.reciprocal);
}

DIOPH_INLINE double dioph_residue_reduce(double x, dioph_modulus p)
{
    return x - dioph_residue_quotient(x, p) * p.value;
}

/* C = C - A B, reduced, on columns first..end-1 of C and B. Rows of doubles in B, C and
 * `carry` are aligned. All are padded to DIOPH_LANES; the padding after `end` takes part. A C of
 * one row may be one of at most two rows of B. */
typedef struct dioph_product {
    double *c;
    double *carry; /* NULL, or laid out as C: gains the quotients, so nothing is lost; first = 0 */
    const double *a;
    const double *b;       /* either this */
    const float *b_floats; /* or this */
    size_t c_stride, b_stride;
    ptrdiff_t a_stride; /* -1 makes A constant along its diagonals */
    size_t rows, depth, first, end;
    bool fresh; /* C and `carry` count as zero */
    dioph_modulus modulus;
} dioph_product;

/* out = in - A B, reduced, where A is some columns of `in`. */
typedef struct dioph_basis_change {
    size_t rows, length;
    const size_t *columns;
    size_t count;   /* of those columns, and of the rows of B */
    const float *b; /* rows are padded with zeros to DIOPH_LANES */
    dioph_modulus modulus;
} dioph_basis_change;

/* A matrix whose entries are vectors of `lanes` residues, each lane modulo a prime of its own. */
typedef struct dioph_lanes {
    double *entries;
    size_t rows, cols, stride; /* in entries; at most DIOPH_RESIDUE_DEPTH rows */
    _Alignas(DIOPH_ALIGN) double primes[DIOPH_LANES], reciprocals[DIOPH_LANES];
    _Alignas(DIOPH_ALIGN) double determinants[DIOPH_LANES];
} dioph_lanes;

typedef struct dioph_residue_kernels {
    void (*submul)(const dioph_product *product);

    /* Both run on to the next multiple of DIOPH_LANES, and need no alignment. */
    void (*unpack)(double *out, const float *in, size_t length);
    void (*pack)(float *out, const double *in, size_t length);

    /* Exchanges two squares of DIOPH_LANES rows, each transposed. They may be the same. */
    void (*mirror)(float *x, float *y, size_t stride);

    /* Reduces an aligned row, and adds the quotients to `carry` unless that is NULL. */
    void (*spill)(double *row, double *carry, size_t length, dioph_modulus modulus);

    /* On packed rows, with DIOPH_LANES to spare after the last. */
    void (*change_basis)(float *out, const float *in, const dioph_basis_change *change);

    /* For i < count, terms[i] = weights[i] residues[i] mod moduli[i]; terms[count] is the integer
     * nearest to the sum of terms[i] / moduli[i]. Rows of `terms` are `length` long, a multiple of
     * DIOPH_LANES, and those of `residues` are `stride` apart. */
    void (*weigh)(double *terms, const float *residues, size_t stride, const double *weights,
                  const dioph_modulus *moduli, size_t count, size_t length);

    /* Each column is the sum of (low[i] + 2^24 high[i]) 2^(24 i) over i < digits, as a two's
     * complement number of 24 digits bits. Row 0 of `limbs` gets its size in limbs, negated if it
     * is negative, and the next rows its magnitude. All rows are as those of `terms`. */
    void (*limbs)(dioph_u64 *limbs, const double *low, const double *high, size_t digits,
                  size_t length);

    /* The columns are as for `limbs` in rows 1..digits, plus high[0]. Moves that into low[1], with
     * the least change that gives each column its residue. Returns the largest change. */
    double (*match)(double *low, const double *high, size_t digits, const double *residues,
                    size_t length, dioph_modulus modulus);

    size_t lanes;
    /* Entry l becomes 2^(24 l), for l < count. */
    void (*lanes_powers)(double *powers, size_t count, const dioph_lanes *matrix);
    /* Entry (row, first + j), for j < length, becomes the sum of planes[l][j] powers[l] over
     * l < depth, where powers[0] is 1. Planes are `length` long, rounded up to DIOPH_LANES.
     * `strips` is NULL, or has a depth that is enough for each DIOPH_LANES entries. */
    void (*lanes_load)(const dioph_lanes *matrix, size_t row, size_t first, size_t length,
                       const float *planes, size_t depth, const size_t *strips,
                       const double *powers);
    /* Turns [B | R] into [unspecified | B^-1 R] without pivoting, and sets the determinants. A lane
     * that meets a zero pivot gets determinant 0. */
    void (*lanes_solve)(dioph_lanes *matrix);
    /* Packs B^-1 R of each of the first `count` lanes, `stride` apart, running on as `pack` does.
     */
    void (*lanes_pack)(float *out, size_t stride, const dioph_lanes *matrix, size_t count);
} dioph_residue_kernels;

extern const dioph_residue_kernels dioph_residue_portable, dioph_residue_avx2, dioph_residue_avx512;

#endif
