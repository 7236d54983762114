/* Hadamard's inequality, by rows and by columns. An entry of adj(B) [N | R] is the determinant of B
 * with one column replaced. */
#include "solver/modular/system.h"

#include <math.h>

/* fraction 4^scale, for numbers beyond the range of a double. */
typedef struct square {
    double fraction;
    long scale;
} square;

static square square_of(mpz_srcptr x)
{
    long scale;
    const double fraction = mpz_get_d_2exp(&scale, x);
    return (square){fraction * fraction, scale};
}

static double fraction_at(square x, long scale)
{
    const long drop = scale - x.scale;
    return drop == 0 ? x.fraction : drop > 500 ? 0 : ldexp(x.fraction, (int)(-2 * drop));
}

static square sum_of(square x, square y)
{
    const long scale = x.scale > y.scale ? x.scale : y.scale;
    return (square){fraction_at(x, scale) + fraction_at(y, scale), scale};
}

static square larger_of(square x, square y)
{
    const long scale = x.scale > y.scale ? x.scale : y.scale;
    return fraction_at(x, scale) > fraction_at(y, scale) ? x : y;
}

/* The binary logarithm of the root, and 0 for 0. */
static double root_bits(square x)
{
    return x.fraction > 0 ? log2(x.fraction) / 2 + (double)x.scale : 0;
}

/* For a sum of scale 0. Returns the square. */
static double add_square(square *sum, dioph_i64 x)
{
    const double y = (double)x * (double)x;
    sum->fraction += y;
    return y;
}

/* Adds the squares of row i to `columns`. *inside is their sum in B, *outside the largest past B.
 */
static void measure_row(const dioph_system *system, size_t i, square *columns, square *inside,
                        square *outside)
{
    const size_t rank = system->rank, left = rank + system->free;
    double sum = 0, largest = 0;
    size_t j = 0;
    if (system->a->width == DIOPH_WIDTH_64) {
        const dioph_i64 *row = dioph_store_i64(system->a, system->rows[i]);
        for (; j < rank; j++)
            sum += add_square(columns + j, row[system->cols[j]]);
        for (; j < left; j++) {
            const double y = add_square(columns + j, row[system->cols[j]]);
            largest = y > largest ? y : largest;
        }
    }
    *inside = (square){sum, 0};
    *outside = (square){largest, 0};
    for (; j < left + system->sides; j++) {
        dioph_view view;
        mpz_srcptr x = dioph_system_entry(&view, system, i, j);
        if (mpz_sgn(x) == 0)
            continue;
        const square y = square_of(x);
        columns[j] = sum_of(columns[j], y);
        if (j < rank)
            *inside = sum_of(*inside, y);
        else
            *outside = larger_of(*outside, y);
    }
}

/* A relative 2^-20 and an absolute 2^-10 are far above the rounding errors. */
static size_t whole_bits(double bits)
{
    return (size_t)(bits * (1 + 0x1p-20) + 0x1p-10) + 1;
}

dioph_status dioph_system_bound(dioph_context *ctx, dioph_system *system)
{
    const size_t rank = system->rank, count = rank + dioph_system_width(system);
    dioph_residue_scratch *scratch = dioph_residue_scratch_of(ctx);
    square *columns = scratch ? dioph_buffer_reserve(&scratch->tile, count, sizeof *columns) : NULL;
    if (!columns)
        return DIOPH_ERR_MEMORY;
    for (size_t j = 0; j < count; j++)
        columns[j] = (square){0, 0};
    double det_by_rows = 0, minor_by_rows = 0, det_by_columns = 0, shortest = INFINITY;
    for (size_t i = 0; i < rank; i++) {
        square inside, outside;
        measure_row(system, i, columns, &inside, &outside);
        det_by_rows += root_bits(inside);
        minor_by_rows += root_bits(sum_of(inside, outside));
    }
    for (size_t j = 0; j < rank; j++) {
        const double bits = root_bits(columns[j]);
        det_by_columns += bits;
        shortest = fmin(shortest, bits);
    }
    square longest = {0, 0};
    for (size_t j = rank; j < count; j++)
        longest = larger_of(longest, columns[j]);
    const double minor_by_columns = det_by_columns + fmax(root_bits(longest) - shortest, 0);
    system->det_bits = whole_bits(fmin(det_by_rows, det_by_columns));
    system->minor_bits = whole_bits(fmin(minor_by_rows, minor_by_columns));
    return DIOPH_OK;
}
