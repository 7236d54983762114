#include "solver/rosser/replay.h"

#include "solver/core/parallel.h"
#include "solver/rosser/replay_gmp.h"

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
    size_t slab_length, slabs;
    size_t parts, per_part; /* runs of slabs, one for each thread */
    size_t *taken;          /* steps, per slab */
} replay;

static void orient(const replay *job, size_t first, size_t end)
{
    const dioph_rosser_work *work = job->work;
    dioph_store *columns = work->columns;
    if (columns->width == DIOPH_WIDTH_64) {
        work->kernels->orient_i64(dioph_store_i64(columns, 0) + first, columns->stride,
                                  dioph_round_up(end, DIOPH_LANES) - first, job->signs, work->live);
        return;
    }
    for (size_t j = 0; j < work->live; j++)
        if (job->signs[j] < 0)
            dioph_store_negate_range(columns, j, first, end);
}

/* Takes steps from `from` on while the kernels can, and returns the first that is left. */
static size_t replay_in_words(const dioph_context *ctx, const replay *job, size_t from,
                              size_t first, size_t end)
{
    const dioph_rosser_kernels *kernels = job->work->kernels;
    const dioph_store *columns = job->work->columns;
    const size_t length = dioph_round_up(end, DIOPH_LANES) - first;
    if (columns->width == DIOPH_WIDTH_GMP || ctx->arith.forced_overflow)
        return from;
    if (columns->width == DIOPH_WIDTH_64)
        return from + kernels->replay_i64(dioph_store_i64(columns, 0) + first, columns->stride,
                                          length, job->tape + from, job->steps - from);
    return from + kernels->replay_i128(dioph_store_i128(columns, 0) + first, columns->stride,
                                       length, job->tape + from, job->steps - from);
}

/* Each step that the kernels refuse goes to the store, which widens if it must. */
static dioph_status replay_rest(dioph_context *ctx, const replay *job, size_t from, size_t first,
                                size_t end)
{
    dioph_store *columns = job->work->columns;
    for (size_t k = from, slow = 1; k < job->steps; slow++) {
        if (columns->width == DIOPH_WIDTH_GMP)
            return dioph_replay_gmp(
                ctx, &(dioph_gmp_slab){columns, job->work->live, job->work->rhs, first, end},
                job->tape + k, job->steps - k);
        const dioph_step *step = &job->tape[k];
        dioph_view view;
        DIOPH_TRY(dioph_store_submul_range(&ctx->arith, columns, step->target, columns,
                                           step->source, dioph_view_i128(&view, step->quotient),
                                           first, end));
        if (slow % STEPS_PER_POLL == 0)
            DIOPH_TRY(dioph_poll(ctx));
        k = replay_in_words(ctx, job, k + 1, first, end);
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
    if (job->signs)
        orient(job, first, end);
    if (columns->width == DIOPH_WIDTH_GMP) {
        job->taken[slab] = job->steps;
        return replay_rest(ctx, job, 0, first, end);
    }
    job->taken[slab] = replay_in_words(ctx, job, 0, first, end);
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
    replay job = {.work = work, .signs = signs, .tape = plan->tape, .steps = plan->length};
    job.slab_length = slab_length_for(ctx, &job);
    const size_t slabs =
        job.slab_length >= columns->length ? 1 : (columns->length - 1) / job.slab_length + 1;
    job.taken = dioph_buffer_reserve(&work->taken, slabs, sizeof *job.taken);
    if (!job.taken)
        return DIOPH_ERR_MEMORY;
    job.slabs = slabs;
    job.parts = dioph_min(ctx->options.threads, slabs);
    job.per_part = slabs == 1 ? 1 : (slabs - 1) / job.parts + 1;
    DIOPH_TRY(slabs == 1 ? replay_slab(ctx, 0, 0, &job)
                         : dioph_parallel_for(ctx, job.parts * job.per_part, replay_slab, &job));
    for (size_t slab = 0, first = 0; slab < slabs; slab++, first += job.slab_length)
        DIOPH_TRY(replay_rest(ctx, &job, job.taken[slab], first,
                              dioph_min(first + job.slab_length, columns->length)));
    return DIOPH_OK;
}
