/* The planner's sink that takes its steps on plan->slab at once, in the shadow of the planner's own
 * latency. The includer defines REAL and its vector REALS. */
#define SINK(op) DIOPH_JOIN(REALS, op)

typedef REALS *SINK(column);

typedef struct SINK(type) {
    char *entries;
    size_t bytes;   /* from one column to the next */
    size_t vectors; /* in a column */
    size_t least;   /* a constant, once inlined, that `vectors` is known to reach */
} SINK(type);

DIOPH_INLINE SINK(type) SINK(open)(const dioph_plan *plan, size_t least_columns)
{
    const dioph_slab *slab = plan->slab;
    const size_t lanes = sizeof(REALS) / sizeof(REAL);
    return (SINK(type)){slab->entries, slab->bytes, (slab->length + lanes - 1) / lanes,
                        (least_columns + lanes - 1) / lanes};
}

DIOPH_INLINE REALS *SINK(find)(const SINK(type) * sink, uint32_t column)
{
    return opaque(sink->entries + column * sink->bytes);
}

DIOPH_INLINE void SINK(orient)(const SINK(type) * sink, uint32_t column, dioph_i64 top)
{
    REALS *y = SINK(find)(sink, column);
    const REALS sign = DIOPH_JOIN(all, REALS)(top < 0 ? -1 : 1);
    FOR_EACH_VECTOR(sink, y[v] *= sign);
}

DIOPH_INLINE void SINK(subtract)(const SINK(type) * sink, REALS *y, const REALS *x)
{
    FOR_EACH_VECTOR(sink, y[v] -= x[v]);
}

DIOPH_INLINE void SINK(step)(const SINK(type) * sink, REALS *y, const REALS *x, dioph_i64 quotient)
{
    const REALS factor = DIOPH_JOIN(all, REALS)(quotient);
    size_t v = 0;
    do
        y[v] = DIOPH_JOIN(submul, REALS)(y[v], factor, x[v]);
    while (++v < sink->vectors);
}

DIOPH_INLINE void SINK(close)(const SINK(type) * sink, const dioph_plan *plan)
{
    REALS *y = SINK(find)(sink, (uint32_t)plan->pivot);
    const REALS *x = SINK(find)(sink, (uint32_t)plan->live - 1);
    for (size_t v = 0; v < sink->vectors; v++)
        y[v] = x[v];
}

#undef REAL
#undef REALS
#undef SINK
