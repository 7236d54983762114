/* Batches: whole systems across threads. */
#include <dioph/solve.h>

#include "solver/core/parallel.h"
#include "solver/solve/groups.h"

typedef struct batch {
    dioph_result *const *results;
    size_t count, per_task;
    const dioph_matrix *const *a, *const *b; /* the systems, or else the arrays below */
    size_t m, n;
    const int64_t *a_entries, *b_entries;
} batch;

/* A system's failure stays in its result, and the others go on. */
static void solve_one(dioph_context *ctx, const batch *job, size_t i)
{
    ctx->arith.widest = ctx->arith.min_width;
    ctx->message[0] = '\0';
    if (job->a)
        dioph_solve(ctx, job->results[i], job->a[i], job->b ? job->b[i] : NULL);
    else
        dioph_solve_i64(ctx, job->results[i], job->m, job->n,
                        job->a_entries ? job->a_entries + i * job->m * job->n : NULL,
                        job->b_entries ? job->b_entries + i * job->m : NULL);
}

static bool join(dioph_group *group, const batch *job, size_t i)
{
    if (job->a)
        return dioph_group_add_matrices(group, job->a[i], job->b ? job->b[i] : NULL);
    return job->a_entries &&
           dioph_group_add_arrays(group, job->m, job->n, job->n,
                                  job->a_entries + i * job->m * job->n,
                                  job->b_entries ? job->b_entries + i * job->m : NULL);
}

static dioph_status solve_task(dioph_context *ctx, size_t thread, size_t task, void *data)
{
    (void)thread;
    const batch *job = data;
    const size_t end = dioph_min((task + 1) * job->per_task, job->count);
    dioph_group group;
    for (size_t first = task * job->per_task, next; first < end; first = next) {
        group.count = 0;
        group.results = job->results + first;
        while (first + group.count < end && join(&group, job, first + group.count))
            continue;
        next = first + dioph_max(group.count, 1);
        uint64_t answered = dioph_solve_group(ctx, &group);
        for (size_t i = first; i < next; i++, answered >>= 1) {
            if (ctx->options.progress && job->count > 1)
                dioph_report_progress(ctx, "systems", i, job->count);
            if (!(answered & 1))
                solve_one(ctx, job, i);
        }
    }
    return DIOPH_OK;
}

/* Many tasks even out the threads' loads, but small systems must come in whole groups. */
static size_t systems_per_task(const dioph_context *ctx, const batch *job)
{
    enum { TASKS_PER_THREAD = 64, GROUPS_PER_THREAD = 4, GROUP_UNIT = 16 };
    const size_t share = job->count / ctx->options.threads;
    if (ctx->options.threads == 1)
        return DIOPH_GROUP_SIZE;
    const size_t n = job->a ? dioph_matrix_cols(job->count ? job->a[0] : NULL) : job->n;
    if (n > DIOPH_GROUP_MOST_COLUMNS || share < (size_t)GROUPS_PER_THREAD * GROUP_UNIT)
        return dioph_min(share / TASKS_PER_THREAD + 1, GROUP_UNIT);
    return dioph_min(dioph_round_up(share / TASKS_PER_THREAD + 1, GROUP_UNIT), DIOPH_GROUP_SIZE);
}

static dioph_status solve_all(dioph_context *ctx, batch *job)
{
    job->per_task = systems_per_task(ctx, job);
    DIOPH_TRY(
        dioph_parallel_for(ctx, (job->count + job->per_task - 1) / job->per_task, solve_task, job));
    for (size_t i = 0; i < job->count; i++) {
        const dioph_result *result = job->results[i];
        if (result->status != DIOPH_OK && job->count == 1)
            return dioph_fail(ctx, result->status, "%s", dioph_result_message(result));
        if (result->status != DIOPH_OK)
            return dioph_fail(ctx, result->status, "system %zu: %s", i,
                              dioph_result_message(result));
    }
    return DIOPH_OK;
}

/* `fault` is what is wrong with the systems as a whole, or NULL. */
static dioph_status run_batch(dioph_context *ctx, batch job, const char *fault)
{
    if (!ctx)
        return DIOPH_ERR_ARGUMENT;
    dioph_status status = dioph_enter(ctx);
    for (size_t i = 0; i < job.count && !fault; i++)
        if (!job.results || !job.results[i])
            fault = "a result is null";
    if (fault)
        return dioph_leave(ctx, dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "%s", fault));
    /* What a result says if its turn never comes. */
    for (size_t i = 0; i < job.count; i++)
        dioph_result_clear(job.results[i], status == DIOPH_OK ? DIOPH_ERR_MEMORY : status);
    return dioph_leave(ctx, status == DIOPH_OK ? solve_all(ctx, &job) : status);
}

dioph_status dioph_solve_batch(dioph_context *ctx, dioph_result *const *results, size_t count,
                               const dioph_matrix *const *a, const dioph_matrix *const *b)
{
    return run_batch(ctx, (batch){.results = results, .count = count, .a = a, .b = b},
                     count > 0 && !a ? "A is null" : NULL);
}

dioph_status dioph_solve_batch_i64(dioph_context *ctx, dioph_result *const *results, size_t count,
                                   size_t m, size_t n, const int64_t *a, const int64_t *b)
{
    size_t total;
    const bool overflows = __builtin_mul_overflow(count, m, &total) ||
                           __builtin_mul_overflow(total, dioph_max(n, 1), &total) ||
                           total > PTRDIFF_MAX / sizeof *a;
    return run_batch(
        ctx,
        (batch){.results = results, .count = count, .m = m, .n = n, .a_entries = a, .b_entries = b},
        overflows ? "the size of the batch overflows" : NULL);
}
