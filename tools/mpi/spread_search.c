/* A task is one part of a search's tree; a rank's first task for a system carries that system. The
 * result is the part's solutions, each after a word 1, then a 0, the fingerprint and the count. */
#include "tools/mpi/farm.h"
#include "tools/mpi/relay.h"
#include "tools/mpi/spread.h"
#include "tools/mpi/wire.h"
#include "tools/program/faults.h"
#include "tools/program/machine.h"
#include "tools/program/search.h"

#include <stdlib.h>

/* Parts differ greatly in size, so each rank needs many. */
enum { PARTS_PER_RANK = 64 };

static size_t part_count(void)
{
    return PARTS_PER_RANK * (size_t)world.size;
}

static bool pack_solution(void *result, const dioph_matrix *solution)
{
    pack_word(result, 1);
    pack_matrix(result, solution);
    return true;
}

static dioph_status take_system(server *self, const char **at, search_goal goal)
{
    linear_system *system = &self->searched.system;
    unpack_job(at, &self->searched);
    text_clear(&self->searched_file);
    put_format(&self->searched_file, "%s", system->file);
    system->file = self->searched_file.data;
    if (!self->search)
        self->search = must_have(dioph_search_new());
    return prepare_search(self->local.run->contexts[0], self->search, system, goal);
}

void serve_part(server *self, const char *task)
{
    session *run = self->local.run;
    dioph_context *ctx = run->contexts[0];
    size_t part = unpack_word(&task);
    search_goal goal = (search_goal)unpack_word(&task);
    double start = seconds_now();
    dioph_status status = unpack_word(&task) ? take_system(self, &task, goal) : DIOPH_OK;
    if (!status)
        status = dioph_search_run_part(ctx, self->search, part, part_count(), pack_solution,
                                       &self->result);
    run->totals.solve_seconds += seconds_now() - start;
    if (status) {
        session_fail(run, &self->searched.system, status, dioph_context_message(ctx));
        return;
    }
    if (dioph_search_solution(self->search))
        pack_solution(&self->result, dioph_search_solution(self->search));
    pack_word(&self->result, 0);
    pack_word(&self->result, dioph_search_fingerprint(self->search));
    pack_matrix(&self->result, dioph_search_count(self->search));
}

/* The parts' results so far, for one system. */
typedef struct merger {
    hunt *whole;
    size_t parts;
    uint64_t fingerprint;
    dioph_matrix *incoming, *best;
    mpz_t value, least_norm; /* the latter is negative until there is a best */
} merger;

static void merge_solution(merger *self)
{
    if (self->whole->goal == GOAL_ALL) {
        hunt_found(self->whole, self->incoming);
        return;
    }
    squared_norm(self->value, self->incoming, 0);
    if (mpz_sgn(self->least_norm) >= 0 && mpz_cmp(self->value, self->least_norm) >= 0)
        return;
    mpz_swap(self->least_norm, self->value);
    must_succeed(dioph_matrix_copy(self->best, self->incoming));
}

static bool merge_part(void *data, const char *result, size_t size)
{
    (void)size;
    merger *self = data;
    hunt *whole = self->whole;
    if (whole->run->why.status)
        return false;
    while (unpack_word(&result)) {
        unpack_matrix(&result, self->incoming);
        merge_solution(self);
    }
    uint64_t fingerprint = unpack_word(&result);
    if (self->parts++ && fingerprint != self->fingerprint)
        return fail_at(
            &whole->run->why, OUTCOME_BAD, &whole->current->system,
            "the ranks split the search differently: give them one build of dioph and one --isa");
    self->fingerprint = fingerprint;
    unpack_matrix(&result, self->incoming);
    must_succeed(dioph_matrix_get_mpz(self->value, self->incoming, 0, 0));
    mpz_add(whole->count, whole->count, self->value);
    progress_show("parts", self->parts, part_count());
    return whole->goal != GOAL_FIRST || !mpz_sgn(whole->count);
}

static void send_parts(relay *ranks, const hunt *whole)
{
    bool *informed = must_allocate((size_t)world.size, sizeof(bool));
    text *task;
    for (size_t part = 0; part < part_count() && (task = relay_begin(ranks, QUEUE_DEPTH)); part++) {
        pack_word(task, part);
        pack_word(task, whole->goal);
        pack_word(task, !informed[ranks->chosen]);
        if (!informed[ranks->chosen])
            pack_job(task, whole->current);
        informed[ranks->chosen] = true;
        relay_send(ranks, MESSAGE_PART);
    }
    free(informed);
}

static void explore_across_ranks(hunt *whole, void *data)
{
    relay *ranks = data;
    merger self = {.whole = whole,
                   .incoming = must_have(dioph_matrix_new(0, 0)),
                   .best = must_have(dioph_matrix_new(0, 0))};
    mpz_init(self.value);
    mpz_init_set_si(self.least_norm, -1);
    ranks->consume = merge_part;
    ranks->data = &self;
    send_parts(ranks, whole);
    if (relay_finish(ranks) && mpz_sgn(self.least_norm) >= 0) {
        mpz_set_ui(whole->count, 1);
        hunt_found(whole, self.best);
    }
    mpz_clears(self.value, self.least_norm, NULL);
    dioph_matrix_free(self.incoming);
    dioph_matrix_free(self.best);
}

void spread_search(session *run)
{
    relay ranks;
    relay_start(&ranks, run, PARTS_PER_RANK);
    hunt_each(run, explore_across_ranks, &ranks);
    relay_release(&ranks);
}
