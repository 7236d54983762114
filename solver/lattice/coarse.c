/* A round pictures the vectors in doubles, reduces the picture, and repeats its steps exactly. It
 * sees only the leading bits, so long entries take many rounds. */
#include "solver/lattice/coarse.h"

#include "solver/lattice/combine.h"
#include "solver/lattice/feed.h"
#include "solver/lattice/nearest.h"
#include "solver/lattice/steer.h"
#include "solver/lattice/tidy.h"

#include <limits.h>

/* Vectors whose sizes differ by at most this many bits are reduced together. */
enum { LAYER_BITS = 16 };

typedef struct reduction {
    dioph_context *ctx;
    dioph_frame *frame;
    dioph_span *basis;
    double delta;
} reduction;

typedef struct extent {
    size_t least, most, total; /* of the bit lengths of vectors */
} extent;

/* Measures vectors first..*end-1, and drops those that are zero. */
static extent survey(const reduction *work, size_t first, size_t *end)
{
    dioph_span *basis = work->basis;
    extent found = {SIZE_MAX, 0, 0};
    for (size_t i = *end; i-- > first;) {
        const size_t bits = dioph_span_bits(work->ctx, *basis, i);
        if (bits == 0) {
            dioph_span_drop(basis, i);
            --*end;
        } else {
            found = (extent){dioph_min(found.least, bits), dioph_max(found.most, bits),
                             found.total + bits};
        }
    }
    return found;
}

static dioph_status finish_round(const reduction *work, dioph_span part, dioph_span targets)
{
    DIOPH_TRY(dioph_apply_transform(work->ctx, work->frame, part, targets, part.store->length));
    return dioph_store_narrow(part.store, work->ctx->arith.min_width);
}

/* Entries of this many bits are short enough to be factored from their Gram matrix, and to be
 * reduced with no loose pass first. */
enum { GRAM_BITS = 8, DIRECT_BITS = 12 };

/* Past this many vectors, a pass with a condition in between saves more swaps than it costs. */
enum { GRADUAL_COUNT = 40 };

/* Steers with the full condition. A basis that is still *clear is then size-reduced. */
static dioph_status tighten(const reduction *work, bool *clear)
{
    dioph_frame *frame = work->frame;
    if (frame->count > GRADUAL_COUNT && work->delta > 0.8)
        DIOPH_TRY(dioph_steer_lll(work->ctx, frame, 0.8));
    DIOPH_TRY(dioph_steer_lll(work->ctx, frame, work->delta));
    if (!dioph_steer_is_clear(frame) || !dioph_steer_is_light(frame, frame->swaps))
        dioph_tidy(frame, frame->size);
    *clear = dioph_steer_is_clear(frame);
    if (*clear)
        dioph_size_reduce(frame);
    return DIOPH_OK;
}

/* The full condition is saved for a round that is *clear, or `final`. */
static dioph_status run_round(const reduction *work, bool *clear, dioph_span part,
                              dioph_span targets, size_t bits, dioph_floor floor, bool final)
{
    dioph_frame *frame = work->frame;
    const dioph_scaling scaling = {.common = dioph_common_shift(bits)};
    DIOPH_TRY(dioph_frame_load(work->ctx, frame, part, scaling, targets, scaling));
    if (!final && bits <= GRAM_BITS && dioph_frame_factor_gram(frame, 0x1p-18))
        dioph_frame_restart(frame);
    else
        DIOPH_TRY(dioph_frame_factor(work->ctx, frame, floor));
    if (bits > DIRECT_BITS || !dioph_steer_is_clear(frame))
        DIOPH_TRY(
            dioph_steer_lll(work->ctx, frame, dioph_steer_loose_delta(part.count, work->delta)));
    if (frame->swaps > 0)
        dioph_tidy(frame, frame->size);
    *clear = dioph_steer_is_clear(frame);
    if (*clear || final)
        DIOPH_TRY(tighten(work, clear));
    dioph_reduce_targets(frame);
    *clear &= !frame->overflowed;
    return finish_round(work, part, targets);
}

/* After an overflow the steps must be smaller. When a large basis comes to rest above the floor,
 * its shortest directions still feel it. */
static dioph_floor next_floor(const dioph_frame *frame, dioph_floor last)
{
    if (frame->overflowed)
        return last == DIOPH_FLOOR_SHARED ? DIOPH_FLOOR_RAISED : DIOPH_FLOOR_SHARED;
    const bool above = dioph_frame_least_norm(frame) > 0x1p6 * frame->floor * frame->floor;
    return frame->delicate && above && dioph_steer_is_light(frame, frame->swaps)
               ? DIOPH_FLOOR_LOWERED
               : DIOPH_FLOOR_SHARED;
}

/* Rounds on vectors first..*end-1, until one is clear or they stop getting shorter. Targets ride
 * along while they are about as short; *carried tells whether they did in the last round. */
static dioph_status run_rounds(const reduction *work, bool *clear, size_t first, size_t *end,
                               dioph_span targets, bool *carried)
{
    *clear = *carried = false;
    size_t record = SIZE_MAX, start = 0, renewals = 0;
    dioph_floor floor = DIOPH_FLOOR_SHARED;
    for (unsigned idle = 0; !*clear;) {
        const extent sizes = survey(work, first, end);
        /* Lengths can grow for a while as the Gram-Schmidt lengths even out. */
        const bool busy = record != SIZE_MAX && work->frame->swaps > *end - first;
        const bool stale = record != SIZE_MAX && work->frame->stale && renewals++ < *end;
        idle = sizes.total < record || stale ? 0 : idle + 1;
        record = dioph_min(record, sizes.total);
        start = dioph_max(start, sizes.most);
        *clear = first == *end;
        if (*clear || idle > (busy ? 12 : 1))
            break;
        DIOPH_TRY(dioph_progress(work->ctx, "reducing", start - sizes.most, start));
        *carried = dioph_span_widest(work->ctx, targets) <= sizes.most + 8;
        DIOPH_TRY(run_round(work, clear, dioph_subspan(*work->basis, first, *end - first),
                            dioph_subspan(targets, 0, *carried ? targets.count : 0), sizes.most,
                            floor, idle > 0));
        floor = next_floor(work->frame, floor);
    }
    return DIOPH_OK;
}

/* Sorts the vectors from `first` on by size, keeping the order within a few bits. */
static void sort_from(dioph_span basis, long *bits, size_t first)
{
    for (size_t i = first + 1; i < basis.count; i++)
        for (size_t k = i; k > first && bits[k] / 4 < bits[k - 1] / 4; k--) {
            const long held = bits[k];
            bits[k] = bits[k - 1];
            bits[k - 1] = held;
            dioph_span_move(basis, k - 1, k);
        }
}

/* Picks the shortest vectors from `done` on, and the earlier ones of their size. After a retreat,
 * earlier vectors that are much longer wait their turn again. */
static void next_layer(const reduction *work, size_t *first, size_t *end, long *bits, size_t done,
                       bool retreat)
{
    const dioph_span basis = *work->basis;
    long least = LONG_MAX;
    for (size_t i = 0; i < basis.count; i++) {
        bits[i] = (long)dioph_span_bits(work->ctx, basis, i);
        least = i >= done && bits[i] < least ? bits[i] : least;
    }
    for (size_t i = 0; i < done && retreat; i++)
        if (bits[i] > least + LAYER_BITS)
            done = i;
    sort_from(basis, bits, done);
    for (*first = 0; *first < done && bits[*first] < least - LAYER_BITS;)
        ++*first;
    for (*end = done + 1; *end < basis.count && bits[*end] <= least + LAYER_BITS;)
        ++*end;
}

/* For vectors whose sizes lie too far apart for one picture. From the shortest up, each layer is
 * reduced against those below it, then in itself. It retreats only on a new low of the total size,
 * so it ends. */
static dioph_status run_layers(const reduction *work)
{
    dioph_span *basis = work->basis;
    long *bits = dioph_buffer_reserve(&work->frame->sizes, basis->count, sizeof(long));
    if (!bits)
        return DIOPH_ERR_MEMORY;
    size_t all = basis->count, record = survey(work, 0, &all).total;
    bool retreat = false, clear, carried;
    for (size_t done = 0, first, end; done < basis->count; done = retreat ? first : end) {
        next_layer(work, &first, &end, bits, done, retreat);
        DIOPH_TRY(dioph_coarse_nearest(work->ctx, &clear, dioph_subspan(*basis, first, end - first),
                                       dioph_subspan(*basis, 0, first)));
        DIOPH_TRY(run_rounds(work, &clear, first, &end, (dioph_span){0}, &carried));
        all = basis->count;
        const size_t total = survey(work, 0, &all).total;
        retreat = total + LAYER_BITS / 2 < record;
        record = dioph_min(record, total);
    }
    return DIOPH_OK;
}

static dioph_status reduce_all(const reduction *work, bool *clear, dioph_span targets,
                               bool *carried)
{
    size_t end = work->basis->count;
    DIOPH_TRY(dioph_feed_columns(work->ctx, *work->basis, targets, work->delta));
    DIOPH_TRY(run_rounds(work, clear, 0, &end, targets, carried));
    if (*clear)
        return DIOPH_OK;
    const extent sizes = survey(work, 0, &end);
    return end > 0 && sizes.most > sizes.least + LAYER_BITS ? run_layers(work) : DIOPH_OK;
}

dioph_status dioph_coarse_lll(dioph_context *ctx, bool *clear, dioph_span *basis,
                              dioph_span targets, double delta)
{
    /* A slightly stronger condition leaves the proof a margin, which a large basis needs more of;
     * one too near 1 need not end. */
    const double stronger = delta + (1 - delta) / (basis->count > 200 ? 4 : 16),
                 limit = 1 - 0x1p-20;
    dioph_span part = dioph_subspan(*basis, 0, 0);
    const reduction work = {ctx, dioph_frame_of(ctx), &part, stronger < limit ? stronger : limit};
    if (!work.frame)
        return DIOPH_ERR_MEMORY;
    /* Most vectors of a tall set are redundant, so they are taken a few at a time. */
    bool carried = false;
    size_t next = 0;
    do {
        const size_t end = dioph_min(basis->count, next + basis->measured + DIOPH_BLOCK);
        for (; next < end; next++)
            dioph_store_swap(part.store, part.first + part.count++, part.first + next);
        DIOPH_TRY(reduce_all(&work, clear,
                             dioph_subspan(targets, 0, end < basis->count ? 0 : targets.count),
                             &carried));
    } while (next < basis->count);
    basis->count = part.count;
    if (*clear && carried)
        return DIOPH_OK;
    bool near;
    DIOPH_TRY(dioph_coarse_nearest(ctx, &near, targets, *basis));
    *clear &= near;
    return DIOPH_OK;
}
