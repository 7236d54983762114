/* Each round removes the leading bits of the targets: short vectors of the basis are pictured times
 * a power of two, which brings their multipliers within the range of doubles. */
#include "solver/lattice/nearest.h"

#include "solver/lattice/combine.h"
#include "solver/lattice/tidy.h"

#include <stdlib.h>

/* Gives neighbours of about the same size one level, so that they share a product. */
static void find_levels(const dioph_context *ctx, long *levels, dioph_span basis)
{
    for (size_t i = 0; i < basis.count; i++) {
        const long bits = (long)dioph_span_bits(ctx, basis, i);
        levels[i] = i > 0 && labs(bits - levels[i - 1]) <= 8 ? levels[i - 1] : bits;
    }
}

/* The exponent of that power of two. A vector that dwarfs the targets is scaled down instead. */
static long lift(long level, long target_bits, size_t count)
{
    const long reach = count < 200 ? 34 - (long)count / 8 : 9, gap = target_bits - level;
    return gap > reach ? gap - reach : gap < -60 ? gap + 60 : 0;
}

static dioph_status apply_runs(dioph_context *ctx, dioph_frame *frame, dioph_span targets,
                               dioph_span basis, const long *levels, long bits)
{
    const dioph_grid factors = dioph_grid_from(frame->transform, frame->size, 0);
    const double squares = frame->kernels->squares(factors, targets.count, frame->size);
    for (size_t first = 0, end; first < basis.count; first = end) {
        const long shift = lift(levels[first], bits, basis.count);
        end = first + 1;
        while (end < basis.count && lift(levels[end], bits, basis.count) == shift)
            end++;
        if (shift >= 0)
            DIOPH_TRY(
                dioph_combine(ctx, frame,
                              &(dioph_combination){.to = targets,
                                                   .from = dioph_subspan(basis, first, end - first),
                                                   .factors = dioph_grid_from(factors, 0, first),
                                                   .squares = squares,
                                                   .extent = basis.store->length,
                                                   .add = true,
                                                   .shift = (size_t)shift}));
    }
    return DIOPH_OK;
}

/* *last is set if no vector had to be lifted. */
static dioph_status run_round(dioph_context *ctx, dioph_frame *frame, bool *last,
                              dioph_span targets, dioph_span basis, const long *levels, long bits)
{
    long *rows = dioph_buffer_reserve(&frame->shifts, basis.count, sizeof(long));
    if (!rows)
        return DIOPH_ERR_MEMORY;
    const long common = dioph_common_shift((size_t)levels[0]) + lift(levels[0], bits, basis.count);
    bool scaled = false;
    *last = true;
    for (size_t i = 0; i < basis.count; i++) {
        const long shift = lift(levels[i], bits, basis.count);
        rows[i] = common - shift;
        scaled |= rows[i] != 0;
        *last &= shift <= 0;
    }
    DIOPH_TRY(dioph_frame_load(ctx, frame, basis, (dioph_scaling){.rows = scaled ? rows : NULL},
                               targets, (dioph_scaling){.common = common}));
    DIOPH_TRY(dioph_frame_factor(ctx, frame, DIOPH_FLOOR_EACH));
    dioph_reduce_targets(frame);
    return apply_runs(ctx, frame, targets, basis, levels, bits);
}

dioph_status dioph_coarse_nearest(dioph_context *ctx, bool *clear, dioph_span targets,
                                  dioph_span basis)
{
    *clear = targets.count == 0 || basis.count == 0;
    if (*clear)
        return DIOPH_OK;
    dioph_frame *frame = dioph_frame_of(ctx);
    long *levels = frame ? dioph_buffer_reserve(&frame->levels, basis.count, sizeof(long)) : NULL;
    if (!levels)
        return DIOPH_ERR_MEMORY;
    find_levels(ctx, levels, basis);
    const size_t start = dioph_span_widest(ctx, targets);
    bool last = false;
    for (size_t bits = start, before = SIZE_MAX; !last && bits < before;) {
        DIOPH_TRY(dioph_progress(ctx, "shortening", start - bits, start));
        DIOPH_TRY(run_round(ctx, frame, &last, targets, basis, levels, (long)bits));
        before = bits;
        bits = last ? 0 : dioph_span_widest(ctx, targets);
    }
    *clear = last && !frame->overflowed;
    return dioph_store_narrow(targets.store, ctx->arith.min_width);
}
