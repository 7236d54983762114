/* Replaying a tape on words. The includer picks the vector. A step wraps, as unsigned lanes do, and
 * tests its operands on the way; if they were not small enough, it is taken back. */

static void orient_i64(dioph_i64 *slab, size_t stride, size_t length, const dioph_i64 *signs,
                       size_t count)
{
    enum { AHEAD = 4 };
    for (size_t j = 0; j < count; j++, slab += stride) {
        const vector flip = (vector){0} - (dioph_u64)(signs[j] < 0);
        for (size_t i = 0; i < length; i += VECTOR_LANES) {
            if (stride > length && j + AHEAD < count) /* the hardware cannot foresee the next run */
                __builtin_prefetch(slab + AHEAD * stride + i, 1, 2);
            *(vector *)(slab + i) = (*(vector *)(slab + i) ^ flip) - flip;
        }
    }
}

/* Adding this to a word sets its top bit unless it lies in [-2^62, 2^62). If y and q x do, their
 * difference is within the symmetric range. */
#define QUARTER ((dioph_u64)1 << 62)

/* y -= q x. The top bit of some lane is set if that may have overflowed. */
DIOPH_INLINE vector wrapping_step_i64(vector *y, const vector *x, size_t vectors, dioph_i64 q)
{
    vector large = {0};
    if (DIOPH_LIKELY(q == 1)) {
        for (size_t v = 0; v < vectors; v++) {
            large |= (y[v] + QUARTER) | (x[v] + QUARTER);
            y[v] -= x[v];
        }
        return large;
    }
    const unsigned q_bits = dioph_bits_u64(dioph_abs_i64(q));
    for (size_t v = 0; v < vectors; v++) {
        large |= (y[v] + QUARTER) | (vector)(vector_abs(x[v]) << 1 >> (63 - q_bits) != 0);
        y[v] -= x[v] * (dioph_u64)q;
    }
    return large;
}

/* The same, where only the high word of each entry counts. */
DIOPH_INLINE vector wrapping_step_i128(vector *y, const vector *x, size_t vectors, dioph_i64 q)
{
    vector large = {0};
    if (DIOPH_LIKELY(q == 1)) {
        for (size_t v = 0; v < vectors; v++) {
            large |= (y[v] + QUARTER) | (x[v] + QUARTER);
            y[v] = vector_sub_i128(y[v], x[v]);
        }
        for (size_t lane = 0; lane < VECTOR_LANES; lane += 2)
            large[lane] = 0;
        return large;
    }
    dioph_u128 *target = (dioph_u128 *)y, in_x = 0, in_y = 0;
    const dioph_u128 *source = (const dioph_u128 *)x;
    for (size_t i = 0; i < vectors * VECTOR_LANES / 2; i++) {
        in_x |= dioph_spread_i128((dioph_i128)source[i]);
        in_y |= dioph_spread_i128((dioph_i128)target[i]);
        target[i] -= source[i] * (dioph_u128)q;
    }
    return large - (dioph_u64)(dioph_bits_u128(in_y) > 126 ||
                               dioph_bits_u128(in_x) + dioph_bits_u64(dioph_abs_i64(q)) > 126);
}

#define DEFINE_REPLAY(WIDTH)                                                                       \
    static size_t replay_##WIDTH(dioph_##WIDTH *slab, size_t stride, size_t length,                \
                                 const dioph_step *tape, size_t steps)                             \
    {                                                                                              \
        const size_t vectors = length * sizeof *slab / sizeof(vector);                             \
        for (size_t k = 0; k < steps; k++) {                                                       \
            vector *y = (vector *)(slab + tape[k].target * stride);                                \
            const vector *x = (const vector *)(slab + tape[k].source * stride);                    \
            if (vector_is_zero(wrapping_step_##WIDTH(y, x, vectors, tape[k].quotient) >> 63))      \
                continue;                                                                          \
            wrapping_step_##WIDTH(y, x, vectors, -tape[k].quotient);                               \
            return k;                                                                              \
        }                                                                                          \
        return steps;                                                                              \
    }

DEFINE_REPLAY(i64)
DEFINE_REPLAY(i128)
