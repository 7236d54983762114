#include "solver/rosser/replay.h"

#include "kernels/columns/columns.h"
#include "solver/core/parallel.h"
#include "solver/rosser/rosser.h"

enum {
    SLAB_BYTES = 512 * 1024,  /* half of a level-2 cache */
    SHORTEST_CACHE_SLAB = 64, /* entries; shorter runs defeat the prefetcher */
    THREAD_WORK = 200 * 1000, /* int64 entry updates that pay for waking a team */
    GMP_UPDATE_COST = 60,     /* in int64 updates */
    STEPS_PER_POLL = 256
};

typedef struct replay {
    dioph_rosser_work *work;
    const dioph_i64 *signs;
    const dioph_step *tape;
    size_t steps;
    unsigned growth;
    size_t slab_length, slabs;
    size_t parts, per_part; /* runs of slabs, one for each thread */
    bool *pending;          /* per slab: it is oriented, but its steps need checking */
} replay;

/* Orients entries first..end-1 and, in a fixed width, returns the bit length of the largest. */
static size_t orient(dioph_context *ctx, const replay *job, size_t first, size_t end)
{
    const dioph_rosser_work *work = job->work;
    dioph_store *columns = work->columns;
    const bool has_rhs = work->rhs != DIOPH_NO_COLUMN;
    const size_t length = dioph_round_up(end, DIOPH_LANES) - first;
    if (columns->width == DIOPH_WIDTH_64 && job->signs) {
        const dioph_u64 in_rhs = has_rhs ? ctx->arith.kernels->magnitude_i64(
                                               dioph_store_i64(columns, work->rhs) + first, length)
                                         : 0;
        return dioph_bits_u64(
            in_rhs | work->kernels->orient_i64(dioph_store_i64(columns, 0) + first, columns->stride,
                                               length, job->signs, work->live));
    }
    size_t bits = 0;
    for (size_t j = 0; j < work->live + has_rhs; j++) {
        if (j < work->live && job->signs && job->signs[j] < 0)
            dioph_store_negate_range(columns, j, first, end);
        if (columns->width != DIOPH_WIDTH_GMP)
            bits = dioph_max(bits, dioph_store_range_bits(columns, j < work->live ? j : work->rhs,
                                                          first, end - first));
    }
    return bits;
}

/* Takes the steps unchecked if entries of `bits` bits cannot outgrow a fixed width. */
static bool replay_proved(const replay *job, size_t bits, size_t from, size_t first, size_t end)
{
    const dioph_store *columns = job->work->columns;
    const size_t length = dioph_round_up(end, DIOPH_LANES) - first;
    if (columns->width == DIOPH_WIDTH_GMP ||
        dioph_width_for_bits(bits + job->growth) > columns->width)
        return false;
    if (columns->width == DIOPH_WIDTH_64)
        job->work->kernels->replay_i64(dioph_store_i64(columns, 0) + first, columns->stride, length,
                                       job->tape + from, job->steps - from);
    else
        job->work->kernels->replay_i128(dioph_store_i128(columns, 0) + first, columns->stride,
                                        length, job->tape + from, job->steps - from);
    return true;
}

/* A step that overflows is finished in the next width, and the tape goes on from there. */
static dioph_status replay_checked(dioph_context *ctx, const replay *job, size_t first, size_t end)
{
    dioph_store *columns = job->work->columns;
    for (size_t k = 0; k < job->steps; k++) {
        const dioph_step *step = &job->tape[k];
        const dioph_width before = columns->width;
        dioph_view view;
        DIOPH_TRY(dioph_store_submul_range(&ctx->arith, columns, step->target, columns,
                                           step->source, dioph_view_i128(&view, step->quotient),
                                           first, end));
        /* Entries had 63 bits before this step, so the whole tape's growth covers the rest. */
        if (before == DIOPH_WIDTH_64 && columns->width != before &&
            replay_proved(job, 63, k + 1, first, end))
            return DIOPH_OK;
        if (k % STEPS_PER_POLL == STEPS_PER_POLL - 1)
            DIOPH_TRY(dioph_poll(ctx));
    }
    return DIOPH_OK;
}

/* Runs beside other slabs, so it leaves any work that could widen the store. */
static dioph_status replay_slab(dioph_context *ctx, size_t thread, size_t task, void *data)
{
    (void)thread;
    const replay *job = data;
    const dioph_store *columns = job->work->columns;
    /* Tasks that run together get distant slabs, or each core's prefetcher would take lines that
     * its neighbour is writing. */
    const size_t slab = task == 0 ? 0 : task % job->parts * job->per_part + task / job->parts;
    if (slab >= job->slabs)
        return DIOPH_OK;
    const size_t first = slab * job->slab_length,
                 end = dioph_min(first + job->slab_length, columns->length);
    const size_t bits = orient(ctx, job, first, end);
    job->pending[slab] = false;
    if (columns->width == DIOPH_WIDTH_GMP)
        return replay_checked(ctx, job, first, end);
    job->pending[slab] = ctx->arith.forced_overflow || !replay_proved(job, bits, 0, first, end);
    return DIOPH_OK;
}

static size_t slab_length_for(const dioph_context *ctx, const replay *job)
{
    const dioph_store *columns = job->work->columns;
    const size_t cost =
        columns->width == DIOPH_WIDTH_GMP ? GMP_UPDATE_COST : 1 + 2 * (size_t)columns->width;
    const size_t entry_bytes = (job->work->live + 1) * dioph_entry_size(columns->width);
    size_t length = columns->length;
    if (length * entry_bytes > SLAB_BYTES)
        length = dioph_max(SLAB_BYTES / entry_bytes, SHORTEST_CACHE_SLAB);
    if (ctx->options.threads > 1 && columns->length * job->steps * cost >= THREAD_WORK)
        length =
            dioph_min(length, (columns->length + ctx->options.threads - 1) / ctx->options.threads);
    return dioph_round_up(length, DIOPH_LANES);
}

dioph_status dioph_replay(dioph_context *ctx, dioph_rosser_work *work, const dioph_i64 *signs,
                          const dioph_plan *plan)
{
    const dioph_store *columns = work->columns;
    ctx->arith.column_operations += plan->length;
    dioph_note_width(&ctx->arith, columns->width);
    if (columns->length == 0)
        return DIOPH_OK;
    replay job = {.work = work,
                  .signs = signs,
                  .tape = plan->tape,
                  .steps = plan->length,
                  .growth = DIOPH_UNBOUNDED_GROWTH};
    if (columns->width != DIOPH_WIDTH_GMP) {
        double *bounds = dioph_buffer_reserve(&work->bounds, plan->live + 1, sizeof *bounds);
        if (!bounds)
            return DIOPH_ERR_MEMORY;
        job.growth = dioph_tape_growth(plan, bounds);
    }
    job.slab_length = slab_length_for(ctx, &job);
    const size_t slabs =
        job.slab_length >= columns->length ? 1 : (columns->length - 1) / job.slab_length + 1;
    job.pending = dioph_buffer_reserve(&work->pending, slabs, sizeof *job.pending);
    if (!job.pending)
        return DIOPH_ERR_MEMORY;
    job.slabs = slabs;
    job.parts = dioph_min(ctx->options.threads, slabs);
    job.per_part = slabs == 1 ? 1 : (slabs - 1) / job.parts + 1;
    DIOPH_TRY(slabs == 1 ? replay_slab(ctx, 0, 0, &job)
                         : dioph_parallel_for(ctx, job.parts * job.per_part, replay_slab, &job));
    for (size_t slab = 0, first = 0; slab < slabs; slab++, first += job.slab_length)
        if (job.pending[slab])
            DIOPH_TRY(replay_checked(ctx, &job, first,
                                     dioph_min(first + job.slab_length, columns->length)));
    return DIOPH_OK;
}
