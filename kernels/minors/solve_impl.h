/* With X the pivot rows, values y of the free unknowns (the last is the multiple of b) extend to an
 * integer vector exactly when X y = 0 modulo d = |det B|. This finds their Hermite basis, in which
 * vector j ends at column j. It differs from the identity only in a few essential coordinates,
 * whose diagonal entries are above 1 and have a product that divides d. */

typedef struct essential {
    size_t column;
    dioph_i64 diagonal;
    dioph_i64 *row; /* this coordinate of each basis vector, less the identity's */
} essential;

typedef struct lattice {
    dioph_minors *minors;
    span columns;
    bool rational; /* the last column may be essential */
    dioph_i64 modulus;
    dioph_u64 bound; /* on the values */
    dioph_i64 index; /* the product of the diagonal */
    dioph_i64 *values, *multiples;
    size_t count;
    essential essentials[DIOPH_MINOR_BITS]; /* ascending */
} lattice;

/* values += factor * row modulo d, where |factor| <= d and the row is below `bound`. */
DIOPH_INLINE void add_to_values(const lattice *basis, dioph_i64 factor, const dioph_i64 *row,
                                dioph_i64 bound)
{
    const multiplier by = multiplier_of(factor, basis->modulus, (dioph_u64)bound);
    const span columns = basis->columns;
    dioph_i64 *values = basis->values;
    for (size_t j = columns.first; j < columns.end; j += LANES)
        WORDS_AT(values, j) =
            add_modulo(WORDS_AT(values, j), multiply(WORDS_AT(row, j), &by), by.modulus);
}

DIOPH_INLINE dioph_i64 remainder_of(dioph_i64 x, dioph_i64 modulus, dioph_u64 bound)
{
    words all = (words){0} + (dioph_u64)x;
    divide_floor(&all, (dioph_u64)modulus, bound);
    memcpy(&x, &all, sizeof x);
    return x;
}

/* The value of a basis vector is its product with a row of X, modulo d. */
DIOPH_INLINE void find_values(const lattice *basis, const dioph_i64 *x)
{
    for (size_t j = basis->columns.first; j < basis->columns.end; j += LANES)
        WORDS_AT(basis->values, j) = WORDS_AT(x, j);
    for (const essential *e = basis->essentials; e < basis->essentials + basis->count; e++)
        add_to_values(basis, remainder_of(x[e->column], basis->modulus, basis->bound), e->row,
                      e->diagonal);
}

/* A column whose value lowers the gcd of d and the values before it, from `modulus`. */
typedef struct drop {
    size_t column;
    dioph_i64 modulus;
    dioph_bezout to;
} drop;

/* Lists the drops, and returns false if the last column is one but may not be. */
DIOPH_INLINE bool find_drops(const lattice *basis, drop *drops, size_t *count)
{
    dioph_i64 gcd = basis->modulus;
    *count = 0;
    for (size_t j = basis->columns.first; j < basis->columns.end && gcd > 1;) {
        union {
            words all;
            dioph_u64 lanes[LANES];
        } rests = {WORDS_AT(basis->values, j)};
        divide_floor(&rests.all, (dioph_u64)gcd, basis->bound);
        const unsigned nonzero = words_nonzero(rests.all);
        if (!nonzero) {
            j += LANES;
            continue;
        }
        const size_t lane = (size_t)__builtin_ctz(nonzero);
        if (j + lane == basis->minors->n && !basis->rational)
            return false;
        drops[*count] = (drop){j + lane, gcd, dioph_bezout_of(rests.lanes[lane], (dioph_u64)gcd)};
        gcd = drops[(*count)++].to.gcd;
    }
    return true;
}

/* Returns the column's place among the essentials. */
DIOPH_INLINE size_t make_essential(lattice *basis, size_t column)
{
    essential *e = basis->essentials;
    size_t place = 0;
    while (place < basis->count && e[place].column < column)
        place++;
    if (place < basis->count && e[place].column == column)
        return place;
    const size_t i = basis->minors->rank + basis->count;
    essential moving = {column, 1, row_at(basis->minors, i)};
    basis->minors->columns[i] = column;
    for (size_t s = place; s < basis->count; s++) {
        const essential next = e[s];
        e[s] = moving;
        moving = next;
    }
    e[basis->count++] = moving;
    return place;
}

/* Reduces the coordinates below essential `place`, to which `multiples` of its vector are added.
 * They stay below d, since each diagonal entry that is passed at least doubles the index. */
static void add_below(const lattice *basis, size_t place)
{
    const essential *e = basis->essentials;
    dioph_u64 source[DIOPH_MINOR_BITS];
    for (size_t s = 0; s < place; s++)
        source[s] = (dioph_u64)e[s].row[e[place].column];
    for (size_t j = basis->columns.first; j < basis->columns.end; j += LANES) {
        for (size_t s = 0; s < place; s++)
            WORDS_AT(e[s].row, j) += WORDS_AT(basis->multiples, j) * source[s];
        for (size_t s = place; s-- > 0;) {
            const words quotient = divide_floor(&WORDS_AT(e[s].row, j), (dioph_u64)e[s].diagonal,
                                                (dioph_u64)basis->modulus);
            for (size_t k = 0; k < s; k++)
                WORDS_AT(e[k].row, j) -= quotient * (dioph_u64)e[k].row[e[s].column];
        }
    }
}

/* All values are multiples of the drop's gcd. Adds to each vector the multiple, below the order, of
 * the drop's vector that makes its value a multiple of the drop's modulus. For that vector itself
 * it is the order less 1, and for those before it 0. */
DIOPH_INLINE void apply_drop(lattice *basis, const drop *step)
{
    const size_t place = make_essential(basis, step->column);
    essential *e = &basis->essentials[place];
    const multiplier by = multiplier_of(-step->to.multiplier, step->modulus, basis->bound);
    const dioph_factor gcd = dioph_factor_of(step->to.gcd);
    const dioph_u64 diagonal = (dioph_u64)e->diagonal;
    const span columns = basis->columns;
    dioph_i64 *row = e->row, *multiples = basis->multiples, *values = basis->values;
    for (size_t j = columns.first; j < columns.end; j += LANES) {
        words multiple = (multiply(WORDS_AT(values, j), &by) >> gcd.twos) * gcd.inverse;
        WORDS_AT(multiples, j) = multiple;
        if (diagonal > 1)
            multiple = WORDS_AT(row, j) + multiple * diagonal;
        WORDS_AT(row, j) = multiple;
    }
    e->diagonal *= step->to.order;
    basis->index *= step->to.order;
    if (place > 0)
        add_below(basis, place);
}

DIOPH_INLINE bool add_congruence(lattice *basis, const dioph_i64 *x)
{
    drop drops[DIOPH_MINOR_BITS];
    size_t count = 0;
    do {
        find_values(basis, x);
        if (count == 0 && !find_drops(basis, drops, &count))
            return false;
        if (count > 0)
            apply_drop(basis, &drops[--count]);
    } while (count > 0);
    return true;
}

/* Each pivot row becomes its unknown's coordinate of the basis vectors, -X y / det B. The entries
 * of a y add up to at most d, so these are no larger than X. Returns false if d has too many twos.
 */
DIOPH_INLINE bool substitute(const lattice *basis)
{
    const dioph_minors *minors = basis->minors;
    const division by = division_by(-minors->determinant, dioph_factor_of(-minors->determinant),
                                    (double)(dioph_i64)minors->magnitude);
    term terms[DIOPH_MINOR_BITS + 1];
    words magnitude = {0};
    for (size_t i = 0; i < minors->rank; i++) {
        dioph_i64 *x = row_at(minors, i);
        terms[0] = (term){x, 1};
        for (size_t s = 0; s < basis->count; s++)
            terms[s + 1] = (term){basis->essentials[s].row, x[basis->essentials[s].column]};
        combine(x, &magnitude, terms, basis->count + 1, basis->columns, &by);
    }
    return by.is_short || by.is_safe;
}

DIOPH_INLINE void write_vector(dioph_i64 *restrict out, const dioph_minors *minors, size_t rows,
                               size_t j)
{
    const dioph_i64 *entry = minors->rows + j;
    for (size_t i = 0; i < rows; i++, entry += minors->stride)
        out[minors->columns[i]] = *entry;
}

DIOPH_INLINE bool is_pivot(const dioph_minors *minors, size_t column)
{
    for (size_t i = 0; i < minors->rank && minors->leading < minors->rank; i++)
        if (minors->columns[i] == column)
            return true;
    return false;
}

/* The last column is no unknown. If it is essential, removes its row and returns its diagonal. */
static dioph_i64 take_denominator(lattice *basis)
{
    dioph_minors *minors = basis->minors;
    if (basis->count == 0 || basis->essentials[basis->count - 1].column != minors->n)
        return 1;
    const essential *e = &basis->essentials[--basis->count];
    const size_t last = minors->rank + basis->count;
    memmove(e->row, row_at(minors, last), minors->stride * sizeof *e->row);
    minors->columns[(size_t)(e->row - minors->rows) / minors->stride] = minors->columns[last];
    return e->diagonal;
}

static dioph_minors_outcome solve(dioph_minors *minors, dioph_i64 *kernel, dioph_i64 *solution,
                                  dioph_i64 *denominator)
{
    lattice basis;
    basis.minors = minors;
    basis.columns = span_of(minors);
    basis.rational = denominator;
    basis.modulus = (dioph_i64)dioph_abs_i64(minors->determinant);
    basis.bound = minors->magnitude;
    basis.index = 1;
    basis.values = row_at(minors, dioph_minors_rows(minors->n) - 2);
    basis.multiples = basis.values + minors->stride;
    basis.count = 0;
    /* Once the index is d, the other rows can add nothing. */
    for (size_t i = 0; i < minors->rank && basis.index < basis.modulus; i++)
        if (!add_congruence(&basis, row_at(minors, i)))
            return DIOPH_MINORS_UNSOLVABLE;
    if (!substitute(&basis))
        return DIOPH_MINORS_OVERFLOW;
    if (denominator)
        *denominator = take_denominator(&basis);
    const size_t n = minors->n, rows = minors->rank + basis.count;
    for (size_t j = minors->leading; j < n; j++)
        if (!is_pivot(minors, j)) {
            write_vector(kernel, minors, rows, j);
            kernel[j]++;
            kernel += dioph_round_up(n, DIOPH_LANES);
        }
    write_vector(solution, minors, rows, n);
    return DIOPH_MINORS_HOLD;
}
