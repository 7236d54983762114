/* LLL by overlapping blocks: one block is reduced by itself, and matrix products carry its steps to
 * the rest. The kernel does the smallest blocks, and a larger one is a frame of its own.
 * Coefficients outside the blocks are reduced only when they have drifted far. */
#include "solver/lattice/steer.h"

#include "kernels/rounding.h"
#include "solver/lattice/tidy.h"

/* The coefficients that the later rows have on a block are multiplied by its `rotation`. */
static void carry_rotation(dioph_frame *frame, dioph_grid rotation, size_t first, size_t width)
{
    const size_t later = frame->rows - first - width;
    const dioph_grid below = dioph_grid_from(frame->mu, first + width, first);
    frame->kernels->copy(frame->scratch, below, later, width);
    frame->kernels->product(below, frame->scratch, rotation, later, width, width,
                            DIOPH_PRODUCT_SET);
}

/* A block comes back size-reduced in itself. */
static void close_block(dioph_frame *frame, dioph_grid steps, size_t first, size_t width)
{
    dioph_carry_steps(frame, steps, first, width);
    frame->tidy = width == frame->size ? width : dioph_min(frame->tidy, first);
}

/* The kernel updates a few later rows itself. For more, it turns an identity into the rotation. */
static void reduce_block(dioph_frame *frame, size_t first, size_t end, double delta)
{
    _Alignas(DIOPH_ALIGN) static const double identity[DIOPH_BLOCK][DIOPH_BLOCK] = {
        {1},        {[1] = 1},  {[2] = 1},  {[3] = 1}, {[4] = 1},  {[5] = 1},
        {[6] = 1},  {[7] = 1},  {[8] = 1},  {[9] = 1}, {[10] = 1}, {[11] = 1},
        {[12] = 1}, {[13] = 1}, {[14] = 1}, {[15] = 1}};
    _Alignas(DIOPH_ALIGN) double rotation[DIOPH_BLOCK][DIOPH_BLOCK];
    dioph_block block;
    block.height = end - first;
    block.delta = delta;
    block.below = dioph_grid_from(frame->mu, end, first);
    block.later = dioph_round_up(frame->size - end + frame->targets, 2);
    const bool rotating = block.later > DIOPH_BLOCK;
    if (rotating) {
        block.below = (dioph_grid){rotation[0], DIOPH_BLOCK};
        block.later = block.height;
        frame->kernels->copy(block.below, (dioph_grid){(double *)identity[0], DIOPH_BLOCK},
                             DIOPH_BLOCK, DIOPH_BLOCK);
    }
    frame->overflowed = !frame->kernels->reduce_block(
        &block, dioph_grid_from(frame->mu, first, first), frame->norms + first);
    if (frame->overflowed)
        return;
    frame->swaps += block.swaps;
    close_block(frame, (dioph_grid){block.transform[0], DIOPH_BLOCK}, first, block.height);
    if (rotating)
        carry_rotation(frame, block.below, first, block.height);
}

static dioph_status run_passes(dioph_context *ctx, dioph_frame *frame, double delta);

/* The inner frame's targets start as the identity, and so end as the rotation. */
static dioph_status reduce_inner(dioph_context *ctx, dioph_frame *frame, size_t first, double delta)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    dioph_frame *inner = frame->inner;
    const size_t width = inner->size;
    const dioph_grid block = dioph_grid_from(frame->mu, first, first),
                     rotation = dioph_grid_from(inner->mu, width, 0);
    dioph_frame_restart(inner);
    kernels->copy(inner->mu, block, width, width);
    kernels->copy(rotation, inner->transform, width, width);
    inner->norms = frame->norms + first;
    inner->delicate = frame->delicate;
    DIOPH_TRY(run_passes(ctx, inner, delta));
    dioph_tidy(inner, width);
    frame->swaps += inner->swaps;
    kernels->copy(block, inner->mu, width, width);
    close_block(frame, inner->transform, first, width);
    carry_rotation(frame, rotation, first, width);
    frame->overflowed |= inner->overflowed;
    return DIOPH_OK;
}

static bool wants_swap(const dioph_frame *frame, size_t first, size_t end, double delta)
{
    for (size_t i = first + 1; i < end; i++) {
        const double whole = dioph_grid_row(frame->mu, i)[i - 1];
        const double mu = whole - dioph_nearest(whole);
        if (frame->norms[i] < (delta - mu * mu) * frame->norms[i - 1])
            return true;
    }
    return false;
}

/* Whether the coefficients of these vectors have passed a mean magnitude of 2^5, or of 4 where
 * precision is short. The next block may multiply them by as much again, and errors grow with them.
 */
static bool has_drifted(const dioph_frame *frame, size_t first, size_t end)
{
    return frame->kernels->squares(dioph_grid_from(frame->mu, first, 0), end - first, end) >
           (frame->delicate ? 0x1p4 : 0x1p10) * (double)((end - first) * end);
}

/* Whether the norms fall so little that the swaps among these vectors will be few. */
static bool is_flat(const dioph_frame *frame, size_t first, size_t end)
{
    double highest = 0;
    for (size_t i = first; i < end; i++) {
        highest = frame->norms[i] > highest ? frame->norms[i] : highest;
        if (highest > 8 * frame->norms[i])
            return false;
    }
    return true;
}

static dioph_status visit_range(dioph_context *ctx, dioph_frame *frame, size_t first, size_t end,
                                size_t width, double delta);

static dioph_status visit(dioph_context *ctx, dioph_frame *frame, size_t first, size_t end,
                          double delta)
{
    if (frame->overflowed || !wants_swap(frame, first, end, delta))
        return DIOPH_OK;
    const bool large = end - first > DIOPH_BLOCK;
    if (large && is_flat(frame, first, dioph_min(end, frame->count)))
        return visit_range(ctx, frame, first, end, DIOPH_BLOCK, delta);
    if (end > DIOPH_BLOCK && has_drifted(frame, first, end))
        dioph_tidy(frame, end);
    if (frame->overflowed)
        return DIOPH_OK;
    if (large)
        return reduce_inner(ctx, frame, first, delta);
    reduce_block(frame, first, end, delta);
    return DIOPH_OK;
}

/* Blocks of this width, each overlapping half of the one before. */
static dioph_status visit_range(dioph_context *ctx, dioph_frame *frame, size_t first, size_t end,
                                size_t width, double delta)
{
    for (size_t next = first + width; next < end + width / 2; next += width / 2)
        DIOPH_TRY(visit(ctx, frame, dioph_min(next, end) - width, dioph_min(next, end), delta));
    return dioph_poll(ctx);
}

static dioph_status run_pass(dioph_context *ctx, dioph_frame *frame, double delta)
{
    const size_t width = frame->inner ? frame->inner->size : dioph_min(frame->size, DIOPH_BLOCK);
    return visit_range(ctx, frame, 0, frame->size, width, delta);
}

static dioph_status run_passes(dioph_context *ctx, dioph_frame *frame, double delta)
{
    for (uint64_t before = UINT64_MAX; before != frame->swaps;) {
        before = frame->swaps;
        DIOPH_TRY(run_pass(ctx, frame, delta));
    }
    return DIOPH_OK;
}

/* Whether the steps have kept the floor, squared, this many times below every norm. */
static bool is_above_floor(const dioph_frame *frame, double margin)
{
    const double mean =
        frame->kernels->squares(frame->transform, frame->count, frame->size) / (double)frame->count;
    return !frame->overflowed &&
           margin * mean * frame->floor * frame->floor < dioph_frame_least_norm(frame);
}

/* In a large frame, errors grow with the transform until they would undo the work. A light pass
 * may be led by noise, which a new picture would only renew. */
static dioph_status run_while_fresh(dioph_context *ctx, dioph_frame *frame, double delta)
{
    for (uint64_t before = UINT64_MAX; before != frame->swaps && !frame->stale;) {
        before = frame->swaps;
        DIOPH_TRY(run_pass(ctx, frame, delta));
        if (dioph_steer_is_light(frame, frame->swaps - before))
            continue;
        dioph_tidy(frame, frame->size);
        frame->stale = !is_above_floor(frame, 16);
    }
    return DIOPH_OK;
}

dioph_status dioph_steer_lll(dioph_context *ctx, dioph_frame *frame, double delta)
{
    const uint64_t start = frame->swaps;
    const bool watched = frame->stale || (frame->delicate && is_above_floor(frame, 1));
    DIOPH_TRY((watched ? run_while_fresh : run_passes)(ctx, frame, delta));
    ctx->counters[DIOPH_COUNTER_LLL_SWAPS] += frame->swaps - start;
    return DIOPH_OK;
}

double dioph_steer_loose_delta(size_t count, double most)
{
    const double loose = count <= 64 ? 0.55 : count <= 160 ? 0.9 : count <= 300 ? 0.95 : 0.99;
    return loose < most ? loose : most;
}

bool dioph_steer_is_clear(const dioph_frame *frame)
{
    return !frame->stale && is_above_floor(frame, 0x1p14);
}
