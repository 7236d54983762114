#include "solver/core/parallel.h"

#include <string.h>

static dioph_status run_in_order(dioph_context *ctx, size_t count, dioph_task_fn task, void *data)
{
    for (size_t index = 0; index < count; index++)
        DIOPH_TRY(task(ctx, 0, index, data));
    return DIOPH_OK;
}

#ifndef _OPENMP

dioph_status dioph_parallel_for(dioph_context *ctx, size_t count, dioph_task_fn task, void *data)
{
    return run_in_order(ctx, count, task, data);
}

#else

#include <omp.h>

/* Workers are at depth 1, so public calls on them neither restart the clock nor clear a cancel. */
static dioph_context **prepare_workers(dioph_context *ctx, size_t count)
{
    dioph_context **workers = dioph_buffer_grow(&ctx->workers, count, sizeof(dioph_context *));
    if (!workers)
        return NULL;
    for (; ctx->worker_count < count; ctx->worker_count++) {
        workers[ctx->worker_count] = dioph_context_new();
        if (!workers[ctx->worker_count])
            return NULL;
    }
    for (size_t thread = 0; thread < count; thread++) {
        dioph_context *worker = workers[thread];
        worker->options = ctx->options;
        worker->options.threads = 1;
        if (thread > 0)
            worker->options.progress = NULL;
        worker->arith = ctx->arith;
        worker->arith.column_operations = worker->arith.widenings = 0;
        memset(worker->counters, 0, sizeof worker->counters);
        worker->root = ctx->root;
        worker->depth = 1;
        worker->message[0] = '\0';
        worker->failure = DIOPH_OK;
    }
    return workers;
}

static dioph_status merge_workers(dioph_context *ctx, dioph_context *const *workers, size_t count)
{
    const dioph_context *failed = NULL;
    for (size_t thread = 0; thread < count; thread++) {
        const dioph_context *worker = workers[thread];
        for (size_t k = 0; k < DIOPH_COUNTER_COUNT; k++)
            ctx->counters[k] += dioph_context_counter(worker, (dioph_counter)k);
        dioph_note_width(&ctx->arith, worker->arith.widest);
        if (worker->failure != DIOPH_OK && (!failed || worker->failed_task < failed->failed_task))
            failed = worker;
    }
    return failed ? dioph_fail(ctx, failed->failure, "%s", failed->message) : DIOPH_OK;
}

dioph_status dioph_parallel_for(dioph_context *ctx, size_t count, dioph_task_fn task, void *data)
{
    const size_t threads = dioph_min(ctx->options.threads, count);
    if (threads <= 1)
        return run_in_order(ctx, count, task, data);
    dioph_context **workers = prepare_workers(ctx, threads);
    if (!workers)
        return DIOPH_ERR_MEMORY;
    atomic_size_t next = 0;
    /* Correct for any team size, since tasks are claimed rather than assigned. */
#pragma omp parallel num_threads((int)threads)
    {
        const size_t thread = (size_t)omp_get_thread_num();
        dioph_context *worker = workers[thread];
        const int rounding = dioph_round_to_nearest();
        for (size_t index = atomic_fetch_add(&next, 1); index < count;
             index = atomic_fetch_add(&next, 1)) {
            worker->failure = task(worker, thread, index, data);
            if (worker->failure != DIOPH_OK) {
                worker->failed_task = index;
                atomic_store(&next, count);
                break;
            }
        }
        dioph_restore_rounding(rounding);
    }
    return merge_workers(ctx, workers, threads);
}

#endif
