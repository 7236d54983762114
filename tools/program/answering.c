#include "tools/program/answering.h"

#include "tools/program/faults.h"
#include "tools/program/machine.h"
#include "tools/program/writers.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { MOST_SETBACKS = 6, MANY_PER_THREAD = 32, MOST_AT_ONCE = 8 * JOB_GROUP };

static const double WAKING_SECONDS = 0.001;

typedef struct lane {
    text answers;
    atomic_size_t next; /* the first job of its share that nobody has taken */
    size_t failed;      /* the job that ended this lane's work, or SIZE_MAX */
    double seconds;     /* spent on the last chunk */
} lane;

typedef struct shared_work {
    answerer *self;
    job *jobs;
    size_t count, lane_count;
    size_t step;                /* the jobs that a lane takes at a time */
    atomic_size_t some_failure; /* a job that has failed, or SIZE_MAX */
} shared_work;

static void on_each_lane(shared_work *work, void (*task)(shared_work *work, size_t index))
{
    size_t count = work->lane_count;
    if (count == 1) {
        task(work, 0); /* outside any region, so that the library's own is not nested */
        return;
    }
#ifdef _OPENMP
#pragma omp parallel for num_threads((int)count) schedule(static, 1)
#endif
    for (size_t index = 0; index < count; index++)
        task(work, index);
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static size_t share_start(const shared_work *work, size_t index)
{
    size_t steps = (work->count + work->step - 1) / work->step;
    return smaller(steps * index / work->lane_count * work->step, work->count);
}

/* Solves the leading jobs that have no moduli in one call, and returns their number. */
static size_t solve_together(dioph_context *ctx, job *jobs, size_t count, bool with_b)
{
    dioph_result *results[MOST_AT_ONCE];
    const dioph_matrix *a[MOST_AT_ONCE], *b[MOST_AT_ONCE];
    size_t plain = 0;
    for (; plain < count && !jobs[plain].system.has_moduli; plain++) {
        results[plain] = jobs[plain].result;
        a[plain] = jobs[plain].system.a;
        b[plain] = with_b && jobs[plain].system.has_b ? jobs[plain].system.b : NULL;
    }
    if (plain < 2)
        return 0;
    bool failed = dioph_solve_batch(ctx, results, plain, a, b);
    for (size_t i = 0; i < plain; i++)
        jobs[i].status = failed ? dioph_result_status(results[i]) : DIOPH_OK;
    return plain;
}

/* Gives one or more leading jobs their status, and returns how many. */
static size_t compute_some(dioph_context *ctx, const command *of, job *jobs, size_t count)
{
    if (stop_signal) {
        jobs->status = DIOPH_ERR_CANCELLED;
        return 1;
    }
    size_t done = of->id & (SOLVE | KERNEL) ? solve_together(ctx, jobs, count, of->id == SOLVE) : 0;
    if (!done)
        jobs[done++].status = of->compute(ctx, jobs->result, &jobs->system);
    return done;
}

static bool compute_range(shared_work *work, size_t index, size_t first, size_t end)
{
    session *run = work->self->run;
    dioph_context *ctx = run->contexts[work->count == 1 ? 0 : 1 + index];
    job *jobs = work->jobs;
    for (size_t i = first; i < end; i++)
        if (!jobs[i].result)
            jobs[i].result = must_have(dioph_result_new());
    for (size_t i = first, done = first; i < end; i++) {
        if (i == done)
            done += compute_some(ctx, run->asked->command, jobs + i, end - i);
        if (!job_answered(&jobs[i])) {
            work->some_failure = work->self->lanes[index].failed = i;
            return false;
        }
    }
    return true;
}

/* A lane starts with its own share, whose memory is in its cache, and then helps the others. It
 * leaves that share unfinished only beyond a failure, so all jobs before the first one get done. */
static void take_jobs(shared_work *work, size_t index)
{
    for (size_t turn = 0; turn < work->lane_count; turn++) {
        size_t share = (index + turn) % work->lane_count, end = share_start(work, share + 1);
        atomic_size_t *next = &work->self->lanes[share].next;
        for (size_t i; *next < end && (i = atomic_fetch_add(next, work->step)) < end &&
                       i < work->some_failure;)
            if (!compute_range(work, index, i, smaller(i + work->step, end)))
                return;
    }
}

static void compute(shared_work *work, size_t index)
{
    double start = seconds_now();
    take_jobs(work, index);
    work->self->lanes[index].seconds = seconds_now() - start;
}

/* On a busy machine, waiting for a thread to get a core can take longer than a chunk's work. */
static void judge_threads(answerer *self, size_t lane_count, double elapsed)
{
    double worked = 0;
    for (size_t index = 0; index < lane_count; index++)
        worked += self->lanes[index].seconds;
    if (elapsed > worked + WAKING_SECONDS) {
        self->solo_left = 1U << self->setbacks;
        self->setbacks += self->setbacks < MOST_SETBACKS;
    } else if (self->setbacks) {
        self->setbacks--;
    }
}

static size_t choose_lanes(answerer *self, size_t count)
{
    size_t threads = self->run->asked->library.threads;
    /* Only chunks of many systems are brief enough for a wait to matter. */
    if (self->solo_left && count >= MANY_PER_THREAD * threads) {
        self->solo_left--;
        return 1;
    }
    return smaller(count, threads);
}

/* Threads take single systems, unless there are groups enough to even out their work. */
static size_t choose_step(size_t count, size_t lane_count)
{
    if (lane_count == 1)
        return MOST_AT_ONCE;
    size_t groups = count / lane_count / MANY_PER_THREAD;
    return groups ? smaller(groups * JOB_GROUP, MOST_AT_ONCE / 2) : 1;
}

static void write_range(text *out, const shared_work *work, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++) {
        write_answer(out, &work->jobs[i], work->self->run->asked);
        text_seal(out);
    }
}

static void write_share(shared_work *work, size_t index)
{
    text *own = &work->self->lanes[index].answers;
    text_clear(own);
    write_range(own, work, share_start(work, index), share_start(work, index + 1));
}

static void write_all(text *out, shared_work *work)
{
    if (work->lane_count == 1) {
        write_range(out, work, 0, work->count);
        return;
    }
    on_each_lane(work, write_share);
    for (size_t index = 0; index < work->lane_count; index++) {
        const text *share = &work->self->lanes[index].answers;
        put_answers(out, share->data, share->size);
    }
}

static void count_answers(session *run, const job *jobs, size_t count)
{
    bool solving = run->asked->command->id == SOLVE;
    for (const job *each = jobs; each < jobs + count; each++) {
        run->totals.systems++;
        run->totals.widths[dioph_result_width(each->result)]++;
        run->totals.refuted += each->status || (solving && !dioph_result_solvable(each->result));
    }
}

bool answer_jobs(answerer *self, text *out, job *jobs, size_t count)
{
    session *run = self->run;
    size_t threads = run->asked->library.threads;
    size_t lane_count = choose_lanes(self, count);
    shared_work work = {self, jobs, count, lane_count, choose_step(count, lane_count), SIZE_MAX};
    if (!self->lanes)
        self->lanes = must_allocate(threads, sizeof(lane));
    if (count > 1)
        session_need_workers(run, work.lane_count);
    for (size_t index = 0; index < work.lane_count; index++) {
        self->lanes[index].next = share_start(&work, index);
        self->lanes[index].failed = SIZE_MAX;
    }

    double start = seconds_now();
    on_each_lane(&work, compute);
    double elapsed = seconds_now() - start;
    run->totals.solve_seconds += elapsed;
    if (work.lane_count > 1)
        judge_threads(self, work.lane_count, elapsed);

    for (size_t index = 0; index < lane_count; index++)
        work.count = smaller(work.count, self->lanes[index].failed);
    write_all(out, &work);
    count_answers(run, jobs, work.count);
    const job *failed = jobs + work.count;
    return work.count == count ||
           session_fail(run, &failed->system, failed->status, dioph_result_message(failed->result));
}

void answerer_release(answerer *self)
{
    for (size_t index = 0; self->lanes && index < self->run->asked->library.threads; index++)
        text_release(&self->lanes[index].answers);
    free(self->lanes);
}
