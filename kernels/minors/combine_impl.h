/* A sum of multiples of rows, divided by a number that leaves no remainder. */
#include "kernels/minors/lanes.h"
#include "kernels/minors/minors.h"
#include "kernels/minors/odd.h"

#include <math.h>

typedef struct term {
    const dioph_i64 *row;
    dioph_i64 multiple;
} term;

/* The columns to work on, in whole vectors. */
typedef struct span {
    size_t first, end;
} span;

DIOPH_INLINE span span_of(const dioph_minors *minors)
{
    return (span){minors->leading / LANES * LANES, minors->n + 1};
}

DIOPH_INLINE dioph_i64 *row_at(const dioph_minors *minors, size_t i)
{
    return minors->rows + i * minors->stride;
}

typedef struct division {
    dioph_i64 divisor;
    dioph_factor factor;
    bool is_short, is_safe; /* whether the words alone give the result; whether doubles can help */
} division;

/* `size` bounds the sum of the terms' magnitudes, over that of the divisor. Words give the result
 * modulo 2^(64 - twos), and doubles give it within size / 2^47. */
DIOPH_INLINE division division_by(dioph_i64 divisor, dioph_factor factor, double size)
{
    const double shifted = size * (double)(INT64_C(1) << factor.twos);
    return (division){divisor, factor, size < 0x1.fp61 && shifted < 0x1.fp62,
                      factor.twos < 44 && shifted < 0x1p104};
}

DIOPH_INLINE words low_bits(const term *terms, size_t count, dioph_factor factor, size_t j)
{
    words sum = WORDS_AT(terms[0].row, j) * ((dioph_u64)terms[0].multiple * factor.inverse);
    for (size_t k = 1; k < count; k++)
        sum += WORDS_AT(terms[k].row, j) * ((dioph_u64)terms[k].multiple * factor.inverse);
    return words_shift_signed(sum, factor.twos);
}

/* Sets the top bit of the returned magnitude where a result passes 15/16 of 2^62. */
static dioph_u64 combine_long(dioph_i64 *out, const term *terms, size_t count, span columns,
                              const division *by)
{
    const double reciprocal = 1 / (double)by->divisor;
    const double per_unit = (double)(INT64_C(1) << by->factor.twos) * 0x1p-64;
    words magnitude = {0}, too_long = {0};
    for (size_t j = columns.first; j < columns.end; j += LANES) {
        reals sum = {0};
        for (size_t k = 0; k < count; k++)
            sum += reals_of(WORDS_AT(terms[k].row, j)) * (double)terms[k].multiple;
        sum *= reciprocal;
        const words low = low_bits(terms, count, by->factor, j);
        const words high = words_nearest((sum - reals_of(low)) * per_unit);
        WORDS_AT(out, j) = low + (high << (63 - by->factor.twos) << 1);
        magnitude |= words_abs(WORDS_AT(out, j));
        too_long |= (words)(sum * sum > 0x1.ep61 * 0x1.ep61);
    }
    return words_or(magnitude) | (dioph_u64)(!by->is_safe || words_nonzero(too_long)) << 63;
}

/* `out` may be a term's row. Joins the magnitudes of the results into *magnitude, which reaches
 * 2^DIOPH_MINOR_BITS if any result is wrong. */
DIOPH_INLINE void combine(dioph_i64 *out, words *magnitude, const term *terms, size_t count,
                          span columns, const division *by)
{
    if (DIOPH_UNLIKELY(!by->is_short)) {
        *magnitude |= combine_long(out, terms, count, columns, by);
        return;
    }
    const dioph_factor factor = by->factor;
    for (size_t j = columns.first; j < columns.end; j += LANES) {
        const words result = low_bits(terms, count, factor, j);
        WORDS_AT(out, j) = result;
        *magnitude |= words_abs(result);
    }
}
