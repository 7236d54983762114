/* The template of hermite.h. DIOPH_W is i64 or i128, and DIOPH_U its unsigned twin. */

#define NAME(name) DIOPH_JOIN(name, DIOPH_W)
#define WORD NAME(dioph)
#define MAGNITUDE DIOPH_JOIN(dioph, DIOPH_U)

/* y -= q x on entries first..end-1. An overflow leaves y as it was. */
DIOPH_INLINE bool NAME(subtract)(WORD *y, const WORD *x, WORD q, size_t first, size_t end)
{
    for (size_t j = first; j < end; j++) {
        if (DIOPH_LIKELY(NAME(dioph_checked_submul)(y + j, q, x[j])))
            continue;
        while (j-- > first)
            y[j] += q * x[j];
        return false;
    }
    return true;
}

/* The row of `rows` with the least nonzero magnitude in column j, or NULL. */
DIOPH_INLINE WORD *NAME(least)(WORD *rows, const WORD *end, size_t stride, size_t j)
{
    WORD *best = NULL;
    MAGNITUDE best_key = ~(MAGNITUDE)0; /* zero wraps to the largest key */
    for (WORD *row = rows; row < end; row += stride) {
        const MAGNITUDE key = NAME(dioph_abs)(row[j]) - 1;
        best = key < best_key ? row : best;
        best_key = key < best_key ? key : best_key;
    }
    return best;
}

/* Leaves at most one row nonzero in column j, as *pivot. Quotients come from doubles: any that is
 * near enough shrinks the entry. */
DIOPH_INLINE bool NAME(gather_gcd)(WORD **pivot, WORD *rows, const WORD *end, size_t j,
                                   dioph_hermite_shape shape)
{
    WORD *next = NAME(least)(rows, end, shape.stride, j);
    for (*pivot = next; next;) {
        WORD *const source = *pivot = next;
        const WORD divisor = source[j];
        const bool unit = divisor == 1 || divisor == -1;
        const double inverse = 1 / (double)divisor;
        MAGNITUDE next_key = ~(MAGNITUDE)0;
        next = NULL;
        for (WORD *row = rows; row < end; row += shape.stride) {
            if (row == source)
                continue;
            const double ratio = (double)row[j] * inverse;
            const WORD q = unit ? row[j] * divisor : (WORD)(ratio + copysign(0.5, ratio));
            if (!NAME(subtract)(row, source, q, j, shape.length))
                return false;
            const MAGNITUDE key = NAME(dioph_abs)(row[j]) - 1;
            next = key < next_key ? row : next;
            next_key = key < next_key ? key : next_key;
        }
    }
    return true;
}

DIOPH_INLINE WORD NAME(floor_quotient)(WORD x, WORD positive)
{
    return positive == 1 ? x : x / positive - (x % positive < 0);
}

/* From the last row up, so that only reduced rows are subtracted. */
DIOPH_INLINE bool NAME(reduce_above)(WORD *rows, size_t rank, dioph_hermite_shape shape)
{
    for (size_t i = rank; i-- > 0;) {
        WORD *row = rows + i * shape.stride;
        size_t j = i;
        for (size_t k = i + 1; k < rank; k++) {
            const WORD *below = rows + k * shape.stride;
            do
                j++;
            while (below[j] == 0);
            if (!NAME(subtract)(row, below, NAME(floor_quotient)(row[j], below[j]), j,
                                shape.length))
                return false;
        }
    }
    return true;
}

bool NAME(dioph_hermite)(size_t *rank, WORD *rows, dioph_hermite_shape shape)
{
    const WORD *end = rows + shape.count * shape.stride;
    WORD *top = rows;
    *rank = 0;
    for (size_t j = 0; j < shape.columns && top < end; j++) {
        WORD *pivot;
        if (!NAME(gather_gcd)(&pivot, top, end, j, shape))
            return false;
        if (!pivot)
            continue;
        const WORD sign = pivot[j] < 0 ? -1 : 1;
        for (size_t k = j; k < shape.length; k++) {
            const WORD entry = sign * pivot[k];
            pivot[k] = top[k];
            top[k] = entry;
        }
        top += shape.stride;
        ++*rank;
    }
    return NAME(reduce_above)(rows, *rank, shape);
}

#undef MAGNITUDE
#undef WORD
#undef NAME
