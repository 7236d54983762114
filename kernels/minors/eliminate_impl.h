/* Fraction-free Gauss-Jordan elimination, a row at a time. */

/* Row `rank` becomes [a | -b]. */
DIOPH_INLINE dioph_i64 *load_row(const dioph_minors *minors, const dioph_i64 *a, dioph_i64 b)
{
    dioph_i64 *row = row_at(minors, minors->rank);
    const size_t n = minors->n;
    size_t j = span_of(minors).first;
    for (; j + LANES <= n; j += LANES)
        WORDS_AT(row, j) = WORDS_AT(a, j);
    words last = words_only(n - j, -(dioph_u64)b);
    if (j < n)
        last |= WORDS_AT(a, j);
    WORDS_AT(row, j) = last;
    return row;
}

/* Row `rank` becomes det B times the equation, less its part in the span of the pivot rows. Returns
 * the or of its magnitudes. */
DIOPH_INLINE dioph_u64 reduce_row(const dioph_minors *minors, const dioph_i64 *a, dioph_i64 b,
                                  dioph_u64 bound)
{
    dioph_i64 *row = load_row(minors, a, b);
    term terms[DIOPH_MINORS_MOST_RANK + 1];
    terms[0] = (term){row, minors->determinant};
    double weight = 0;
    for (size_t k = 0; k < minors->rank; k++) {
        terms[k + 1] = (term){row_at(minors, k), -a[minors->columns[k]]};
        weight += fabs((double)terms[k + 1].multiple);
    }
    const double own = (double)(dioph_i64)dioph_max(bound, dioph_abs_i64(b));
    const division by_one = division_by(1, (dioph_factor){0, 1},
                                        own * fabs((double)minors->determinant) +
                                            weight * (double)(dioph_i64)minors->magnitude);
    words magnitude = {0};
    combine(row, &magnitude, terms, minors->rank + 1, span_of(minors), &by_one);
    return words_or(magnitude);
}

/* The row is not zero. */
DIOPH_INLINE size_t first_nonzero(const dioph_i64 *row, size_t j)
{
    while (!words_nonzero(WORDS_AT(row, j)))
        j += LANES;
    return j + (size_t)__builtin_ctz(words_nonzero(WORDS_AT(row, j)));
}

/* Clears the column in the earlier rows. */
DIOPH_INLINE void take_pivot(dioph_minors *minors, size_t column, dioph_u64 row_magnitude)
{
    const size_t rank = minors->rank;
    const dioph_i64 *row = row_at(minors, rank), pivot = row[column], old = minors->determinant;
    const double size = (fabs((double)pivot) + (double)(dioph_i64)row_magnitude) *
                        ((double)(dioph_i64)minors->magnitude / fabs((double)old));
    const division by_old = division_by(old, dioph_factor_of(old), size);
    minors->leading += column == minors->leading;
    const span columns = span_of(minors);
    words magnitude = {0};
    for (size_t k = 0; k < rank; k++) {
        dioph_i64 *earlier = row_at(minors, k);
        combine(earlier, &magnitude, (term[]){{earlier, pivot}, {row, -earlier[column]}}, 2,
                columns, &by_old);
    }
    minors->magnitude = row_magnitude | words_or(magnitude);
    minors->determinant = pivot;
    minors->columns[minors->rank++] = column;
}

static dioph_minors_outcome eliminate(dioph_minors *minors, const dioph_i64 *a, const dioph_i64 *b,
                                      size_t m, dioph_u64 bound)
{
    minors->rank = minors->leading = 0;
    minors->determinant = 1;
    minors->magnitude = 1;
    for (size_t i = 0; i < m; i++, a += dioph_round_up(minors->n, DIOPH_LANES)) {
        const dioph_u64 magnitude = reduce_row(minors, a, b[i], bound);
        if (magnitude >> DIOPH_MINOR_BITS)
            return DIOPH_MINORS_OVERFLOW;
        if (magnitude == 0)
            continue;
        const size_t column = first_nonzero(row_at(minors, minors->rank), span_of(minors).first);
        if (column == minors->n)
            return DIOPH_MINORS_UNSOLVABLE;
        /* Wide vectors meet the determinant again in the leading columns, which others skip. Well
         * below the limit, it cannot make them alone give up. */
        if (dioph_abs_i64(row_at(minors, minors->rank)[column]) >> (DIOPH_MINOR_BITS - 1))
            return DIOPH_MINORS_OVERFLOW;
        take_pivot(minors, column, magnitude);
        if (minors->magnitude >> DIOPH_MINOR_BITS)
            return DIOPH_MINORS_OVERFLOW;
    }
    return DIOPH_MINORS_HOLD;
}
