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
    long scale = 0;
    const double fraction =
        mpz_size(x) == 1 ? (double)mpz_getlimbn(x, 0) : mpz_get_d_2exp(&scale, x);
    return (square){fraction * fraction, scale};
}

static double fraction_at(square x, long scale)
{
    const long drop = scale - x.scale;
    return drop == 0 ? x.fraction : drop > 600 ? 0 : ldexp(x.fraction, (int)(-2 * drop));
}

static square sum_of(square x, square y)
{
    const long scale = x.scale > y.scale ? x.scale : y.scale;
    return (square){fraction_at(x, scale) + fraction_at(y, scale), scale};
}

static bool exceeds(square x, square y)
{
    const long scale = x.scale > y.scale ? x.scale : y.scale;
    return fraction_at(x, scale) > fraction_at(y, scale);
}

static square larger_of(square x, square y)
{
    return exceeds(x, y) ? x : y;
}

/* A product of squares, where 0 counts as 1. The fraction is kept within the range of a double. */
static void multiply(square *product, square x)
{
    if (x.fraction == 0)
        return;
    product->fraction *= x.fraction;
    product->scale += x.scale;
    if (product->fraction < 0x1p-500 || product->fraction > 0x1p500) {
        const long scale = ilogb(product->fraction) / 2;
        *product = (square){ldexp(product->fraction, (int)(-2 * scale)), product->scale + scale};
    }
}

/* The binary logarithm of the root, and 0 for 0. */
static double root_bits(square x)
{
    return x.fraction > 0 ? log2(x.fraction) / 2 + (double)x.scale : 0;
}

/* Sums of squares along a row: in B, and the largest one past B. */
typedef struct row_sums {
    square inside, outside;
} row_sums;

/* For machine words, all sums have scale 0. Two take turns, so that their latencies overlap. */
static void measure_words(const dioph_system *system, size_t i, square *columns, row_sums *sums)
{
    const size_t rank = system->rank, *cols = system->cols;
    const dioph_i64 *row = dioph_store_i64(system->a, system->rows[i]);
    double even = 0, odd = 0;
    for (size_t j = 0; j < rank; j++) {
        const double y = (double)row[cols[j]] * (double)row[cols[j]], held = even;
        columns[j].fraction += y;
        even = odd + y;
        odd = held;
    }
    dioph_u64 largest = 0;
    for (size_t j = rank; j < rank + system->free; j++) {
        const dioph_u64 size = dioph_abs_i64(row[cols[j]]);
        columns[j].fraction += (double)row[cols[j]] * (double)row[cols[j]];
        largest = size > largest ? size : largest;
    }
    *sums = (row_sums){{even + odd, 0}, {(double)largest * (double)largest, 0}};
}

/* Adds the squares of row i to `columns`. */
static row_sums measure_row(const dioph_system *system, size_t i, square *columns)
{
    const size_t rank = system->rank, left = rank + system->free;
    const bool words = system->a->width == DIOPH_WIDTH_64;
    row_sums sums = {{0, 0}, {0, 0}};
    if (words)
        measure_words(system, i, columns, &sums);
    for (size_t j = words ? left : 0; j < left + system->sides; j++) {
        dioph_view view;
        mpz_srcptr x = dioph_system_entry(&view, system, i, j);
        if (mpz_sgn(x) == 0)
            continue;
        const square y = square_of(x);
        columns[j] = sum_of(columns[j], y);
        if (j < rank)
            sums.inside = sum_of(sums.inside, y);
        else
            sums.outside = larger_of(sums.outside, y);
    }
    return sums;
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
    square det_by_rows = {1, 0}, minor_by_rows = {1, 0}, det_by_columns = {1, 0};
    for (size_t i = 0; i < rank; i++) {
        const row_sums sums = measure_row(system, i, columns);
        multiply(&det_by_rows, sums.inside);
        multiply(&minor_by_rows, sum_of(sums.inside, sums.outside));
    }
    square shortest = rank > 0 ? columns[0] : det_by_columns, longest = {0, 0};
    for (size_t j = 0; j < rank; j++) {
        multiply(&det_by_columns, columns[j]);
        shortest = exceeds(shortest, columns[j]) ? columns[j] : shortest;
    }
    for (size_t j = rank; j < count; j++)
        longest = larger_of(longest, columns[j]);
    const double by_columns = root_bits(det_by_columns);
    const double gain = fmax(root_bits(longest) - root_bits(shortest), 0);
    system->det_bits = whole_bits(fmin(root_bits(det_by_rows), by_columns));
    system->minor_bits = whole_bits(fmin(root_bits(minor_by_rows), by_columns + gain));
    return DIOPH_OK;
}
