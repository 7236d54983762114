/* Replaying a tape on a slab. The includer picks the vector. Entries wrap as unsigned lanes, which
 * gives the true values because the caller has bounded them. */

static dioph_u64 orient_i64(dioph_i64 *slab, size_t stride, size_t length, const dioph_i64 *signs,
                            size_t count)
{
    enum { AHEAD = 4 };
    vector magnitude = {0};
    for (size_t j = 0; j < count; j++, slab += stride) {
        const vector flip = (vector){0} - (dioph_u64)(signs[j] < 0);
        for (size_t i = 0; i < length; i += VECTOR_LANES) {
            const vector x = *(vector *)(slab + i);
            if (stride > length && j + AHEAD < count) /* the hardware cannot foresee the next run */
                __builtin_prefetch(slab + AHEAD * stride + i, 1, 2);
            magnitude |= vector_abs(x);
            *(vector *)(slab + i) = (x ^ flip) - flip;
        }
    }
    return vector_or(magnitude);
}

DIOPH_INLINE void replay_length(dioph_i64 *slab, size_t stride, size_t length,
                                const dioph_step *tape, size_t steps)
{
    for (const dioph_step *step = tape; step < tape + steps; step++) {
        vector *y = (vector *)(slab + step->target * stride);
        const vector *x = (const vector *)(slab + step->source * stride);
        const dioph_u64 quotient = (dioph_u64)step->quotient;
        if (DIOPH_LIKELY(quotient == 1) && !ALWAYS_MULTIPLY(length)) {
            for (size_t v = 0; v < length / VECTOR_LANES; v++)
                y[v] -= x[v];
        } else {
            for (size_t v = 0; v < length / VECTOR_LANES; v++)
                y[v] -= x[v] * quotient;
        }
    }
}

/* Short slabs get loops of known length, which unroll. */
static void replay_i64(dioph_i64 *slab, size_t stride, size_t length, const dioph_step *tape,
                       size_t steps)
{
    if (length == 8)
        replay_length(slab, stride, 8, tape, steps);
    else if (length == 16)
        replay_length(slab, stride, 16, tape, steps);
    else if (length == 24)
        replay_length(slab, stride, 24, tape, steps);
    else if (length == 32)
        replay_length(slab, stride, 32, tape, steps);
    else if (length == 64)
        replay_length(slab, stride, 64, tape, steps);
    else
        replay_length(slab, stride, length, tape, steps);
}

static void replay_i128(dioph_i128 *slab, size_t stride, size_t length, const dioph_step *tape,
                        size_t steps)
{
    for (const dioph_step *step = tape; step < tape + steps; step++) {
        dioph_i128 *y = slab + step->target * stride;
        const dioph_i128 *x = slab + step->source * stride, quotient = step->quotient;
        if (DIOPH_LIKELY(quotient == 1)) {
            for (size_t i = 0; i < length; i += VECTOR_LANES / 2)
                *(vector *)(y + i) = vector_sub_i128(*(vector *)(y + i), *(const vector *)(x + i));
        } else {
            for (size_t i = 0; i < length; i++)
                y[i] -= quotient * x[i];
        }
    }
}
