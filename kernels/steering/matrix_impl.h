/* The matrix kernels. The includer picks the vector. */
#include "kernels/steering/octet.h"
#include "kernels/steering/steering.h"

/* As many sums as the registers hold. */
enum { TILE_ROWS = VECTOR_LANES, TILE_OCTETS = VECTOR_LANES == 8 ? 3 : 1 };

#define EACH_TILE_ROW(i)                                                                           \
    UNROLLED                                                                                       \
    for (size_t i = 0; (i) < TILE_ROWS; (i)++)
#define EACH_OCTET(j)                                                                              \
    UNROLLED                                                                                       \
    for (size_t j = 0; (j) < octets; (j)++)

typedef struct product_shape {
    size_t c_stride, a_row, a_step, b_stride, depth;
    double sign; /* with which the product is added to C, or 0 if it replaces C */
} product_shape;

DIOPH_INLINE void product_tile(double *c, const double *a, const double *b,
                               const product_shape *shape, size_t octets)
{
    const size_t a_row = shape->a_row, a_step = shape->a_step, b_stride = shape->b_stride,
                 c_stride = shape->c_stride;
    octet sums[TILE_ROWS][TILE_OCTETS];
    EACH_TILE_ROW (i)
        EACH_OCTET (j)
            sums[i][j] = octet_of(0);
    for (size_t k = shape->depth; k > 0; k--, a += a_step, b += b_stride)
        EACH_TILE_ROW (i)
            EACH_OCTET (j)
                sums[i][j] = octet_addmul(sums[i][j], octet_of(a[i * a_row]),
                                          octet_load(b + j * DIOPH_LANES));
    const double sign = shape->sign;
    if (sign != 0)
        EACH_TILE_ROW (i)
            EACH_OCTET (j)
                sums[i][j] = octet_addmul(octet_load(c + i * c_stride + j * DIOPH_LANES),
                                          octet_of(sign), sums[i][j]);
    EACH_TILE_ROW (i)
        EACH_OCTET (j)
            octet_store(c + i * c_stride + j * DIOPH_LANES, sums[i][j]);
}

/* Out of line, or the compiler keeps an address for every sum across the outer loops. */
#define PRODUCT_TILE(name, octets)                                                                 \
    __attribute__((noinline)) static void name(double *c, const double *a, const double *b,        \
                                               const product_shape *shape)                         \
    {                                                                                              \
        product_tile(c, a, b, shape, dioph_min(octets, TILE_OCTETS));                              \
    }
PRODUCT_TILE(narrow_tile, 1)
PRODUCT_TILE(middle_tile, 2)
PRODUCT_TILE(wide_tile, 3)

static void product(dioph_grid c, dioph_grid a, dioph_grid b, size_t rows, size_t depth,
                    size_t cols, dioph_product_mode mode)
{
    const bool transposed = mode == DIOPH_PRODUCT_TRANSPOSED;
    const product_shape shape = {c.stride,
                                 transposed ? 1 : a.stride,
                                 transposed ? a.stride : 1,
                                 b.stride,
                                 depth,
                                 (mode == DIOPH_PRODUCT_ADD) - (mode == DIOPH_PRODUCT_SUBTRACT)};
    for (size_t j = 0, octets; j < cols; j += octets * DIOPH_LANES) {
        const size_t left = (cols - j) / DIOPH_LANES;
        octets = dioph_min(left == 4 ? 2 : left, TILE_OCTETS);
        for (size_t i = 0; i < rows; i += TILE_ROWS)
            (octets == 1 ? narrow_tile
             : octets == 2
                 ? middle_tile
                 : wide_tile)(dioph_grid_row(c, i) + j, a.at + i * shape.a_row, b.at + j, &shape);
    }
}

/* Four sums take turns, so that no addition waits for the one before. */
DIOPH_INLINE double sum_squares(const dioph_grid *out, dioph_grid x, size_t rows, size_t cols)
{
    enum { SUMS = VECTOR_LANES / 2 };
    octet sums[SUMS];
    UNROLLED
    for (size_t k = 0; k < SUMS; k++)
        sums[k] = octet_of(0);
    for (size_t i = 0; i < rows; i += SUMS)
        for (size_t j = 0; j < cols; j += DIOPH_LANES) {
            UNROLLED
            for (size_t k = 0; k < SUMS; k++) {
                if (i + k >= rows)
                    break;
                const octet value = octet_load(dioph_grid_row(x, i + k) + j);
                sums[k] = octet_addmul(sums[k], value, value);
                if (out)
                    octet_store(dioph_grid_row(*out, i + k) + j, value);
            }
        }
    UNROLLED
    for (size_t k = 1; k < SUMS; k++)
        sums[0] = octet_add(sums[0], sums[k]);
    return octet_sum(sums[0]);
}

static double squares(dioph_grid x, size_t rows, size_t cols)
{
    return sum_squares(NULL, x, rows, cols);
}

static double copy(dioph_grid out, dioph_grid x, size_t rows, size_t cols)
{
    return sum_squares(&out, x, rows, cols);
}

static bool is_within(dioph_grid x, size_t size, double limit)
{
    const unsigned all = (1U << DIOPH_LANES) - 1;
    unsigned within = all;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j <= i; j += DIOPH_LANES) {
            const octet value = octet_load(dioph_grid_row(x, i) + j);
            within &= lanes_bits(octet_less(octet_mul(value, value), octet_of(limit * limit))) |
                      (i - j < DIOPH_LANES ? 1U << (i - j) : 0);
        }
    return within == all;
}

static void transpose(dioph_grid out, dioph_grid x, size_t rows, size_t cols)
{
    for (size_t i = 0; i < rows; i += VECTOR_LANES)
        for (size_t j = 0; j < cols; j += VECTOR_LANES) {
            real square[VECTOR_LANES];
            EACH_TILE_ROW (k)
                square[k] = *(const real *)(dioph_grid_row(x, i + k) + j);
            real_transpose(square);
            EACH_TILE_ROW (k)
                *(real *)(dioph_grid_row(out, j + k) + i) = square[k];
        }
}

static double split(dioph_grid whole, dioph_grid x, size_t rows, size_t cols)
{
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < cols; j += DIOPH_LANES) {
            const octet value = octet_load(dioph_grid_row(x, i) + j), q = octet_round(value);
            octet_store(dioph_grid_row(whole, i) + j, q);
            octet_store(dioph_grid_row(x, i) + j, octet_sub(value, q));
        }
    return squares(whole, rows, cols);
}

static void load(dioph_grid out, const dioph_i64 *x, size_t stride, size_t rows, size_t cols)
{
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < cols; j += VECTOR_LANES)
            *(real *)(dioph_grid_row(out, i) + j) =
                real_from_words(*(const vector *)(x + i * stride + j));
}

static void store(dioph_i64 *out, size_t stride, dioph_grid x, size_t rows, size_t cols, bool add)
{
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < cols; j += VECTOR_LANES) {
            vector *to = (vector *)(out + i * stride + j);
            const vector value = real_to_integers(*(const real *)(dioph_grid_row(x, i) + j));
            if (add)
                *to += value;
            else
                *to = value;
        }
}

DIOPH_INLINE void wrapping_tile(dioph_u64 *out, const double *q, const dioph_i64 *x, size_t stride,
                                size_t depth, size_t vectors)
{
    vector sums[4] = {{0}};
    for (size_t k = 0; k < depth; k++, x += stride) {
        UNROLLED
        for (size_t j = 0; j < vectors; j++)
            sums[j] += (dioph_u64)(dioph_i64)q[k] * ((const vector *)x)[j];
    }
    UNROLLED
    for (size_t j = 0; j < vectors; j++)
        ((vector *)out)[j] = sums[j];
}

static void wrapping_sum(dioph_u64 *out, const double *q, const dioph_i64 *x, size_t stride,
                         size_t depth, size_t cols)
{
    const size_t wide = 4 * (size_t)VECTOR_LANES;
    size_t j = 0;
    for (; j + wide <= cols; j += wide)
        wrapping_tile(out + j, q, x + j, stride, depth, 4);
    for (; j < cols; j += VECTOR_LANES)
        wrapping_tile(out + j, q, x + j, stride, depth, 1);
}

/* Subtracts `factors` times column j - 1 from the columns of x (nothing if j is 0), and returns the
 * dot products of the new column j with each. */
DIOPH_INLINE octet sweep_columns(dioph_grid x, size_t rows, size_t j, octet factors)
{
    enum { SUMS = VECTOR_LANES / 2 };
    octet sums[SUMS];
    UNROLLED
    for (size_t k = 0; k < SUMS; k++)
        sums[k] = octet_of(0);
    for (size_t i = 0; i < rows; i += SUMS) {
        UNROLLED
        for (size_t k = 0; k < SUMS; k++) {
            double *row = dioph_grid_row(x, i + k);
            octet value = octet_load(row);
            if (j > 0) {
                value = octet_submul(value, factors, octet_of(row[j - 1]));
                octet_store(row, value);
            }
            sums[k] = octet_addmul(sums[k], value, octet_spread(value, j));
        }
    }
    UNROLLED
    for (size_t k = 1; k < SUMS; k++)
        sums[0] = octet_add(sums[0], sums[k]);
    return sums[0];
}

/* x in the lanes after j, and 0 in the others. */
DIOPH_INLINE octet after_lane(octet x, size_t j)
{
    _Alignas(DIOPH_ALIGN) static const double places[DIOPH_LANES] = {0, 1, 2, 3, 4, 5, 6, 7};
    return octet_select(octet_less(octet_of((double)j), octet_load(places)), x, octet_of(0));
}

static void orthogonalise(dioph_grid mu, double *norms, dioph_grid x, size_t rows)
{
    octet factors = octet_of(0);
    EACH_LANE (j) {
        const octet dots = sweep_columns(x, rows, j, factors);
        norms[j] = octet_lane(dots, j);
        factors = after_lane(octet_div(dots, octet_of(norms[j])), j);
        octet_store(dioph_grid_row(mu, j), octet_insert(j, octet_of(1), factors));
    }
}

static void eliminate(dioph_grid mu, double *norms, dioph_grid x, size_t cols)
{
    double inverses[DIOPH_LANES];
    for (size_t col = 0; col < cols; col += DIOPH_LANES) {
        octet done[DIOPH_LANES];
        EACH_LANE (i) {
            octet value = octet_load(dioph_grid_row(x, i) + col);
            UNROLLED
            for (size_t j = 0; j < i; j++)
                value = octet_submul(value, octet_of(dioph_grid_row(mu, j)[i]), done[j]);
            done[i] = value;
            octet_store(dioph_grid_row(x, i) + col, value);
            if (col == 0)
                inverses[i] = 1 / (norms[i] = octet_lane(value, i));
            value = octet_mul(value, octet_of(inverses[i]));
            octet_store(dioph_grid_row(mu, i) + col,
                        col == 0 ? octet_add(after_lane(value, i), octet_unit(i)) : value);
        }
    }
}

static void substitute(dioph_grid x, dioph_grid l, size_t cols)
{
    double inverses[DIOPH_LANES];
    EACH_LANE (i)
        inverses[i] = 1 / dioph_grid_row(l, i)[i];
    for (size_t col = 0; col < cols; col += DIOPH_LANES) {
        octet done[DIOPH_LANES];
        EACH_LANE (i) {
            octet value = octet_load(dioph_grid_row(x, i) + col);
            UNROLLED
            for (size_t j = 0; j < i; j++)
                value = octet_submul(value, octet_of(dioph_grid_row(l, i)[j]), done[j]);
            done[i] = octet_mul(value, octet_of(inverses[i]));
            octet_store(dioph_grid_row(x, i) + col, done[i]);
        }
    }
}

static double nearest(dioph_grid whole, dioph_grid x, dioph_grid mu, size_t rows)
{
    for (size_t first = 0; first < rows; first += TILE_ROWS) {
        octet values[TILE_ROWS];
        UNROLLED
        for (size_t i = 0; i < TILE_ROWS; i++)
            values[i] = octet_load(dioph_grid_row(x, first + i));
        /* Without the unit diagonal each lane keeps the value that its multiplier is rounded from.
         */
        UNROLLED
        for (size_t j = DIOPH_LANES - 1; j > 0; j--) {
            const octet row = octet_insert(j, octet_of(0), octet_load(dioph_grid_row(mu, j)));
            UNROLLED
            for (size_t i = 0; i < TILE_ROWS; i++)
                values[i] = octet_submul(values[i], octet_round(octet_spread(values[i], j)), row);
        }
        UNROLLED
        for (size_t i = 0; i < TILE_ROWS; i++)
            octet_store(dioph_grid_row(x, first + i), values[i]);
    }
    return split(whole, x, rows, DIOPH_LANES);
}

static bool reduce_tile(dioph_grid steps, dioph_grid mu)
{
    _Alignas(DIOPH_ALIGN) double lower[DIOPH_LANES][DIOPH_LANES];
    const octet zero = octet_of(0), one = octet_of(1);
    unsigned large = 0;
    EACH_LANE (i) {
        const octet row = octet_insert(i, zero, octet_load(dioph_grid_row(mu, i)));
        large |= lanes_bits(octet_less(octet_of(0.25), octet_mul(row, row)));
        octet_store(lower[i], row);
    }
    if (!large)
        return false;
    nearest(steps, (dioph_grid){lower[0], DIOPH_LANES}, mu, DIOPH_LANES);
    EACH_LANE (i) {
        double *step = dioph_grid_row(steps, i);
        octet_store(dioph_grid_row(mu, i), octet_insert(i, one, octet_load(lower[i])));
        octet_store(step, octet_insert(i, one, octet_sub(zero, octet_load(step))));
    }
    return true;
}
