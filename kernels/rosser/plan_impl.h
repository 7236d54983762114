/* Steps 2 and 3 of Rosser's algorithm on packed keys. The includer defines:
 *   NAME           the suffix of this instance
 *   KEY, TOP       the unsigned key type, and the width of the top row (i64 or i128)
 *   BIAS           a bit above the value that every key carries, or 0
 *   QUEUE          a priority queue that holds all keys but the two largest
 *   EXCHANGE(q,k)  adds k to the queue, then removes and returns its largest key
 * `first` > `second` are those two keys. Returns false when a quotient does not fit a step. */
DIOPH_INLINE bool DIOPH_JOIN(run, NAME)(dioph_plan *plan, QUEUE *queue, KEY first, KEY second,
                                        DIOPH_JOIN(dioph, TOP) rhs_top)
{
    const KEY column_mask = ((KEY)1 << plan->shift) - 1, value_mask = ~column_mask & ~(KEY)BIAS;
    const uint32_t rhs = plan->rhs;
    dioph_step *step = plan->tape;
    uint64_t iterations = 1;

    /* Only this first step on B can have a negative quotient. From here 0 <= residual < first. */
    const DIOPH_JOIN(dioph, TOP) largest =
        (DIOPH_JOIN(dioph, TOP))((first & value_mask) >> plan->shift);
    DIOPH_JOIN(dioph, TOP) opening = 0;
    if (rhs_top != 0) {
        opening = rhs_top / largest - (rhs_top % largest < 0);
        rhs_top = rhs_top % largest + (rhs_top % largest < 0 ? largest : 0);
    }
    if (!dioph_fits_i64(opening))
        return false;
    *step = (dioph_step){rhs, (uint32_t)(first & column_mask), (dioph_i64)opening};
    step += opening != 0;
    KEY residual = (KEY)rhs_top << plan->shift;

    /* Nearly all quotients are 1 on C, and then 0 or 1 on B: those cases take no branch. */
    for (KEY divisor = second & value_mask; divisor != 0;
         divisor = second & value_mask, iterations++) {
        const uint32_t source = (uint32_t)(second & column_mask);
        KEY remainder = first - divisor;
        step[0] = (dioph_step){(uint32_t)(first & column_mask), source, 1};
        step[1] = (dioph_step){rhs, source, 1};
        if (DIOPH_UNLIKELY(remainder >= (divisor | BIAS))) {
            const KEY quotient = DIOPH_JOIN(quotient, TOP)(first & value_mask, divisor);
            const KEY rhs_quotient = DIOPH_JOIN(quotient, TOP)(residual, divisor);
            if (dioph_bits_u128(quotient) > 63)
                return false;
            remainder = first - quotient * divisor;
            residual -= rhs_quotient * divisor;
            step[0].quotient = (dioph_i64)quotient;
            step[1].quotient = (dioph_i64)rhs_quotient;
            step += 1 + (rhs_quotient != 0);
        } else {
            const bool reaches = residual >= divisor;
            residual -= divisor & -(KEY)reaches;
            step += 1 + reaches;
        }
        first = second;
        second = EXCHANGE(queue, remainder);
    }
    plan->length = (size_t)(step - plan->tape);
    plan->iterations = iterations;
    plan->pivot = (size_t)(first & column_mask);
    plan->gcd = (dioph_i128)((first & value_mask) >> plan->shift);
    plan->theta = (dioph_i128)(residual >> plan->shift);
    return true;
}

DIOPH_INLINE KEY DIOPH_JOIN(key, NAME)(const DIOPH_JOIN(dioph, TOP) * top, size_t column,
                                       unsigned shift)
{
    return (KEY)DIOPH_JOIN(dioph_abs, TOP)(top[column]) << shift | (KEY)column | BIAS;
}
