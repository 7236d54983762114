#include "tools/program/batch.h"

#include "tools/program/answering.h"
#include "tools/program/intake.h"
#include "tools/program/machine.h"
#include "tools/program/resume.h"

/* In units of job_weight. One thread does best with a chunk that stays in its cache. Several need
 * enough each to make waking them cheap, and a few systems each to even out the work. Small systems
 * come in whole groups. A system
 * beyond LONE_WEIGHT is worth all the threads by itself, and its answer is not held in memory. */
enum {
    SMALL_WEIGHT = 1 << 11,
    SERIAL_WEIGHT = 1 << 14,
    WEIGHT_PER_THREAD = 1 << 16,
    SYSTEMS_PER_THREAD = 4,
    LONE_WEIGHT = 1 << 20
};

static const double FLUSH_SECONDS = 0.1;

typedef struct feeder {
    session *run;
    const chunk_taker *taker;
    chunk waiting;
    job incoming;
    uint64_t weight; /* of those waiting */
    double flush_due;
} feeder;

/* Whether the waiting systems are large enough for a person to notice the wait. */
static bool is_slow(const feeder *self)
{
    return self->weight > SERIAL_WEIGHT * self->waiting.count;
}

static bool hand_over(feeder *self)
{
    session *run = self->run;
    chunk *waiting = &self->waiting;
    if (!waiting->count)
        return true;
    if (is_slow(self))
        text_flush(run->out);
    bool good = self->taker->take(self->taker->data, waiting->jobs, waiting->count);
    if (self->weight > chunk_kept_weight(waiting))
        chunk_trim(waiting);
    waiting->count = 0;
    self->weight = 0;
    if (seconds_now() >= self->flush_due) {
        self->flush_due = seconds_now() + FLUSH_SECONDS;
        text_flush(run->out);
        if (!run->out->sink->terminal && run->totals.systems > 1)
            progress_show("systems", run->totals.systems, 0);
    }
    return good && sink_good(run->out->sink, &run->why);
}

static bool catch_up(void *data)
{
    feeder *self = data;
    const chunk_taker *taker = self->taker;
    bool good = hand_over(self) && (!taker->finish || taker->finish(taker->data));
    text_flush(self->run->out);
    return good && sink_good(self->run->out->sink, &self->run->why);
}

static bool is_full(const feeder *self)
{
    size_t threads = self->taker->threads;
    if (self->weight > LONE_WEIGHT && self->waiting.count == 1)
        return true;
    if (self->weight <= SMALL_WEIGHT * self->waiting.count && self->waiting.count % JOB_GROUP)
        return false;
    if (threads == 1 && !self->taker->finish)
        return self->weight >= SERIAL_WEIGHT;
    return self->weight >= threads * WEIGHT_PER_THREAD &&
           self->waiting.count >= threads * SYSTEMS_PER_THREAD;
}

/* The reader may ask to catch up in mid-system, so it fills a job that is not yet in the chunk. */
static bool admit(feeder *self)
{
    uint64_t weight = job_weight(&self->incoming);
    bool holds_up_others = weight > WEIGHT_PER_THREAD && !is_slow(self);
    if ((weight > LONE_WEIGHT || holds_up_others) && !hand_over(self))
        return false;
    job *slot = chunk_spare(&self->waiting), spare = *slot;
    *slot = self->incoming;
    self->incoming = spare;
    self->waiting.count++;
    self->weight += weight;
    return !is_full(self) || hand_over(self);
}

void feed_batch(session *run, const chunk_taker *taker)
{
    const settings *asked = run->asked;
    feeder self = {.run = run, .taker = taker};
    failure in_input = {0}; /* it comes after any failure among the systems before it */
    intake from;
    if (intake_open(&from, asked, asked->command->id, asked->operand_count, &in_input) &&
        (!asked->resume || skip_answered(run, &from))) {
        from.before_wait = catch_up;
        from.wait_data = &self;
        while (intake_next(&from, &self.incoming) && admit(&self))
            continue;
        if (!run->why.status)
            catch_up(&self);
    }
    if (!run->why.status)
        run->why = in_input;
    intake_close(&from);
    job_release(&self.incoming);
    chunk_release(&self.waiting);
}

static bool answer_here(void *data, job *jobs, size_t count)
{
    answerer *local = data;
    return answer_jobs(local, local->run->out, jobs, count);
}

void run_batch(session *run)
{
    answerer local = {.run = run};
    feed_batch(run, &(chunk_taker){.take = answer_here,
                                   .data = &local,
                                   .threads = run->asked->library.threads});
    answerer_release(&local);
}
