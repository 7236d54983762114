/* Gauss-Jordan elimination with one prime in each lane. A small matrix fills the vectors this way,
 * and one chain of multiplications inverts the pivots of all the primes. */
#include "kernels/residue/reduce.h"

enum { LANES_TILE_ROWS = VECTOR_LANES == 8 ? 4 : 2, LANES_TILE_COLS = 4 };

DIOPH_INLINE real_modulus lanes_modulus(const dioph_lanes *matrix)
{
    return (real_modulus){*(const real *)matrix->primes, *(const real *)matrix->reciprocals};
}

DIOPH_INLINE real *lanes_row(const dioph_lanes *matrix, size_t row)
{
    return (real *)matrix->entries + row * matrix->stride;
}

static void lanes_powers(double *powers, size_t count, const dioph_lanes *matrix)
{
    enum { CHAINS = 4 }; /* independent, so that their latencies overlap */
    const real_modulus p = lanes_modulus(matrix);
    const real base = real_reduce(real_all(1 << DIOPH_DIGIT_BITS), p);
    real *out = (real *)powers;
    out[0] = real_all(1);
    for (size_t l = 1; l < count; l++)
        out[l] = real_reduce(l <= CHAINS ? out[l - 1] * base : out[l - CHAINS] * out[CHAINS], p);
}

/* Adds planes from..end-1 of DIOPH_LANES entries. They are converted first, so that each digit can
 * be broadcast from memory. */
DIOPH_INLINE void add_planes(real sums[DIOPH_LANES], const float *planes, size_t stride,
                             const real *powers, size_t from, size_t end)
{
    _Alignas(DIOPH_ALIGN) double digits[DIOPH_RESIDUE_DEPTH][DIOPH_LANES];
    for (size_t l = from; l < end; l++)
        UNROLLED for (size_t k = 0; k < DIOPH_LANES; k += VECTOR_LANES) *
            (real *)&digits[l - from][k] = real_from_floats(planes + l * stride + k);
    for (size_t l = from; l < end; l++)
        UNROLLED for (size_t k = 0; k < DIOPH_LANES; k++) sums[k] =
            real_addmul(sums[k], real_all(digits[l - from][k]), powers[l]);
}

static void lanes_load(const dioph_lanes *matrix, size_t row, size_t first, size_t length,
                       const float *planes, size_t depth, const size_t *strips,
                       const double *powers)
{
    const real_modulus p = lanes_modulus(matrix);
    const size_t stride = dioph_round_up(length, DIOPH_LANES);
    real *out = lanes_row(matrix, row) + first;
    if (depth == 1) {
        for (size_t j = 0; j < length; j++)
            out[j] = real_reduce(real_all(planes[j]), p);
        return;
    }
    for (size_t j = 0; j < length; j += DIOPH_LANES) {
        real sums[DIOPH_LANES] = {0};
        const size_t used = strips ? dioph_min(depth, strips[j / DIOPH_LANES]) : depth;
        for (size_t from = 0; from < used; from += DIOPH_RESIDUE_DEPTH) {
            add_planes(sums, planes + j, stride, (const real *)powers, from,
                       dioph_min(used, from + DIOPH_RESIDUE_DEPTH));
            UNROLLED for (size_t k = 0; k < DIOPH_LANES; k++) sums[k] = real_reduce(sums[k], p);
        }
        UNROLLED for (size_t k = 0; k < DIOPH_LANES; k++) if (j + k < length) out[j + k] = sums[k];
    }
}

/* x^(p - 2), which is 0 for 0. */
static real lanes_invert(real x, real_modulus p)
{
    vector exponent = real_to_integers(p.value) - 2;
    real power = x;
    for (unsigned bit = 1; bit < DIOPH_DIGIT_BITS; bit++) {
        exponent >>= 1;
        x = real_reduce(x * x, p);
        power = real_reduce(power * real_select(-(exponent & 1), x, real_all(1)), p);
    }
    return power;
}

/* c -= a b, where all three have rows `stride` apart. */
DIOPH_INLINE void lanes_tile(real *c, const real *a, const real *b, size_t stride, size_t depth,
                             real_modulus p, size_t rows, size_t cols)
{
    real sums[LANES_TILE_ROWS][LANES_TILE_COLS];
    UNROLLED for (size_t i = 0; i < rows; i++) UNROLLED for (size_t j = 0; j < cols; j++)
        sums[i][j] = c[i * stride + j];
    for (size_t l = 0; l < depth; l++)
        UNROLLED for (size_t i = 0; i < rows; i++) UNROLLED for (size_t j = 0; j < cols; j++)
            sums[i][j] = real_submul(sums[i][j], a[i * stride + l], b[l * stride + j]);
    UNROLLED for (size_t i = 0; i < rows; i++) UNROLLED for (size_t j = 0; j < cols; j++)
        c[i * stride + j] = real_reduce(sums[i][j], p);
}

DIOPH_INLINE void lanes_strip(const dioph_lanes *matrix, size_t row, size_t end, size_t pivot,
                              size_t depth, size_t col, size_t cols)
{
    const real_modulus p = lanes_modulus(matrix);
    const size_t stride = matrix->stride;
    const real *b = lanes_row(matrix, pivot) + col;
    real *target = lanes_row(matrix, row);
    for (; row + LANES_TILE_ROWS <= end; row += LANES_TILE_ROWS, target += LANES_TILE_ROWS * stride)
        lanes_tile(target + col, target + pivot, b, stride, depth, p, LANES_TILE_ROWS, cols);
    for (; row + 2 <= end; row += 2, target += 2 * stride)
        lanes_tile(target + col, target + pivot, b, stride, depth, p, 2, cols);
    if (row < end)
        lanes_tile(target + col, target + pivot, b, stride, depth, p, 1, cols);
}

/* Clears the columns of the solved rows pivot..pivot+depth-1 in rows row..end-1. */
static void lanes_clear(const dioph_lanes *matrix, size_t row, size_t end, size_t pivot,
                        size_t depth)
{
    size_t col = pivot + depth;
    for (; col + LANES_TILE_COLS <= matrix->cols; col += LANES_TILE_COLS)
        lanes_strip(matrix, row, end, pivot, depth, col, LANES_TILE_COLS);
    for (; col < matrix->cols; col++)
        lanes_strip(matrix, row, end, pivot, depth, col, 1);
}

/* Returns the pivot. */
static real lanes_solve_one(const dioph_lanes *matrix, size_t row, real_modulus p)
{
    real *x = lanes_row(matrix, row);
    const real inverse = lanes_invert(x[row], p);
    for (size_t j = row + 1, cols = matrix->cols; j < cols; j++)
        x[j] = real_reduce(x[j] * inverse, p);
    return x[row];
}

/* Two rows share one inversion. Returns the determinant of their 2 x 2 pivot. */
static real lanes_solve_two(const dioph_lanes *matrix, size_t row, real_modulus p)
{
    real *x = lanes_row(matrix, row), *y = lanes_row(matrix, row + 1);
    const real det = real_reduce(real_submul(x[row] * y[row + 1], x[row + 1], y[row]), p);
    const real inverse = lanes_invert(det, p);
    const real a = real_reduce(x[row] * inverse, p), b = real_reduce(x[row + 1] * inverse, p);
    const real c = real_reduce(y[row] * inverse, p), d = real_reduce(y[row + 1] * inverse, p);
    for (size_t j = row + 2, cols = matrix->cols; j < cols; j++) {
        const real upper = x[j], lower = y[j];
        x[j] = real_reduce(real_submul(d * upper, b, lower), p);
        y[j] = real_reduce(real_submul(a * lower, c, upper), p);
    }
    return det;
}

static real lanes_solve_rows(const dioph_lanes *matrix, size_t row, size_t end)
{
    const real_modulus p = lanes_modulus(matrix);
    const size_t rows = end - row;
    if (rows <= 2)
        return rows == 1 ? lanes_solve_one(matrix, row, p) : lanes_solve_two(matrix, row, p);
    const size_t middle = row + (rows <= 4 ? 2 : dioph_round_up(rows / 2, 4));
    const real upper = lanes_solve_rows(matrix, row, middle);
    lanes_clear(matrix, middle, end, row, middle - row);
    const real lower = lanes_solve_rows(matrix, middle, end);
    lanes_clear(matrix, row, middle, middle, end - middle);
    return real_reduce(upper * lower, p);
}

static void lanes_solve(dioph_lanes *matrix)
{
    *(real *)matrix->determinants = lanes_solve_rows(matrix, 0, matrix->rows);
}

static void lanes_pack(float *out, size_t stride, const dioph_lanes *matrix, size_t count)
{
    const size_t length = matrix->cols - matrix->rows;
    for (size_t i = 0; i < matrix->rows; i++, out += length) {
        const real *row = lanes_row(matrix, i) + matrix->rows;
        for (size_t j = 0; j < length; j += VECTOR_LANES) {
            real square[VECTOR_LANES];
            UNROLLED for (size_t k = 0; k < VECTOR_LANES; k++) square[k] =
                row[dioph_min(j + k, length - 1)];
            real_transpose(square);
            UNROLLED for (size_t k = 0; k < VECTOR_LANES; k++) if (k < count)
                real_to_floats(out + k * stride + j, square[k]);
        }
    }
}
