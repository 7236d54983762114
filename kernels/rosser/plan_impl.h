/* Steps 2 and 3 of Rosser's algorithm on packed keys. The includer defines:
 *   NAME           the suffix of this instance
 *   KEY, TOP       the unsigned key type, and the width of the top row (i64 or i128)
 *   QUOTIENT       (a, b): the quotient of two keys
 *   QUEUE          a priority queue that holds all keys but the two largest
 *   EXCHANGE       (queue, size, key): adds the key, then removes and returns the largest
 *   SINK(op)       what takes the steps: a tape (tape_sink.h) or a slab (slab_sink_impl.h)
 * `first` > `second` are those two keys. Returns false when a quotient does not fit a step. */
DIOPH_INLINE bool DIOPH_JOIN(run, NAME)(dioph_plan *plan, SINK(type) sink, QUEUE *queue,
                                        size_t size, KEY first, KEY second,
                                        DIOPH_JOIN(dioph, TOP) rhs_top)
{
    const KEY column_mask = ((KEY)1 << plan->shift) - 1;
    const SINK(column) rhs = SINK(find)(&sink, plan->rhs);
    SINK(column) target = SINK(find)(&sink, (uint32_t)(first & column_mask));

    /* Only this first step on B can have a negative quotient. From here 0 <= residual < first. */
    const DIOPH_JOIN(dioph, TOP) opening =
        DIOPH_JOIN(floor_divide, TOP)(&rhs_top, first >> plan->shift);
    if (!dioph_fits_i64(opening))
        return false;
    size_t steps = 0, rhs_steps = opening != 0;
    if (opening != 0)
        SINK(step)(&sink, rhs, target, (dioph_i64)opening);
    KEY residual = (KEY)rhs_top << plan->shift;

    const bool two_words = sizeof first == 16; /* such keys stop where one word will do */
    for (; !two_words || dioph_bits_u128(first) > DIOPH_WORD_KEY_BITS; steps++) {
        const KEY divisor = second & ~column_mask;
        const SINK(column) source = SINK(find)(&sink, (uint32_t)(second ^ divisor));
        KEY remainder = first - divisor;
        if (DIOPH_LIKELY(remainder < divisor)) {
            SINK(subtract)(&sink, target, source);
        } else {
            if (divisor == 0)
                break;
            const KEY quotient = QUOTIENT(remainder, divisor);
            if (dioph_bits_u128(quotient + 1) > 63)
                return false;
            remainder -= quotient * divisor;
            SINK(step)(&sink, target, source, (dioph_i64)quotient + 1);
        }
        first = second;
        second = EXCHANGE(queue, size, remainder);
        target = source;
        if (DIOPH_UNLIKELY(residual >= divisor)) { /* this quotient is at most the last one */
            const KEY quotient = residual - divisor < divisor ? 1 : QUOTIENT(residual, divisor);
            residual -= quotient * divisor;
            SINK(step)(&sink, rhs, source, (dioph_i64)quotient);
            rhs_steps++;
        }
    }
    plan->length = steps + rhs_steps;
    plan->iterations = steps + 1;
    plan->pivot = (size_t)(first & column_mask);
    plan->gcd = (dioph_i128)(first >> plan->shift);
    plan->theta = (dioph_i128)(residual >> plan->shift);
    return true;
}

DIOPH_INLINE KEY DIOPH_JOIN(key, NAME)(const DIOPH_JOIN(dioph, TOP) * top, size_t column,
                                       unsigned shift)
{
    return (KEY)DIOPH_JOIN(dioph_abs, TOP)(top[column]) << shift | (KEY)column;
}
