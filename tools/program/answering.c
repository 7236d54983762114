#include "tools/program/answering.h"

#include "tools/program/faults.h"
#include "tools/program/machine.h"
#include "tools/program/writers.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SETBACKS = 6, MANY_PER_THREAD = 32 };

static const double WAKING_SECONDS = 0.001;

typedef struct lane {
    text answers;
    atomic_size_t next; /* the first job of its share that nobody has taken */
    size_t failed;      /* the job that ended this lane's work, or SIZE_MAX */
    double seconds;     /* spent on the last chunk */
    char message[256];
} lane;

typedef struct shared_work {
    answerer *self;
    job *jobs;
    size_t count, lane_count;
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

static size_t share_start(const shared_work *work, size_t index)
{
    return work->count * index / work->lane_count;
}

static bool compute_job(shared_work *work, size_t index, size_t i)
{
    session *run = work->self->run;
    dioph_context *ctx = run->contexts[work->count == 1 ? 0 : 1 + index];
    job *each = &work->jobs[i];
    if (!each->result)
        each->result = must_have(dioph_result_new());
    each->status = stop_signal ? DIOPH_ERR_CANCELLED
                               : run->asked->command->compute(ctx, each->result, &each->system);
    if (job_answered(each))
        return true;
    lane *own = &work->self->lanes[index];
    work->some_failure = own->failed = i;
    snprintf(own->message, sizeof own->message, "%s", dioph_context_message(ctx));
    return false;
}

/* A lane starts with its own share, whose memory is in its cache, and then helps the others. It
 * leaves that share unfinished only beyond a failure, so all jobs before the first one get done. */
static void take_jobs(shared_work *work, size_t index)
{
    for (size_t step = 0; step < work->lane_count; step++) {
        size_t share = (index + step) % work->lane_count, end = share_start(work, share + 1);
        atomic_size_t *next = &work->self->lanes[share].next;
        for (size_t i; *next < end && (i = (*next)++) < end && i < work->some_failure;)
            if (!compute_job(work, index, i))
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
    return count < threads ? count : threads;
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
    shared_work work = {self, jobs, count, choose_lanes(self, count), SIZE_MAX};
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

    const lane *first = self->lanes;
    for (size_t index = 1; index < work.lane_count; index++)
        if (self->lanes[index].failed < first->failed)
            first = &self->lanes[index];
    if (first->failed < count)
        work.count = first->failed;
    write_all(out, &work);
    count_answers(run, jobs, work.count);
    return work.count == count ||
           session_fail(run, &jobs[work.count].system, jobs[work.count].status, first->message);
}

void answerer_release(answerer *self)
{
    for (size_t index = 0; self->lanes && index < self->run->asked->library.threads; index++)
        text_release(&self->lanes[index].answers);
    free(self->lanes);
}
