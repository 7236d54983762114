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

size_t dioph_span_range_bits(dioph_span span, size_t first, size_t end)
{
    if (span.count > 0 && span.store->width == DIOPH_WIDTH_64 && first < end) {
        dioph_u64 magnitude = 0;
        for (size_t i = span.first; i < span.first + span.count; i++)
            magnitude |= dioph_magnitude_i64(dioph_store_i64(span.store, i) + first, end - first);
        return dioph_bits_u64(magnitude);
    }
    size_t bits = 0;
    for (size_t i = span.first; i < span.first + span.count; i++)
        bits = dioph_max(bits, dioph_store_range_bits(span.store, i, first, end - first));
    return bits;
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
