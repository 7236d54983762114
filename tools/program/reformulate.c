#include "tools/models/model.h"
#include "tools/program/faults.h"
#include "tools/program/intake.h"
#include "tools/program/machine.h"
#include "tools/program/session.h"

#include <stdlib.h>

bool prepare_reformulate(settings *asked, failure *why)
{
    const char *out = asked->output_path;
    if (asked->solution)
        return (asked->map && !asked->operand_count) ||
               fail(why, OUTCOME_BAD, "--solution needs --map FILE, and no MODEL");
    if (asked->operand_count > 1 || !out)
        return fail(why, OUTCOME_BAD, "reformulate needs one MODEL and -o OUT");
    if (asked->form == FORM_JSON)
        return fail(why, OUTCOME_BAD, "reformulate takes --json only with --solution");
    if (asked->map && !strcmp(asked->map, out))
        return fail(why, OUTCOME_BAD, "--map and -o name the same file");
    asked->library.flags |= DIOPH_REDUCE;
    if (!asked->map)
        asked->map = settings_make_path(asked, out, strlen(out), ".map");
    return true;
}

/* A stream that is kept in memory until it is complete. */
typedef struct held_stream {
    FILE *file;
    char *bytes;
    size_t size;
} held_stream;

static FILE *hold(held_stream *held)
{
    return held->file = must_have(open_memstream(&held->bytes, &held->size));
}

/* Passes the bytes on, unless `out` is NULL. */
static void release(held_stream *held, sink *out)
{
    if (ferror(held->file) || fclose(held->file))
        out_of_memory();
    if (out)
        sink_write(out, held->bytes, held->size, true);
    free(held->bytes);
}

static bool succeeded(session *run, read_status status, const model_report *report)
{
    return !status || (may_go_on(&run->why) && fail_to_read(&run->why, status, report->message));
}

static void map_back(session *run)
{
    const settings *asked = run->asked;
    model_report report = {0};
    held_stream values;
    read_status status = model_map_back(&report, hold(&values), asked->form == FORM_JSON,
                                        asked->map, asked->solution);
    release(&values, succeeded(run, status, &report) ? run->out->sink : NULL);
}

/* A model that goes to a pipe or a device has no place for a map beside it. */
static bool wants_map(const session *run)
{
    return run->out->sink->draft || run->asked->map != run->asked->made_paths[0];
}

/* Neither file is replaced before both have been written. */
static void write_both(session *run, held_stream *model, held_stream *map, const char *summary)
{
    sink *model_out = run->out->sink, map_out;
    bool good = sink_open(&map_out, wants_map(run) ? run->asked->map : "/dev/null", &run->why);
    release(model, good ? model_out : NULL);
    release(map, good ? &map_out : NULL);
    if (sink_good(model_out, &run->why) && sink_commit(&map_out, &run->why) && !run->asked->quiet)
        note("%s", summary);
    sink_discard(&map_out);
}

void run_reformulate(session *run)
{
    const settings *asked = run->asked;
    if (asked->solution) {
        map_back(run);
        return;
    }
    model_report report = {0};
    held_stream model, map;
    reader *in = open_reader(asked->operand_count ? asked->operands[0] : NULL, &asked->read);
    double start = seconds_now();
    read_status status = model_reformulate(&report, run->contexts[0], hold(&model),
                                           asked->output_path, hold(&map), in);
    run->totals.solve_seconds = seconds_now() - start;
    run->totals.systems = !status;
    reader_close(in);
    if (succeeded(run, status, &report) && !report.infeasible) {
        write_both(run, &model, &map, report.message);
        return;
    }
    fail(&run->why, OUTCOME_NO, "%s", report.message);
    release(&model, NULL);
    release(&map, NULL);
}
