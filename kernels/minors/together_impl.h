/* The same elimination and congruences for tiny systems, one in each lane. All integers are below
 * 2^DIOPH_TOGETHER_BITS, or 2^DEPTH times that, so doubles hold them exactly, and fused operations
 * give the low halves of their products. A lane that breaks an assumption is set to a harmless
 * system and left to the caller. */

enum {
    DEPTH = 7, /* the first free unknowns, which alone may be essential */
    WIDTH = DIOPH_TOGETHER_COLUMNS + LANES
};

typedef struct group {
    size_t m, n, depth;
    vector kept; /* all ones in the lanes that are still being solved */
    real determinant, modulus, per_modulus, index;
    real x[DIOPH_TOGETHER_ROWS][WIDTH]; /* adj(B) [A | -b], from column m on */
    real y[DEPTH][WIDTH];               /* as the rows of the essentials, from their columns on */
    real diagonal[DEPTH];
} group;

DIOPH_INLINE real larger(real a, real b)
{
    return real_select((vector)(a > b), a, b);
}

DIOPH_INLINE real nearest_product(real a, real b)
{
    return real_addmul(real_all(DIOPH_ROUNDER), a, b) - DIOPH_ROUNDER;
}

/* a b + c modulo p, at most 3 p / 4 in magnitude. Each term over p is below 2^48. */
DIOPH_INLINE real addmul_modulo(real a, real b, real c, real p, real per_p)
{
    const real high = a * b, low = real_addmul(-high, a, b);
    return real_submul(high, nearest_product(high + c, per_p), p) + (low + c);
}

/* Adds p to the negative lanes. */
DIOPH_INLINE real lifted(real x, real p)
{
    return real_select((vector)(x < 0), x + p, x);
}

/* Zero beyond the first `count` lanes, which alone are read. */
DIOPH_INLINE real load_first(const dioph_i64 *from, size_t count)
{
#if VECTOR_LANES == 8
    return (real)_mm512_maskz_loadu_epi64((__mmask8)_bzhi_u32(0xff, (unsigned)count), from);
#else
    return (real)_mm256_maskload_epi64((const long long *)from,
                                       (__m256i)((signed_words){0, 1, 2, 3} < (dioph_i64)count));
#endif
}

/* Reads `count` entries from `offset` on, of each system. Returns the or of their magnitudes. */
DIOPH_INLINE vector load_across(real *out, const dioph_i64 *const *from, size_t offset,
                                size_t count)
{
    vector magnitude = {0};
    for (size_t j = 0; j < count; j += LANES) {
        real square[LANES];
        UNROLLED for (size_t lane = 0; lane < LANES; lane++) square[lane] =
            load_first(from[lane] + offset + j, count - j);
        real_transpose(square);
        UNROLLED for (size_t k = 0; k < LANES; k++)
        {
            magnitude |= vector_abs((vector)square[k]);
            out[j + k] = reals_of((vector)square[k]);
        }
    }
    return magnitude;
}

/* Keeps the lanes in which Hadamard's bound by columns covers every minor. */
DIOPH_INLINE vector load_group(group *all, const dioph_minors_group *systems)
{
    const size_t m = all->m, n = all->n;
    real b[DIOPH_LANES], longest = real_all(1), bound = real_all(1);
    vector magnitude = {0};
    load_across(b, systems->b, 0, m);
    for (size_t i = 0; i < m; i++) {
        magnitude |= load_across(all->x[i], systems->a, i * systems->pitch, n);
        all->x[i][n] = -b[i];
    }
    for (size_t j = 0; j <= n; j++) {
        real square = {0};
        for (size_t i = 0; i < m; i++)
            square = real_addmul(square, all->x[i][j], all->x[i][j]);
        for (size_t i = 1; i < m && j == n; i++)
            bound *= longest;
        longest = larger(longest, square);
    }
    const double limit = (double)(INT64_C(1) << DIOPH_TOGETHER_BITS);
    all->kept = (vector)(bound * longest < 0.99 * limit * limit);
    return magnitude;
}

/* Exchanges rows where the pivot is zero, and drops the lanes where it stays so. */
static void repair_pivot(group *all, size_t k)
{
    for (size_t i = k + 1; i < all->m; i++) {
        const vector exchange = (vector)(all->x[k][k] == 0);
        for (size_t j = k; j <= all->n; j++) {
            const real mine = all->x[k][j], other = all->x[i][j];
            all->x[k][j] = real_select(exchange, other, mine);
            all->x[i][j] = real_select(exchange, mine, other);
        }
    }
    all->kept &= (vector)(all->x[k][k] != 0);
    for (size_t i = 0; i < all->m; i++)
        for (size_t j = k; j <= all->n; j++)
            all->x[i][j] = real_select(all->kept, all->x[i][j], real_all(i == j));
}

/* Kahan's way gives each difference of products within two roundings. */
DIOPH_INLINE void eliminate_group(group *all)
{
    const size_t m = all->m, n = all->n;
    real per_old = real_all(1);
    for (size_t k = 0; k < m; k++) {
        if (!vector_is_zero((vector)(all->x[k][k] == 0) | ~all->kept))
            repair_pivot(all, k);
        const real pivot = all->determinant = all->x[k][k];
        for (size_t i = 0; i < m; i++) {
            const real factor = all->x[i][k];
            for (size_t j = k + 1; j <= n && i != k; j++) {
                const real high = factor * all->x[k][j];
                const real difference = real_addmul(-high, pivot, all->x[i][j]) +
                                        real_submul(high, factor, all->x[k][j]);
                all->x[i][j] = nearest_product(difference, per_old);
            }
        }
        per_old = 1 / pivot;
    }
    all->modulus = larger(all->determinant, -all->determinant);
    all->per_modulus = larger(per_old, -per_old);
}

typedef struct drop_across {
    bool happens;
    real modulus, per_modulus, per_gcd, order, multiplier;
} drop_across;

/* Euclid's algorithm with nearest quotients, for |value| < modulus. Returns the gcd. */
DIOPH_INLINE real euclid(drop_across *step, real value)
{
    real a = step->modulus, b = value, s = {0}, t = real_all(1);
    for (vector going = (vector)(b != 0); !vector_is_zero(going); going = (vector)(b != 0)) {
        const real quotient = real_round(a / real_select(going, b, a));
        const real rest = real_submul(a, quotient, b), cofactor = real_submul(s, quotient, t);
        a = real_select(going, b, a);
        s = real_select(going, t, s);
        b = real_select(going, rest, b);
        t = real_select(going, cofactor, t);
    }
    step->multiplier = real_select((vector)(a < 0), s, -s);
    step->order = larger(t, -t);
    return larger(a, -a);
}

/* Returns how many first free unknowns hold all the drops. */
DIOPH_INLINE size_t find_drops_across(group *all, drop_across *drops, const real *values)
{
    real gcd = all->modulus, per_gcd = all->per_modulus;
    size_t count = 0;
    for (size_t j = all->m, s = 0; j <= all->n && !vector_is_zero((vector)(gcd > 1)); j++, s++) {
        const real rest = real_submul(values[j], nearest_product(values[j], per_gcd), gcd);
        if (j == all->n || s >= DEPTH) {
            all->kept &= (vector)(rest == 0);
            continue;
        }
        drops[s].happens = !vector_is_zero((vector)(rest != 0));
        if (!drops[s].happens)
            continue;
        drops[s].modulus = gcd;
        drops[s].per_modulus = per_gcd;
        gcd = euclid(&drops[s], rest);
        drops[s].per_gcd = per_gcd = 1 / gcd;
        count = s + 1;
    }
    return count;
}

/* As apply_drop, but the coordinates below are left unreduced, so the values just follow. */
DIOPH_INLINE void apply_drop_across(group *all, real *values, const drop_across *step, size_t s,
                                    size_t depth_before)
{
    const size_t column = all->m + s, below = dioph_min(s, depth_before);
    const real value = values[column], diagonal = all->diagonal[s];
    for (size_t j = all->n + 1; j-- > column;) { /* the drop's own vector changes last */
        const real scaled =
            addmul_modulo(values[j], step->multiplier, (real){0}, step->modulus, step->per_modulus);
        const real multiple = nearest_product(lifted(scaled, step->modulus), step->per_gcd);
        all->y[s][j] = real_addmul(all->y[s][j], multiple, diagonal);
        for (size_t t = 0; t < below; t++)
            all->y[t][j] = real_addmul(all->y[t][j], multiple, all->y[t][column]);
        if (s > 0)
            values[j] = addmul_modulo(multiple, value, values[j], all->modulus, all->per_modulus);
    }
    all->diagonal[s] *= step->order;
    all->index *= step->order;
}

DIOPH_INLINE void reduce_across(group *all)
{
    real per_diagonal[DEPTH];
    for (size_t s = 0; s < all->depth; s++)
        per_diagonal[s] = 1 / all->diagonal[s];
    for (size_t j = all->m + 1; j <= all->n; j++)
        for (size_t s = dioph_min(j - all->m, all->depth); s-- > 0;) {
            real quotient = nearest_product(all->y[s][j], per_diagonal[s]);
            const real rest = real_submul(all->y[s][j], quotient, all->diagonal[s]);
            all->y[s][j] = lifted(rest, all->diagonal[s]);
            quotient = real_select((vector)(rest < 0), quotient - 1, quotient);
            for (size_t t = 0; t < s; t++)
                all->y[t][j] = real_submul(all->y[t][j], quotient, all->y[t][all->m + s]);
        }
}

DIOPH_INLINE void add_congruence_across(group *all, const real *x)
{
    const size_t m = all->m, n = all->n, depth_before = all->depth;
    real values[WIDTH];
    drop_across drops[DEPTH];
    for (size_t j = m; j <= n; j++) {
        values[j] = x[j];
        for (size_t s = 0; s < depth_before && m + s <= j; s++)
            values[j] =
                addmul_modulo(x[m + s], all->y[s][j], values[j], all->modulus, all->per_modulus);
    }
    const size_t count = find_drops_across(all, drops, values);
    for (; all->depth < count; all->depth++) {
        all->diagonal[all->depth] = real_all(1);
        for (size_t j = m + all->depth; j <= n; j++)
            all->y[all->depth][j] = (real){0};
    }
    for (size_t s = count; s-- > 0;)
        if (drops[s].happens)
            apply_drop_across(all, values, &drops[s], s, depth_before);
    if (count > 0 && depth_before > 0)
        reduce_across(all);
}

/* Basis vector j of each system, whose coordinates are gathered in `entries`. */
DIOPH_INLINE void write_across(const group *all, const dioph_minors_group *systems, size_t j)
{
    const size_t m = all->m, n = all->n, stride = dioph_round_up(n, DIOPH_LANES);
    const size_t below = dioph_min(j - m + 1, all->depth);
    const real scale = -1 / all->determinant;
    real entries[WIDTH];
    for (size_t c = m; c < stride; c++)
        entries[c] = (real){0};
    for (size_t i = 0; i < m; i++) {
        real sum = all->x[i][j];
        for (size_t s = 0; s < below; s++)
            sum = real_addmul(sum, all->x[i][m + s], all->y[s][j]);
        entries[i] = sum * scale;
    }
    for (size_t s = 0; s < below; s++)
        entries[m + s] = all->y[s][j];
    if (j < n)
        entries[j] += 1;
    dioph_i64 *const *out = j < n ? systems->kernel : systems->solution;
    const size_t offset = j < n ? (j - m) * stride : 0;
    for (size_t c = 0; c < stride; c += LANES) {
        real square[LANES];
        UNROLLED for (size_t k = 0; k < LANES; k++) square[k] =
            (real)real_to_integers(entries[c + k]);
        real_transpose(square);
        UNROLLED for (size_t lane = 0; lane < LANES; lane++) WORDS_AT(out[lane], offset + c) =
            (vector)square[lane];
    }
}

static unsigned solve_together(dioph_minors_group *systems)
{
    group all;
    all.m = systems->m;
    all.n = systems->n;
    all.depth = 0;
    all.index = real_all(1);
    const vector magnitudes = load_group(&all, systems);
    eliminate_group(&all);
    for (size_t i = 0; i < all.m; i++)
        if (!vector_is_zero((vector)(all.index < all.modulus) & all.kept))
            add_congruence_across(&all, all.x[i]);
    for (size_t j = all.m; j <= all.n; j++)
        write_across(&all, systems, j);
    const vector determinants = real_to_integers(all.determinant);
    memcpy(systems->determinants, &determinants, sizeof determinants);
    memcpy(systems->magnitudes, &magnitudes, sizeof magnitudes);
    return words_nonzero(all.kept);
}
