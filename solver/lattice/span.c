#include "solver/lattice/span.h"

#include "kernels/columns/columns.h"

void dioph_span_dot(mpz_ptr out, dioph_span x, size_t i, dioph_span y, size_t k)
{
    dioph_i128 sum;
    if (x.store->width == DIOPH_WIDTH_64 && y.store->width == DIOPH_WIDTH_64 && x.measured > 0 &&
        dioph_dot_i64_i64(&sum, dioph_store_i64(x.store, x.first + i),
                          dioph_store_i64(y.store, y.first + k), x.measured)) {
        dioph_mpz_set_i128(out, sum);
        return;
    }
    mpz_set_ui(out, 0);
    for (size_t j = 0; j < x.measured; j++) {
        dioph_view left, right;
        mpz_addmul(out, dioph_store_view(&left, x.store, x.first + i, j),
                   dioph_store_view(&right, y.store, y.first + k, j));
    }
}

/* Whole lines of words go to the kernel. */
static size_t word_bits(const dioph_context *ctx, dioph_span span)
{
    const size_t lines = span.measured == span.store->length
                             ? span.store->stride
                             : span.measured / DIOPH_LANES * DIOPH_LANES;
    const dioph_i64 *x = dioph_store_i64(span.store, span.first);
    if (lines == span.store->stride)
        return dioph_bits_u64(ctx->arith.kernels->magnitude_i64(x, span.count * lines));
    dioph_u64 magnitude = 0;
    for (size_t i = 0; i < span.count; i++, x += span.store->stride)
        magnitude |= ctx->arith.kernels->magnitude_i64(x, lines) |
                     dioph_magnitude_i64(x + lines, span.measured - lines);
    return dioph_bits_u64(magnitude);
}

size_t dioph_span_widest(const dioph_context *ctx, dioph_span span)
{
    if (span.count == 0 || span.measured == 0)
        return 0;
    if (span.store->width == DIOPH_WIDTH_64)
        return word_bits(ctx, span);
    size_t bits = 0;
    for (size_t i = span.first; i < span.first + span.count; i++)
        bits = dioph_max(bits, dioph_store_range_bits(span.store, i, 0, span.measured));
    return bits;
}

size_t dioph_span_column_bits(dioph_span span, size_t j)
{
    size_t bits = 0;
    dioph_u128 magnitude = 0;
    if (span.count > 0 && span.store->width == DIOPH_WIDTH_64) {
        const dioph_i64 *entry = dioph_store_i64(span.store, span.first) + j;
        for (size_t i = 0; i < span.count; i++)
            magnitude |= dioph_abs_i64(entry[i * span.store->stride]);
        return dioph_bits_u128(magnitude);
    }
    for (size_t i = span.first; i < span.first + span.count; i++)
        if (span.store->width == DIOPH_WIDTH_GMP)
            bits = dioph_max(bits, dioph_mpz_bits(dioph_store_mpz(span.store, i) + j));
        else
            magnitude |= dioph_abs_i128(dioph_store_i128(span.store, i)[j]);
    return dioph_max(bits, dioph_bits_u128(magnitude));
}

void dioph_span_move(dioph_span span, size_t to, size_t from)
{
    for (size_t i = from; i < to; i++)
        dioph_store_swap(span.store, span.first + i, span.first + i + 1);
    for (size_t i = from; i > to; i--)
        dioph_store_swap(span.store, span.first + i, span.first + i - 1);
}

void dioph_span_drop(dioph_span *span, size_t i)
{
    dioph_span_move(*span, --span->count, i);
}
