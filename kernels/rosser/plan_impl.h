/* Steps 2 and 3 of Rosser's algorithm on packed keys. The includer defines:
 *   NAME           the suffix of this instance
 *   KEY, TOP       the unsigned key type, and the width of the top row (i64 or i128)
 *   BIAS           a bit above the value that every key carries, or 0
 *   QUEUE          a priority queue that holds all keys but the two largest
 *   EXCHANGE       (queue, size, key): adds the key, then removes and returns the largest
 * `first` > `second` are those two keys. Returns false when a quotient does not fit a step.
 *
 * The steps are also taken on magnitudes, from 1 in every column. These bounds never fall, so the
 * largest covers every moment and every tail of the tape. */
DIOPH_INLINE bool DIOPH_JOIN(run, NAME)(dioph_plan *plan, QUEUE *queue, size_t size, KEY first,
                                        KEY second, DIOPH_JOIN(dioph, TOP) rhs_top)
{
    const KEY column_mask = ((KEY)1 << plan->shift) - 1, value_mask = ~column_mask & ~(KEY)BIAS;
    dioph_u64 *bounds = plan->bounds;
    dioph_step *step = plan->tape;
    for (size_t j = 0; j < plan->live; j++)
        bounds[j] = 1;
    uint32_t target = (uint32_t)(first & column_mask);
    dioph_u64 target_bound = 1, all_bounds = 1;

    /* Only this first step on B can have a negative quotient. From here 0 <= residual < first. */
    const DIOPH_JOIN(dioph, TOP) opening =
        DIOPH_JOIN(floor_divide, TOP)(&rhs_top, (first & value_mask) >> plan->shift);
    if (!dioph_fits_i64(opening))
        return false;
    *step = (dioph_step){plan->rhs, target, (dioph_i64)opening};
    step += opening != 0;
    plan->rhs_steps = opening != 0;
    plan->rhs_bound = grown(1, dioph_abs_i64((dioph_i64)opening), 1);
    KEY residual = (KEY)rhs_top << plan->shift;

    for (KEY divisor = second & value_mask; divisor != 0; divisor = second & value_mask) {
        const uint32_t source = (uint32_t)(second & column_mask);
        const dioph_u64 source_bound = bounds[source];
        KEY remainder = first - divisor, quotient = 1;
        if (DIOPH_UNLIKELY(remainder >= (divisor | BIAS))) {
            quotient = DIOPH_JOIN(quotient, TOP)(first & value_mask, divisor);
            if (dioph_bits_u128(quotient) > 63)
                return false;
            remainder = first - quotient * divisor;
            target_bound = grown(target_bound, (dioph_u64)quotient, source_bound);
        } else {
            target_bound += source_bound; /* the first to pass 2^63 shows in all_bounds */
        }
        *step++ = (dioph_step){target, source, (dioph_i64)quotient};
        bounds[target] = target_bound;
        all_bounds |= target_bound;
        first = second;
        second = EXCHANGE(queue, size, remainder);
        target = source;
        target_bound = source_bound;
        if (DIOPH_UNLIKELY(residual >= divisor)) { /* this quotient is at most the last one */
            quotient = quotient == 1 ? 1 : DIOPH_JOIN(quotient, TOP)(residual, divisor);
            residual -= quotient * divisor;
            *step++ = (dioph_step){plan->rhs, source, (dioph_i64)quotient};
            plan->rhs_steps++;
            plan->rhs_bound = grown(plan->rhs_bound, (dioph_u64)quotient, source_bound);
        }
    }
    all_bounds |= plan->rhs_bound;
    plan->growth = all_bounds >> 63 ? DIOPH_UNBOUNDED_GROWTH : dioph_bits_u64(all_bounds);
    plan->length = (size_t)(step - plan->tape);
    plan->iterations = plan->length - plan->rhs_steps + 1;
    plan->pivot = target;
    plan->gcd = (dioph_i128)((first & value_mask) >> plan->shift);
    plan->theta = (dioph_i128)(residual >> plan->shift);
    return true;
}

DIOPH_INLINE KEY DIOPH_JOIN(key, NAME)(const DIOPH_JOIN(dioph, TOP) * top, size_t column,
                                       unsigned shift)
{
    return (KEY)DIOPH_JOIN(dioph_abs, TOP)(top[column]) << shift | (KEY)column | BIAS;
}
