/* A task is a chunk of systems, and its result the text of their answers. */
#include "tools/mpi/farm.h"
#include "tools/mpi/relay.h"
#include "tools/mpi/spread.h"
#include "tools/mpi/wire.h"
#include "tools/program/batch.h"

enum { SLOTS_PER_RANK = 8 };

void serve_chunk(server *self, const char *task)
{
    size_t count = unpack_word(&task);
    for (self->jobs.count = 0; self->jobs.count < count; self->jobs.count++)
        unpack_job(&task, chunk_spare(&self->jobs));
    answer_jobs(&self->local, &self->result, self->jobs.jobs, count);
    chunk_trim(&self->jobs);
}

static bool write_answers(void *out, const char *result, size_t size)
{
    put_answers(out, result, size);
    return true;
}

static bool take(void *ranks, job *jobs, size_t count)
{
    /* A large system is not queued behind another, since some rank may fall idle first. */
    text *task = relay_begin(ranks, count == 1 ? 1 : QUEUE_DEPTH);
    if (!task)
        return false;
    pack_word(task, count);
    for (size_t i = 0; i < count; i++)
        pack_job(task, &jobs[i]);
    relay_send(ranks, MESSAGE_CHUNK);
    return true;
}

static bool finish(void *ranks)
{
    return relay_finish(ranks);
}

void spread_batch(session *run)
{
    relay ranks;
    relay_start(&ranks, run, SLOTS_PER_RANK);
    ranks.consume = write_answers;
    ranks.data = run->out;
    feed_batch(run, &(chunk_taker){take, finish, &ranks, world.threads});
    relay_release(&ranks);
}
