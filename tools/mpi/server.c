#include "tools/mpi/server.h"

#include "tools/mpi/farm.h"
#include "tools/mpi/spread.h"
#include "tools/mpi/wire.h"

void server_reply(server *self, text *reply, message_kind kind, const char *task)
{
    session *run = self->local.run;
    self->task = unpack_word(&task);
    text_clear(&self->result);
    if (!run->why.status && self->task >= self->cancelled_below)
        (kind == MESSAGE_CHUNK ? serve_chunk : serve_part)(self, task);
    session_count(run);
    pack_word(reply, self->task);
    pack_bytes(reply, &run->totals, sizeof run->totals);
    pack_word(reply, run->why.status);
    pack_bytes(reply, run->why.message, strlen(run->why.message) + 1);
    pack_bytes(reply, self->result.data, self->result.size);
    run->totals = (tally){0};
    run->why = (failure){0};
}

void server_release(server *self)
{
    answerer_release(&self->local);
    text_release(&self->result);
    chunk_release(&self->jobs);
    dioph_search_free(self->search);
    job_release(&self->searched);
    text_release(&self->searched_file);
}

static bool is_still_wanted(void *data)
{
    server *self = data;
    text notice = {0};
    int sender;
    for (message_kind kind = MESSAGE_CANCEL; try_receive(&notice, &sender, &kind);)
        self->cancelled_below = unpack_word(&(const char *){notice.data});
    text_release(&notice);
    return self->task >= self->cancelled_below;
}

static message_kind next_task(server *self, text *task)
{
    for (unsigned tries = 0;; back_off(&tries)) {
        int sender;
        message_kind kind = MESSAGE_ANY;
        if (!try_receive(task, &sender, &kind))
            continue;
        if (kind != MESSAGE_CANCEL)
            return kind;
        self->cancelled_below = unpack_word(&(const char *){task->data});
    }
}

void serve(const settings *asked, const failure *parsed)
{
    session run = {.asked = asked, .why = *parsed};
    server self = {.local.run = &run};
    bool started = !parsed->status && !asked->help && !asked->version;
    if (started && session_start(&run, asked) && asked->command->id == SEARCH) {
        run.keep_going = is_still_wanted;
        run.keep_going_data = &self;
        session_set_flags(&run, asked->library.flags);
    }
    const failure at_start = run.why;
    letter replies[QUEUE_DEPTH] = {0};
    text task = {0};
    size_t served = 0;
    for (message_kind kind; (kind = next_task(&self, &task)) != MESSAGE_END; served++) {
        letter *reply = &replies[served % QUEUE_DEPTH];
        run.why = at_start;
        is_still_wanted(&self);
        server_reply(&self, letter_begin(reply), kind, task.data);
        letter_post(reply, 0, MESSAGE_REPLY);
    }
    for (size_t i = 0; i < QUEUE_DEPTH; i++)
        letter_release(&replies[i]);
    text_release(&task);
    server_release(&self);
    if (started)
        session_end(&run);
}
