/* The values count as a coordinate, with a weight that rises until LLL has gathered them in one
 * vector. The weight exists only in the picture, so the integers stay short. */
#include "solver/lattice/isolate.h"

#include "solver/lattice/coarse.h"
#include "solver/lattice/combine.h"
#include "solver/lattice/feed.h"
#include "solver/lattice/precise.h"
#include "solver/lattice/steer.h"
#include "solver/lattice/tidy.h"

#include <limits.h>
#include <string.h>

size_t dioph_coordinate_bits(dioph_span span)
{
    size_t bits = 0;
    for (size_t i = span.first; i < span.first + span.count; i++)
        bits = dioph_max(bits, dioph_store_range_bits(span.store, i, 1, span.measured - 1));
    return bits;
}

static size_t value_bits(dioph_span span)
{
    return dioph_span_column_bits(span, 0);
}

/* If just one vector has a value, moves it last. */
static bool is_isolated(dioph_span basis)
{
    size_t holder = 0, holders = 0;
    for (size_t i = 0; i < basis.count && holders < 2; i++)
        if (dioph_store_sign(basis.store, basis.first + i, 0)) {
            holder = i;
            holders++;
        }
    if (holders == 1)
        dioph_span_move(basis, basis.count - 1, holder);
    return holders == 1;
}

/* One round with the values times 2^weight, which makes the longest entry `shown` bits. */
static dioph_status run_round(dioph_context *ctx, dioph_span basis, dioph_span riders, long weight,
                              long shown)
{
    dioph_frame *frame = dioph_frame_of(ctx);
    long *shifts =
        frame ? dioph_buffer_reserve(&frame->shifts, basis.measured, sizeof(long)) : NULL;
    if (!shifts)
        return DIOPH_ERR_MEMORY;
    memset(shifts, 0, basis.measured * sizeof *shifts);
    shifts[0] = -weight;
    const dioph_scaling scaling = {
        .common = basis.store->width == DIOPH_WIDTH_64 ? 0 : dioph_common_shift((size_t)shown),
        .columns = shifts};
    if ((long)value_bits(riders) + weight > shown + 32 ||
        (basis.store->width != DIOPH_WIDTH_64 && (long)dioph_coordinate_bits(riders) > shown + 32))
        riders.count = 0;
    DIOPH_TRY(dioph_frame_load(ctx, frame, basis, scaling, riders, scaling));
    DIOPH_TRY(dioph_frame_factor(ctx, frame, DIOPH_FLOOR_SHARED));
    DIOPH_TRY(dioph_steer_lll(ctx, frame, dioph_steer_loose_delta(basis.count, 1)));
    dioph_tidy(frame, frame->size);
    dioph_reduce_targets(frame);
    return dioph_apply_transform(ctx, frame, basis, riders, basis.measured);
}

/* The weight that is likely to be enough, or as much of it as one round can take. */
static long next_weight(size_t count, long coordinates, long values, long unreduced)
{
    const long room = dioph_feed_bits(count) - unreduced,
               most = coordinates + (room > 0 ? room : 0) - values,
               enough = coordinates + 2 + values / ((long)count - 1);
    return most < enough ? most : enough;
}

/* Raises the weight as fast as doubles can follow. A round that lost precision leaves long
 * coordinates, and is repeated. This gives up if that keeps happening, or if the values stop
 * falling, as they do when the vectors that could lower them are too short to be seen. */
static dioph_status weigh_gradually(dioph_context *ctx, dioph_span basis, dioph_span riders,
                                    long unreduced)
{
    long weight = LONG_MIN / 2, expected = LONG_MAX;
    for (unsigned setbacks = 0; setbacks < 4; unreduced = 0) {
        const long coordinates = (long)dioph_coordinate_bits(basis),
                   values = (long)value_bits(basis);
        if (coordinates > expected) {
            setbacks++;
        } else if (is_isolated(basis)) {
            break;
        } else {
            const long wanted = next_weight(basis.count, coordinates, values, unreduced);
            setbacks = wanted < weight + 4 ? setbacks + 1 : 0;
            weight = wanted < weight + 4 ? weight + 4 : wanted;
            expected = coordinates + 6 + 2 * DIOPH_FLOOR_BITS / (long)basis.count;
        }
        DIOPH_TRY(run_round(ctx, basis, riders, weight,
                            values + weight > coordinates ? values + weight : coordinates));
    }
    return DIOPH_OK;
}

/* Multiplies the values by 2^weight, or divides them by it again. */
static dioph_status shift_values(dioph_context *ctx, dioph_span basis, size_t weight, bool back)
{
    dioph_status status = DIOPH_OK;
    mpz_t value;
    mpz_init(value);
    for (size_t i = basis.first; i < basis.first + basis.count && status == DIOPH_OK; i++) {
        dioph_store_get(value, basis.store, i, 0);
        (back ? mpz_tdiv_q_2exp : mpz_mul_2exp)(value, value, weight);
        status = dioph_store_assign(&ctx->arith, basis.store, i, 0, value);
    }
    mpz_clear(value);
    return status;
}

/* The general reduction on weighted integers. Some weight is enough for the precise tier. */
static dioph_status weigh_exactly(dioph_context *ctx, dioph_span basis)
{
    size_t weight = dioph_coordinate_bits(basis) + value_bits(basis) + 8;
    for (unsigned attempt = 0; !is_isolated(basis); attempt++, weight *= 2) {
        bool clear;
        DIOPH_TRY(shift_values(ctx, basis, weight, false));
        DIOPH_TRY(attempt == 0 ? dioph_coarse_lll(ctx, &clear, &basis, (dioph_span){0}, 0.75)
                               : dioph_precise_lll(ctx, &basis, (dioph_span){0}, 0.75));
        DIOPH_TRY(shift_values(ctx, basis, weight, true));
    }
    return DIOPH_OK;
}

dioph_status dioph_isolate_value(dioph_context *ctx, dioph_span basis, dioph_span riders,
                                 size_t unreduced)
{
    if (value_bits(basis) > dioph_coordinate_bits(basis) + 64 && !is_isolated(basis)) {
        DIOPH_TRY(dioph_feed_columns(ctx, basis, riders, 1));
        unreduced = 0;
    }
    if (!is_isolated(basis))
        DIOPH_TRY(weigh_gradually(ctx, basis, riders, (long)unreduced));
    return weigh_exactly(ctx, basis);
}
