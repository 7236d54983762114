#include "tools/mpi/relay.h"

#include "tools/mpi/farm.h"
#include "tools/mpi/wire.h"
#include "tools/program/faults.h"

#include <stdlib.h>

/* By this try the wait has lasted a few milliseconds. */
enum { FLUSH_AT_TRY = 50 };

typedef struct slot {
    text reply;
    int rank;
    bool filled;
} slot;

void relay_start(relay *self, session *run, size_t slots_per_rank)
{
    *self = (relay){
        .run = run, .slot_count = slots_per_rank * (size_t)world.size, .own.local.run = run};
    self->slots = must_allocate(self->slot_count, sizeof(slot));
}

void relay_release(relay *self)
{
    for (size_t i = 0; i < self->slot_count; i++)
        text_release(&self->slots[i].reply);
    free(self->slots);
    server_release(&self->own);
    text_release(&self->own_task);
    text_release(&self->arrival);
}

static void file_arrival(relay *self, int rank)
{
    const char *at = self->arrival.data;
    slot *place = &self->slots[unpack_word(&at) % self->slot_count];
    text spare = place->reply;
    *place = (slot){self->arrival, rank, true};
    self->arrival = spare;
}

static void consume_slot(relay *self, const slot *next)
{
    const char *at = next->reply.data;
    unpack_word(&at);
    farm_account(self->run, next->rank, &at);
    size_t size;
    const char *result = unpack_bytes(&at, &size);
    self->dropping = !self->consume(self->data, result, size);
    if (self->dropping)
        farm_cancel(self->begun);
}

static bool collect(relay *self)
{
    failure *why = &self->run->why;
    for (int rank; farm_receive(&self->arrival, &rank);)
        file_arrival(self, rank);
    for (slot *next;
         !why->status && (next = &self->slots[self->consumed % self->slot_count])->filled;
         self->consumed++) {
        next->filled = false;
        if (!self->dropping)
            consume_slot(self, next);
    }
    return !why->status && may_go_on(why) && sink_good(self->run->out->sink, why);
}

static void wait_a_little(relay *self, unsigned *tries)
{
    if (*tries >= FLUSH_AT_TRY)
        text_flush(self->run->out);
    back_off(tries);
}

text *relay_begin(relay *self, size_t depth)
{
    for (unsigned tries = 0; collect(self) && !self->dropping; wait_a_little(self, &tries)) {
        self->chosen = farm_idle_rank(depth);
        if (self->begun - self->consumed == self->slot_count || (!self->chosen && !farm_is_small()))
            continue;
        text_clear(&self->own_task);
        text *task = self->chosen ? farm_task(self->chosen) : &self->own_task;
        pack_word(task, self->begun++);
        return task;
    }
    return NULL;
}

void relay_send(relay *self, message_kind kind)
{
    if (self->chosen) {
        farm_send(self->chosen, kind);
        return;
    }
    /* Like a worker's, this task's totals and failure count only when its turn comes. */
    session *run = self->run;
    session_count(run);
    tally before = run->totals;
    run->totals = (tally){0};
    text_clear(&self->arrival);
    server_reply(&self->own, &self->arrival, kind, self->own_task.data);
    run->totals = before;
    file_arrival(self, 0);
}

bool relay_finish(relay *self)
{
    for (unsigned tries = 0; collect(self); wait_a_little(self, &tries)) {
        if (self->consumed == self->begun) {
            self->dropping = false;
            return true;
        }
    }
    return false;
}
