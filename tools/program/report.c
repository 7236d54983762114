#include "tools/program/report.h"

#include "tools/program/machine.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct {
    bool wanted, visible;
    double due;
} progress;

bool fail(failure *why, outcome status, const char *format, ...)
{
    if (why->status)
        return false;
    why->status = status;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why->message, sizeof why->message, format, arguments);
    va_end(arguments);
    return false;
}

bool fail_to_read(failure *why, read_status status, const char *message)
{
    return fail(why, status == READ_LIMIT ? OUTCOME_STOPPED : OUTCOME_BAD, "%s", message);
}

bool fail_at(failure *why, outcome status, const linear_system *system, const char *format, ...)
{
    char cause[sizeof why->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (!system->file)
        return fail(why, status, "%s", cause);
    return fail(why, status, "%s:%zu: %s", system->file, system->line, cause);
}

outcome outcome_of(dioph_status status)
{
    switch (status) {
    case DIOPH_OK:
        return OUTCOME_ANSWERED;
    case DIOPH_ERR_SINGULAR:
        return OUTCOME_NO;
    case DIOPH_ERR_ARGUMENT:
    case DIOPH_ERR_SYNTAX:
    case DIOPH_ERR_UNSUPPORTED:
    case DIOPH_ERR_UNBOUNDED:
        return OUTCOME_BAD;
    default:
        return OUTCOME_STOPPED;
    }
}

void note(const char *format, ...)
{
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    progress_clear();
    fprintf(stderr, "dioph: %s\n", line);
}

void progress_start(bool wanted)
{
    const char *terminal = getenv("TERM");
    progress.wanted = wanted && isatty(STDERR_FILENO) && !(terminal && !strcmp(terminal, "dumb"));
    progress.due = seconds_now() + 0.5;
}

bool progress_wanted(void)
{
    return progress.wanted;
}

void progress_show(const char *stage, uint64_t done, uint64_t total)
{
    if (!progress.wanted || seconds_now() < progress.due)
        return;
    progress.due = seconds_now() + 0.09;
    progress.visible = true;
    if (total)
        fprintf(stderr, "\r%s: %" PRIu64 " of %" PRIu64 "\033[K", stage, done, total);
    else
        fprintf(stderr, "\r%s: %" PRIu64 "\033[K", stage, done);
}

void progress_clear(void)
{
    if (progress.visible)
        fputs("\r\033[K", stderr);
    progress.visible = false;
}
