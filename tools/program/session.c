#include "tools/program/session.h"

#include "tools/program/faults.h"
#include "tools/program/help.h"
#include "tools/program/machine.h"
#include "tools/program/output.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void tally_add(tally *sum, const tally *more)
{
    sum->systems += more->systems;
    sum->refuted += more->refuted;
    sum->solve_seconds += more->solve_seconds;
    for (size_t i = 0; i < WIDTH_COUNT; i++)
        sum->widths[i] += more->widths[i];
    for (size_t i = 0; i < MOST_COUNTERS; i++)
        sum->counters[i] += more->counters[i];
}

static bool show_progress(void *data, const char *stage, uint64_t done, uint64_t total)
{
    const session *run = data;
    progress_show(stage, done, total);
    return !run->keep_going || run->keep_going(run->keep_going_data);
}

bool session_set_flags(session *run, uint32_t flags)
{
    dioph_options options = run->asked->library;
    options.flags = flags;
    options.progress = progress_wanted() || run->keep_going ? show_progress : NULL;
    options.progress_data = run;
    dioph_status status = dioph_context_set_options(run->contexts[0], &options);
    return !status ||
           fail(&run->why, outcome_of(status), "%s", dioph_context_message(run->contexts[0]));
}

bool session_start(session *run, const settings *asked)
{
    *run = (session){.asked = asked, .context_count = 1};
    limit_memory(asked->library.memory_limit, asked->library.threads);
    run->contexts = must_allocate(asked->library.threads + 1, sizeof(dioph_context *));
    run->contexts[0] = must_have(dioph_context_new());
    faults_cancel_on_stop(run->contexts, 1);
    return session_set_flags(run, asked->library.flags);
}

void session_need_workers(session *run, size_t count)
{
    dioph_options options = run->asked->library;
    options.threads = 1;
    while (run->context_count <= count) {
        dioph_context *worker = must_have(dioph_context_new());
        must_succeed(dioph_context_set_options(worker, &options));
        run->contexts[run->context_count++] = worker;
        faults_cancel_on_stop(run->contexts, run->context_count);
    }
}

void session_count(session *run)
{
    for (dioph_counter counter = 0; dioph_counter_name(counter); counter++) {
        uint64_t sum = 0;
        for (size_t i = 0; i < run->context_count; i++)
            sum += dioph_context_counter(run->contexts[i], counter);
        run->totals.counters[counter] += sum - run->counted[counter];
        run->counted[counter] = sum;
    }
}

void session_end(session *run)
{
    session_count(run);
    faults_cancel_on_stop(run->contexts, 0);
    for (size_t i = 0; i < run->context_count; i++)
        dioph_context_free(run->contexts[i]);
    free(run->contexts);
}

bool session_fail(session *run, const linear_system *system, dioph_status status,
                  const char *message)
{
    if (status == DIOPH_ERR_CANCELLED && stop_signal)
        message = stop_cause();
    if (!*message)
        message = dioph_status_text(status);
    /* A limit with a message of its own is not the one on memory. */
    bool memory = status == DIOPH_ERR_MEMORY ||
                  (status == DIOPH_ERR_LIMIT && strstr(message, dioph_status_text(status)));
    return fail_at(&run->why, outcome_of(status), system, "%s%s", message,
                   memory ? "; see --memory-limit" : "");
}

static void print_stats(const session *run, dioph_isa isa, double total_seconds)
{
    const tally *totals = &run->totals;
    text line = {0};
    put_format(&line, "{\"systems\":%" PRIu64 ",\"solve_seconds\":%.9f,\"total_seconds\":%.6f",
               totals->systems, totals->solve_seconds, total_seconds);
    for (dioph_width width = 0; width <= DIOPH_WIDTH_GMP; width++)
        put_format(&line, "%s\"%s\":%" PRIu64, width ? "," : ",\"widths\":{",
                   dioph_width_name(width), totals->widths[width]);
    put_format(&line, "},\"isa\":\"%s\",\"threads\":%zu", dioph_isa_name(isa),
               run->asked->library.threads);
    for (dioph_counter counter = 0; dioph_counter_name(counter); counter++)
        put_format(&line, "%s\"%s\":%" PRIu64, counter ? "," : ",\"operations\":{",
                   dioph_counter_name(counter), totals->counters[counter]);
    put(&line, "}}\n");
    fwrite(line.data, 1, line.size, stderr);
    text_release(&line);
}

static outcome tell(const failure *why)
{
    progress_clear();
    if (why->status)
        note("%s", why->message);
    return why->status;
}

static outcome print_about(const settings *asked)
{
    failure why = {0};
    output out;
    if (output_open(&out, NULL, false, &why)) {
        if (asked->help)
            put_help(&out.text, asked->command);
        else
            put_format(&out.text, "dioph %s\n", dioph_version());
        text_seal(&out.text);
    }
    output_close(&out, &why);
    return tell(&why);
}

static void run_into_output(session *run, void (*body)(session *run))
{
    const settings *asked = run->asked;
    output out;
    run->out = &out.text;
    if (output_open(&out, asked->output_path, asked->resume, &run->why))
        body(run);
    if (run->why.status && stop_signal && asked->form == FORM_JSON &&
        asked->command->id & (SOLVE | KERNEL)) {
        text_flush(&out.text);
        sink_keep_partial(&out.sink);
    }
    output_close(&out, &run->why);
    run->out = NULL;
}

outcome run_command(const settings *asked, const failure *parsed, void (*body)(session *run))
{
    if (parsed->status)
        return tell(parsed);
    if (asked->help || asked->version)
        return print_about(asked);
    double start = seconds_now();
    faults_start_clock(asked->time_limit);
    progress_start(!asked->quiet);
    session run;
    if (session_start(&run, asked))
        run_into_output(&run, body);
    dioph_isa isa = dioph_context_isa(run.contexts[0]);
    session_end(&run);
    outcome status = tell(&run.why);
    if (asked->stats)
        print_stats(&run, isa, seconds_now() - start);
    return status ? status : run.totals.refuted ? OUTCOME_NO : OUTCOME_ANSWERED;
}
