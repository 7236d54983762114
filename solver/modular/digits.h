/* A matrix cut into signed 24-bit digits, so that reducing it modulo a prime is a product with the
 * powers of 2^24. */
#ifndef DIOPH_SOLVER_MODULAR_DIGITS_H
#define DIOPH_SOLVER_MODULAR_DIGITS_H

#include "solver/modular/scratch.h"

/* Rows and columns of a store. A null list stands for 0, 1, 2 and so on. */
typedef struct dioph_submatrix {
    const dioph_store *store;
    const size_t *rows, *cols;
    size_t height, width;
    size_t bits; /* no entry has more */
} dioph_submatrix;

/* Each row has enough planes for its own widest entry, and rows of machine words all have as many.
 * Plane l holds digit l of every entry. All zero bytes make a valid empty matrix. */
typedef struct dioph_digits {
    size_t width, bits;  /* as in the submatrix */
    size_t stride;       /* of a plane: the width, rounded up to DIOPH_LANES */
    size_t depth;        /* the most planes of any row, and at least 1 */
    dioph_buffer starts; /* row i has the planes starts[i]..starts[i + 1] - 1 */
    size_t *strips;      /* NULL, or the most planes that each DIOPH_LANES columns use */
    dioph_buffer planes; /* of floats */
} dioph_digits;

void dioph_digits_free(dioph_digits *digits);

DIOPH_MUST_CHECK dioph_status dioph_digits_cut(dioph_context *ctx, dioph_digits *digits,
                                               dioph_submatrix matrix);

/* The same, but every row has enough planes for matrix.bits, and no more. */
DIOPH_MUST_CHECK dioph_status dioph_digits_cut_to(dioph_context *ctx, dioph_digits *digits,
                                                  dioph_submatrix matrix);

/* The lowest `count` digits of x, `stride` apart. */
void dioph_digits_of(float *out, size_t stride, size_t count, mpz_srcptr x);

/* Rows 0..height-1 modulo p, into aligned rows. */
DIOPH_MUST_CHECK dioph_status dioph_digits_reduce(dioph_context *ctx, double *out, size_t stride,
                                                  const dioph_digits *digits, size_t height,
                                                  dioph_modulus p);

static inline size_t dioph_digits_depth(const dioph_digits *digits, size_t row)
{
    const size_t *starts = digits->starts.data;
    return starts[row + 1] - starts[row];
}

static inline float *dioph_digits_row(const dioph_digits *digits, size_t row)
{
    const size_t *starts = digits->starts.data;
    return (float *)digits->planes.data + starts[row] * digits->stride;
}

#endif
