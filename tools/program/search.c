#include "tools/program/search.h"

#include "tools/program/entries.h"
#include "tools/program/faults.h"
#include "tools/program/intake.h"
#include "tools/program/machine.h"
#include "tools/program/writers.h"

#include <stdlib.h>

/* Solutions are written the moment they are found, until there are so many that this would cost. */
enum { WRITTEN_AT_ONCE = 1000 };

static const double FLUSH_SECONDS = 0.05;

static void keep(hunt *self, const dioph_matrix *solution)
{
    size_t count = self->written;
    if (!(count & (count + 1)))
        self->kept = must_have(realloc(self->kept, (2 * count + 1) * sizeof(dioph_matrix *)));
    self->kept[count] = must_have(dioph_matrix_new(0, 0));
    must_succeed(dioph_matrix_copy(self->kept[count], solution));
}

static void put_assignment(text *out, const dioph_matrix *solution, const linear_system *system)
{
    if (!system->names)
        put_row(out, solution, 0, " ");
    for (size_t j = 0; system->names && j < dioph_matrix_cols(solution); j++) {
        put(out, j ? ", " : "");
        put_name(out, system, j);
        put(out, " = ");
        put_entry(out, solution, 0, j);
    }
    put_char(out, '\n');
}

/* Nothing is written for a system until there is something to say. */
static void start_answer(hunt *self)
{
    const settings *asked = self->run->asked;
    if (self->written && asked->form < FORM_4TI2)
        return;
    write_heading(self->run->out, self->current, asked);
    if (asked->form == FORM_JSON)
        put(self->run->out, self->goal == GOAL_COUNT ? "{" : "{\"solutions\":[");
}

bool hunt_found(hunt *self, const dioph_matrix *solution)
{
    session *run = self->run;
    text *out = run->out;
    if (self->current->slacks) {
        for (size_t j = 0; j < dioph_matrix_cols(self->shown.a); j++)
            copy_entry(self->shown.a, 0, j, solution, 0, j);
        solution = self->shown.a;
    }
    if (run->asked->form == FORM_TEXT) {
        start_answer(self);
        put_assignment(out, solution, &self->current->system);
        text_seal(out);
    } else if (run->asked->form == FORM_JSON) {
        start_answer(self);
        put(out, self->written ? "," : "");
        put_json_row(out, solution, 0);
    } else {
        keep(self, solution);
    }
    self->written++;
    if (self->goal == GOAL_ALL &&
        (self->written <= WRITTEN_AT_ONCE || seconds_now() >= self->flush_due)) {
        self->flush_due = seconds_now() + FLUSH_SECONDS;
        text_push(out);
    }
    return sink_good(out->sink, &run->why);
}

/* A line that has been started is closed even after a stop, but claims no count. */
static void end_json(hunt *self)
{
    text *out = self->run->out;
    put(out, self->goal == GOAL_COUNT ? "" : "],");
    if (self->run->why.status) {
        put(out, "\"status\":\"stopped\"");
    } else {
        put(out, "\"count\":");
        put_mpz(out, self->count);
        put_format(out, ",\"status\":\"%s\"", mpz_sgn(self->count) ? "solved" : "unsolvable");
    }
    put_format(out, ",\"goal\":\"%s\"", search_goal_name(self->goal));
    put_json_names(out, &self->shown);
    put(out, "}\n");
}

static void end_text(hunt *self)
{
    text *out = self->run->out;
    if (self->goal == GOAL_COUNT) {
        put_mpz(out, self->count);
        put_char(out, '\n');
    } else if (!mpz_sgn(self->count)) {
        put(out, "no solution within the bounds\n");
    } else if (self->goal == GOAL_ALL) {
        put(out, "# ");
        put_mpz(out, self->count);
        put(out, mpz_cmp_ui(self->count, 1) ? " solutions\n" : " solution\n");
    }
}

static void end_answer(hunt *self)
{
    session *run = self->run;
    const linear_system *system = &self->shown;
    output_form form = run->asked->form;
    if (run->why.status && (form != FORM_JSON || !self->written))
        return;
    start_answer(self);
    if (form == FORM_JSON)
        end_json(self);
    else if (form == FORM_TEXT)
        end_text(self);
    else
        write_stack(run->out,
                    &(matrix_stack){(const dioph_matrix *const *)self->kept, self->written,
                                    dioph_matrix_cols(system->a), system},
                    form);
    text_seal(run->out);
    text_flush(run->out);
    run->totals.systems += !run->why.status;
    run->totals.refuted += !mpz_sgn(self->count);
}

static void hunt_one(hunt *self, hunt_fn *explore, void *data)
{
    const linear_system *system = &self->current->system;
    self->shown.names = system->names;
    self->shown.a =
        must_have(dioph_matrix_new(1, dioph_matrix_cols(system->a) - self->current->slacks));
    mpz_init(self->count);
    explore(self, data);
    end_answer(self);
    for (size_t i = 0; self->kept && i < self->written; i++)
        dioph_matrix_free(self->kept[i]);
    free(self->kept);
    mpz_clear(self->count);
    dioph_matrix_free(self->shown.a);
}

void hunt_each(session *run, hunt_fn *explore, void *data)
{
    const settings *asked = run->asked;
    search_goal goal = asked->goal ? asked->goal : GOAL_FIRST;
    job current = {0};
    intake from;
    bool told = false, good = intake_open(&from, asked, SEARCH, asked->operand_count, &run->why);
    while (good && intake_next(&from, &current) && settle_bounds(run, &current, goal, &told)) {
        hunt_one(&(hunt){.run = run, .current = &current, .goal = goal}, explore, data);
        good = !run->why.status && sink_good(run->out->sink, &run->why);
    }
    intake_close(&from);
    job_release(&current);
}

static bool pass_on(void *data, const dioph_matrix *solution)
{
    return hunt_found(data, solution);
}

static void explore_here(hunt *self, void *search)
{
    session *run = self->run;
    dioph_context *ctx = run->contexts[0];
    double start = seconds_now();
    dioph_status status = prepare_search(ctx, search, &self->current->system, self->goal);
    if (!status)
        status = dioph_search_run(ctx, search, pass_on, self);
    run->totals.solve_seconds += seconds_now() - start;
    if (status) {
        session_fail(run, &self->current->system, status, dioph_context_message(ctx));
        return;
    }
    must_succeed(dioph_matrix_get_mpz(self->count, dioph_search_count(search), 0, 0));
    if (dioph_search_solution(search))
        hunt_found(self, dioph_search_solution(search));
}

void run_search(session *run)
{
    dioph_search *search = must_have(dioph_search_new());
    hunt_each(run, explore_here, search);
    dioph_search_free(search);
}
