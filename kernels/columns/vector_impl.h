/* The column kernels on SIMD vectors. The includer picks the vector and defines TABLE. Each vector
 * is tested against a bound before it is touched; one that fails goes to the scalar kernel. */
#include "kernels/columns/columns.h"
#include "kernels/vector.h"

static size_t submul_i64(dioph_i64 *y, const dioph_i64 *x, size_t n, dioph_i64 q)
{
    const unsigned q_bits = dioph_bits_u64(dioph_abs_i64(q));
    if (q_bits > 62)
        return dioph_submul_i64(y, x, n, q);
    for (size_t i = 0; i < n; i += VECTOR_LANES) {
        const vector xs = *(const vector *)(x + i), ys = *(vector *)(y + i);
        /* |q x| < 2^62 and |y| < 2^62, so the difference is below 2^63 in magnitude. */
        if (DIOPH_LIKELY(vector_is_zero(vector_abs(xs) >> (62 - q_bits) | vector_abs(ys) >> 62))) {
            *(vector *)(y + i) = ys - xs * (dioph_u64)q;
        } else {
            const size_t done = dioph_submul_i64(y + i, x + i, VECTOR_LANES, q);
            if (done < VECTOR_LANES)
                return i + done;
        }
    }
    return n;
}

static size_t submul_i128(dioph_i128 *y, const dioph_i128 *x, size_t n, dioph_i128 q)
{
    enum { ENTRIES = VECTOR_LANES / 2 };
    if (q != 1)
        return dioph_submul_i128(y, x, n, q);
    const dioph_u64 offset = (dioph_u64)1 << 61;
    vector high_words = {0};
    for (size_t lane = 1; lane < VECTOR_LANES; lane += 2)
        high_words[lane] = (dioph_u64)3 << 62;
    for (size_t i = 0; i < n; i += ENTRIES) {
        const vector xs = *(const vector *)(x + i), ys = *(vector *)(y + i);
        /* Both lie in [-2^125, 2^125), so the difference is below 2^126 in magnitude. */
        if (DIOPH_LIKELY(vector_is_zero(((xs + offset) | (ys + offset)) & high_words))) {
            *(vector *)(y + i) = vector_sub_i128(ys, xs);
        } else {
            const size_t done = dioph_submul_i128(y + i, x + i, ENTRIES, q);
            if (done < ENTRIES)
                return i + done;
        }
    }
    return n;
}

static dioph_u64 magnitude_i64(const dioph_i64 *x, size_t n)
{
    vector magnitude = {0};
    for (size_t i = 0; i < n; i += VECTOR_LANES)
        magnitude |= vector_abs(*(const vector *)(x + i));
    return vector_or(magnitude);
}

/* The dot products of `count` <= VECTOR_LANES vectors, which share one transposing sum. */
DIOPH_INLINE void dot_group(dioph_i64 *out, vector *magnitude, const dioph_i64 *x, size_t count,
                            const dioph_i64 *y, size_t n)
{
    vector sums[VECTOR_LANES];
    for (size_t k = 0; k < VECTOR_LANES; k++)
        sums[k] = (vector){0};
    for (size_t i = 0; i < n; i += VECTOR_LANES)
        for (size_t k = 0; k < VECTOR_LANES; k++)
            if (k < count) {
                const vector xs = *(const vector *)(x + k * n + i);
                sums[k] += xs * *(const vector *)(y + i);
                *magnitude |= vector_abs(xs);
            }
    vector_store_first(out, vector_sums(sums, false), count);
}

static bool dots_i64(dioph_i64 *out, const dioph_i64 *x, size_t count, const dioph_i64 *y, size_t n)
{
    vector magnitude = {0};
    size_t j = 0;
    for (; j + VECTOR_LANES <= count; j += VECTOR_LANES)
        dot_group(out + j, &magnitude, x + j * n, VECTOR_LANES, y, n);
    if (j < count)
        dot_group(out + j, &magnitude, x + j * n, count - j, y, n);
    return dioph_dots_are_exact(vector_or(magnitude), magnitude_i64(y, n), n);
}

const dioph_column_kernels TABLE = {
    .submul_i64 = submul_i64,
    .submul_i128 = submul_i128,
    .magnitude_i64 = magnitude_i64,
    .dots_i64 = dots_i64,
};
