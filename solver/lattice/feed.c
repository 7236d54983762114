/* The bits of the long columns are let in gradually, so that the short columns stay in sight, and
 * so stay short. A few vectors take in all the bits first. Each later stage adds vectors that bring
 * short columns of their own, and spreads the bits over those: the more columns are long, the more
 * bits a round lets in, so the large rounds are few. */
#include "solver/lattice/feed.h"

#include "solver/lattice/planes.h"
#include "solver/lattice/steer.h"
#include "solver/lattice/tidy.h"

enum {
    LEAST_ROOM = 3,   /* bits that even the largest round lets in */
    LEAST_STEP = 8,   /* a shift falls by this or by the room in each round, so a stage ends */
    IDLE_BITS = 20,   /* a stage ends if this many bits bring no swap */
    SPREAD_BITS = 14, /* room that a round gives up when many columns are let in together */
    ENOUGH_BITS = 22  /* columns this short need no further stage */
};

/* The rest of the room above the floor goes to the spread of the Gram-Schmidt lengths. */
long dioph_feed_bits(size_t count)
{
    return DIOPH_FLOOR_BITS - 6 - (long)dioph_min(count, 300) / 14;
}

static bool is_measured(const dioph_planes *planes, size_t k)
{
    return planes->columns[k].entry < planes->basis.measured;
}

/* Of the `count` shortest measured columns from `first` on, three quarters have this many bits or
 * fewer. */
static long usual_bits(const dioph_planes *planes, size_t first, size_t count)
{
    long low = 0, high = 0;
    for (size_t k = first; k < planes->held; k++)
        high = dioph_larger(high, planes->columns[k].bits);
    while (low < high) {
        const long middle = (low + high) / 2;
        size_t within = 0;
        for (size_t k = first; k < planes->held; k++)
            within += is_measured(planes, k) && planes->columns[k].bits <= middle;
        if (within > (count - 1) * 3 / 4)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Hides the columns that are longer than this, and tells whether there are any. */
static bool hide_long_columns(dioph_planes *planes, long limit)
{
    bool found = false;
    for (size_t k = 0; k < planes->held; k++) {
        dioph_column *column = planes->columns + k;
        column->shift = is_measured(planes, k) && column->bits > limit ? column->bits : 0;
        found |= column->shift > 0;
    }
    return found;
}

/* Lowers the shifts for the next round, and returns the largest. */
static long lower_shifts(dioph_planes *planes, long room)
{
    long base = 0, largest = 0;
    for (size_t k = 0; k < planes->held; k++)
        if (is_measured(planes, k) && planes->columns[k].shift == 0)
            base = dioph_larger(base, planes->columns[k].bits);
    for (size_t k = 0; k < planes->held; k++) {
        dioph_column *column = planes->columns + k;
        const long wanted = column->bits - base - room,
                   most = column->shift - (room < LEAST_STEP ? room : LEAST_STEP);
        column->shift = dioph_larger(wanted < most ? wanted : most, 0);
        largest = dioph_larger(largest, column->shift);
    }
    return largest;
}

static dioph_status run_round(dioph_context *ctx, dioph_planes *planes, double delta)
{
    dioph_frame *frame = planes->frame;
    DIOPH_TRY(dioph_planes_picture(ctx, planes));
    DIOPH_TRY(dioph_frame_factor(ctx, frame, DIOPH_FLOOR_SHARED));
    DIOPH_TRY(dioph_steer_lll(ctx, frame, dioph_steer_loose_delta(planes->active, delta)));
    dioph_tidy(frame, frame->size);
    dioph_reduce_targets(frame);
    return dioph_planes_apply(ctx, planes);
}

/* Rounds until every column is in, or the hidden ones prove to have no say. */
static dioph_status run_stage(dioph_context *ctx, dioph_planes *planes, long room, double delta)
{
    for (long start = 0, left = 1, idle = 0; left > 0 && idle < IDLE_BITS;) {
        left = lower_shifts(planes, room);
        start = dioph_larger(start, left);
        DIOPH_TRY(dioph_progress(ctx, "reducing", (uint64_t)(start - left), (uint64_t)start));
        DIOPH_TRY(run_round(ctx, planes, delta));
        idle = planes->frame->swaps > 0 ? 0 : idle + room;
        for (size_t again = 0; planes->frame->stale && again < planes->active; again++)
            DIOPH_TRY(run_round(ctx, planes, delta));
    }
    return DIOPH_OK;
}

static long longest_column(const dioph_planes *planes)
{
    long bits = 0;
    for (size_t k = 0; k < planes->held; k++)
        bits = dioph_larger(bits, is_measured(planes, k) ? planes->columns[k].bits : 0);
    return bits;
}

/* Whether some column is far shorter than the longest, though not zero. */
static bool is_uneven(dioph_span basis, size_t most)
{
    const size_t gap = (size_t)dioph_feed_bits(basis.count);
    for (size_t j = basis.measured; j-- > 0 && most > gap + 4;) {
        const size_t bits = dioph_span_column_bits(basis, j);
        if (bits > 0 && bits + gap < most)
            return true;
    }
    return false;
}

/* The stages end in all the vectors, half of them, a quarter, and so on. */
static size_t next_count(size_t active, size_t all)
{
    if (active == 0)
        return dioph_min(all, DIOPH_LANES);
    size_t count = all;
    while (count / 2 >= active + active / 2)
        count /= 2;
    return dioph_min(dioph_frame_size(count), all);
}

/* Activates more vectors. If they bring no short columns, there is no gain in stages. */
static dioph_status next_stage(dioph_context *ctx, dioph_planes *planes, double delta)
{
    const size_t active = planes->active, held = planes->held, measured = planes->measured,
                 all = planes->basis.count;
    DIOPH_TRY(dioph_planes_activate(ctx, planes, next_count(active, all)));
    if (planes->active < all && planes->measured == planes->basis.measured)
        DIOPH_TRY(dioph_planes_activate(ctx, planes, all));
    if (planes->measured == measured)
        return DIOPH_OK;
    const long room = dioph_larger(dioph_feed_bits(planes->active) - (active > 0 ? SPREAD_BITS : 0),
                                   LEAST_ROOM),
               usual = usual_bits(planes, held,
                                  dioph_min(planes->measured - measured, planes->active - active));
    return hide_long_columns(planes, usual + (active > 0 && room > LEAST_STEP ? LEAST_STEP : room))
               ? run_stage(ctx, planes, room, delta)
               : DIOPH_OK;
}

dioph_status dioph_feed_columns(dioph_context *ctx, dioph_span basis, dioph_span targets,
                                double delta)
{
    const size_t most = dioph_span_widest(ctx, basis);
    if (basis.count < 2 || !is_uneven(basis, most))
        return DIOPH_OK;
    if (dioph_span_widest(ctx, targets) > most + 16)
        targets.count = 0;
    dioph_planes *planes;
    DIOPH_TRY(dioph_planes_open(ctx, &planes, basis, targets));
    do
        DIOPH_TRY(next_stage(ctx, planes, delta));
    while (planes->active < basis.count && longest_column(planes) > ENOUGH_BITS);
    DIOPH_TRY(dioph_planes_write(ctx, planes));
    if (targets.count > 0)
        DIOPH_TRY(dioph_store_narrow(targets.store, ctx->arith.min_width));
    return dioph_store_narrow(basis.store, ctx->arith.min_width);
}
