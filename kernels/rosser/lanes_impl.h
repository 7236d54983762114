/* The kernel of lanes.h. Columns are floats, as in slab.h. Each lane has its own target and source,
 * so a step visits every live column, with a factor of zero in the lanes that do not mean it. */
enum { LANE_SHIFT = 3, LANE_COLUMN = (1 << LANE_SHIFT) - 1 };

typedef struct lane_state {
    floats columns[DIOPH_LANE_COLUMNS][DIOPH_LANE_COLUMNS], solution[DIOPH_LANE_COLUMNS];
    ints keys[DIOPH_LANE_COLUMNS + 1]; /* descending, and then zero */
    ints residual, alive, steps, rhs_steps;
} lane_state;

DIOPH_INLINE ints *part_of(dioph_across *numbers, size_t part)
{
    return (ints *)numbers->of + part;
}

DIOPH_INLINE floats to_floats(ints x)
{
    return __builtin_convertvector(x, floats);
}

/* From units. Lanes that have overflowed give zero, and leave *alive. */
DIOPH_INLINE ints to_ints(floats x, ints *alive)
{
    const ints finite = ((ints)x & INT32_MAX) < (ints)((floats){0} + INFINITY);
    *alive &= finite;
    return __builtin_convertvector((floats)((ints)x & finite) * (1 / DIOPH_FLOAT_UNIT), ints);
}

/* The floor of x / d, or zero where d is. Both are exact in floats, so the truncated quotient is
 * right or one too large. */
DIOPH_INLINE ints floor_quotient(ints x, ints d)
{
    const ints zero = d == 0;
    const ints guess = __builtin_convertvector(to_floats(x) / to_floats(d - zero), ints);
    return (guess + (x - guess * d < 0)) & ~zero;
}

/* `factor` in the lanes whose key names column j. */
DIOPH_INLINE floats if_column(ints key, size_t j, floats factor)
{
    return (floats)((ints)factor & ((key & LANE_COLUMN) == (int32_t)j));
}

/* Replaces keys[0] by `key`, keeping the order. */
DIOPH_INLINE void sink_key(ints *keys, size_t count, ints key)
{
    for (size_t j = 1; j < count; j++) {
        keys[j - 1] = max_ints(keys[j], key);
        key = min_ints(keys[j], key);
    }
    keys[count - 1] = key;
}

DIOPH_INLINE ints project_lanes(const floats *column, const floats *negated_row, size_t length,
                                floats sum, ints *alive)
{
    for (size_t i = 0; i < length; i++)
        sum = submul_floats(sum, negated_row[i], column[i]);
    return to_ints(sum, alive);
}

/* Projects the row, orients the columns and sorts their keys. */
DIOPH_INLINE void start_row(lane_state *state, dioph_across *row, size_t part, size_t n,
                            size_t live, size_t length)
{
    floats negated[DIOPH_LANE_COLUMNS];
    for (size_t i = 0; i < length; i++)
        negated[i] = i < n ? -to_floats(*part_of(row + i, part)) : (floats){0};
    state->keys[live] = (ints){0};
    for (size_t j = live; j-- > 0;) {
        const ints top =
            project_lanes(state->columns[j], negated, length, (floats){0}, &state->alive);
        for (size_t i = 0; i < length; i++)
            state->columns[j][i] = (floats)((ints)state->columns[j][i] ^ (top & INT32_MIN));
        sink_key(state->keys + j, live - j, max_ints(top, -top) << LANE_SHIFT | (int32_t)j);
    }
    state->residual =
        project_lanes(state->solution, negated, length,
                      to_floats(*part_of(row + n, part)) * -DIOPH_FLOAT_UNIT, &state->alive);
}

DIOPH_INLINE void pick_column(floats *out, const lane_state *state, ints key, size_t live,
                              size_t length)
{
    for (size_t i = 0; i < length; i++)
        out[i] = (floats){0};
    for (size_t j = 0; j < live; j++) {
        const floats factor = if_column(key, j, (floats){0} - 1);
        for (size_t i = 0; i < length; i++)
            out[i] = submul_floats(out[i], factor, state->columns[j][i]);
    }
}

DIOPH_INLINE void reduce_column(lane_state *state, ints key, ints quotient, const floats *source,
                                size_t live, size_t length)
{
    for (size_t j = 0; j < live; j++) {
        const floats factor = if_column(key, j, to_floats(quotient));
        for (size_t i = 0; i < length; i++)
            state->columns[j][i] = submul_floats(state->columns[j][i], factor, source[i]);
    }
}

/* A lane that has finished goes on with quotients of zero. */
DIOPH_INLINE void take_steps(lane_state *state, size_t live, size_t length)
{
    floats source[DIOPH_LANE_COLUMNS];
    pick_column(source, state, state->keys[0], live, length);
    for (;;) {
        const ints first = state->keys[0], second = state->keys[1];
        const ints rhs_quotient = floor_quotient(state->residual, first >> LANE_SHIFT);
        state->residual -= rhs_quotient * (first >> LANE_SHIFT);
        state->rhs_steps -= rhs_quotient != 0;
        for (size_t i = 0; i < length; i++)
            state->solution[i] =
                submul_floats(state->solution[i], to_floats(rhs_quotient), source[i]);
        if (vector_is_zero((vector)(second >> LANE_SHIFT & state->alive)))
            return;
        const ints quotient = floor_quotient(first >> LANE_SHIFT, second >> LANE_SHIFT);
        state->steps -= quotient != 0;
        sink_key(state->keys, live, first - quotient * (second & ~LANE_COLUMN));
        pick_column(source, state, second, live, length);
        reduce_column(state, first, quotient, source, live, length);
    }
}

/* The last live column takes the place of the one that holds the gcd. */
DIOPH_INLINE void end_row(lane_state *state, size_t live, size_t length)
{
    floats change[DIOPH_LANE_COLUMNS];
    const ints pivot = state->keys[0];
    state->alive &= (pivot > LANE_COLUMN) & (state->residual == 0);
    pick_column(change, state, pivot, live, length);
    for (size_t i = 0; i < length; i++)
        change[i] -= state->columns[live - 1][i];
    reduce_column(state, pivot, (ints){0} + 1, change, live - 1, length);
}

/* `length` >= n is a constant once this is inlined, so that a column stays in registers. */
DIOPH_INLINE void solve_part(dioph_lanes *lanes, size_t part, size_t length)
{
    const size_t n = lanes->n, nullity = n - lanes->m;
    lane_state state;
    state.steps = state.rhs_steps = (ints){0};
    state.alive = ~(ints){0};
    for (size_t j = 0; j <= n; j++) {
        floats *column = j < n ? state.columns[j] : state.solution;
        for (size_t i = 0; i < length; i++)
            column[i] = (floats){0} + (i == j && j < n ? DIOPH_FLOAT_UNIT : 0);
    }
    for (size_t live = n; live > nullity && !vector_is_zero((vector)state.alive); live--) {
        start_row(&state, lanes->rows[n - live], part, n, live, length);
        take_steps(&state, live, length);
        end_row(&state, live, length);
    }
    for (size_t j = 0; j <= nullity; j++)
        for (size_t i = 0; i < DIOPH_LANE_COLUMNS; i++)
            *part_of(&lanes->columns[j][i], part) =
                i >= length
                    ? (ints){0}
                    : to_ints(j < nullity ? state.columns[j][i] : state.solution[i], &state.alive);
    *part_of(&lanes->solved, part) = state.alive;
    *part_of(&lanes->steps, part) = state.steps;
    *part_of(&lanes->rhs_steps, part) = state.rhs_steps;
}

static void solve_lanes(dioph_lanes *lanes)
{
    for (size_t part = 0; part < sizeof(dioph_across) / sizeof(ints); part++)
        if (lanes->n <= 4)
            solve_part(lanes, part, 4);
        else
            solve_part(lanes, part, DIOPH_LANE_COLUMNS);
}
