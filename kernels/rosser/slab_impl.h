/* The slab kernels in one precision. The includer defines REAL, its vector REALS, and its UNIT. */
#define NAMED(name) DIOPH_JOIN(name, REALS)

/* Column j, or the solution for j >= live. */
DIOPH_INLINE REAL *NAMED(column)(const dioph_slab *slab, size_t j, size_t live)
{
    return (REAL *)(slab->entries + (j < live ? j : slab->n) * slab->bytes);
}

static void NAMED(start_identity)(const dioph_slab *slab, size_t first)
{
    memset(slab->entries, 0, (slab->n + 1) * slab->bytes);
    for (size_t i = 0; i < slab->length; i++)
        NAMED(column)(slab, first + i, slab->n)[i] = UNIT;
}

static void NAMED(start_images)(const dioph_slab *slab, const dioph_i64 *a, size_t pitch)
{
    memset(slab->entries, 0, (slab->n + 1) * slab->bytes);
    for (size_t j = 0; j < slab->n; j++)
        for (size_t i = 0; i < slab->length; i++)
            NAMED(column)(slab, j, slab->n)[slab->length - 1 - i] = (REAL)a[i * pitch + j] * UNIT;
}

/* The sums are in doubles and in their unit, so they too are exact or infinite. */
static bool NAMED(project)(dioph_i64 *top, dioph_u64 *magnitude, const dioph_slab *slab,
                           size_t live, const dioph_i64 *row)
{
    longs index = {0};
    for (size_t lane = 0; lane < VECTOR_LANES; lane++)
        index[lane] = (dioph_i64)lane;
    vector of_columns = {0}, of_all = {0};
    for (size_t j = 0; j <= live; j += VECTOR_LANES, index += VECTOR_LANES) {
        const REAL *columns[VECTOR_LANES];
        vector sums[VECTOR_LANES];
        for (size_t k = 0; k < VECTOR_LANES; k++) {
            columns[k] = NAMED(column)(slab, j + k, live);
            sums[k] = (vector){0};
        }
        for (size_t i = 0; i < slab->length; i += VECTOR_LANES) {
            const doubles negated = __builtin_convertvector(*(const longs *)(row + i), doubles) *
                                    -(DIOPH_DOUBLE_UNIT / UNIT);
            for (size_t k = 0; k < VECTOR_LANES; k++)
                sums[k] =
                    (vector)submul_doubles((doubles)sums[k], negated, NAMED(load)(columns[k] + i));
        }
        const vector tops = truncated((doubles)vector_sums(sums, true) * (1 / DIOPH_DOUBLE_UNIT));
        *(vector *)(top + j) = tops;
        of_all |= vector_abs(tops);
        of_columns |= vector_abs(tops) & (vector)(index < (dioph_i64)live);
    }
    *magnitude = vector_or(of_columns);
    return vector_is_zero(of_all >> 63);
}

DIOPH_INLINE void NAMED(replay_on)(const dioph_slab *slab, const dioph_step *tape, size_t steps,
                                   size_t vectors)
{
    char *entries = slab->entries;
    const size_t bytes = slab->bytes;
    for (const dioph_step *step = tape; step < tape + steps; step++) {
        REALS *y = opaque(entries + step->target * bytes);
        const REALS *x = opaque(entries + step->source * bytes);
        const REALS quotient = NAMED(all)(step->quotient);
        for (size_t v = 0; v < vectors; v++)
            y[v] = NAMED(submul)(y[v], quotient, x[v]);
    }
}

/* Short columns get loops of known length. */
static void NAMED(replay)(const dioph_slab *slab, const dioph_step *tape, size_t steps)
{
    const size_t vectors = (slab->length * sizeof(REAL) + sizeof(REALS) - 1) / sizeof(REALS);
    if (vectors == 1)
        NAMED(replay_on)(slab, tape, steps, 1);
    else if (vectors == 2)
        NAMED(replay_on)(slab, tape, steps, 2);
    else if (vectors == 4)
        NAMED(replay_on)(slab, tape, steps, 4);
    else if (vectors == 8)
        NAMED(replay_on)(slab, tape, steps, 8);
    else
        NAMED(replay_on)(slab, tape, steps, vectors);
}

static bool NAMED(export)(dioph_i64 *out, size_t pitch, const dioph_slab *slab, size_t live)
{
    const size_t padded = dioph_round_up(slab->length, DIOPH_LANES);
    vector magnitude = {0};
    for (size_t j = 0; j <= live; j++, out += pitch) {
        const REAL *column = NAMED(column)(slab, j, live);
        for (size_t i = 0; i < padded; i += VECTOR_LANES) {
            const vector x = truncated(NAMED(load)(column + i) * (1 / (double)UNIT));
            *(vector *)(out + i) = x;
            magnitude |= vector_abs(x);
        }
    }
    return vector_is_zero(magnitude >> 63);
}

#undef NAMED
#undef REAL
#undef REALS
#undef UNIT
