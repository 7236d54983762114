/* One run of a command: its contexts, its output and its totals. */
#ifndef DIOPH_TOOLS_PROGRAM_SESSION_H
#define DIOPH_TOOLS_PROGRAM_SESSION_H

#include "tools/program/commands.h"

enum { WIDTH_COUNT = DIOPH_WIDTH_GMP + 1, MOST_COUNTERS = 32 };

typedef struct tally {
    uint64_t systems, refuted; /* the latter had no solution, no inverse or a wrong answer */
    uint64_t widths[WIDTH_COUNT];
    uint64_t counters[MOST_COUNTERS];
    double solve_seconds;
} tally;

void tally_add(tally *sum, const tally *more);

typedef struct session {
    const settings *asked;
    failure why;
    tally totals;
    text *out;
    /* The first runs on all the threads. Each further one, made at first use, has one thread. */
    dioph_context **contexts;
    size_t context_count;
    uint64_t counted[MOST_COUNTERS];
    /* Asked now and then during the first context's calls, from the next session_set_flags on. */
    bool (*keep_going)(void *data);
    void *keep_going_data;
} session;

/* `out` is set apart. Whatever the result, session_end must follow. */
bool session_start(session *run, const settings *asked);

/* Brings the counters of the totals up to date with the contexts. */
void session_count(session *run);

void session_end(session *run);

/* Contexts 1 to `count` then exist; `count` is at most the number of threads. */
void session_need_workers(session *run, size_t count);

/* Gives the first context these flags in place of the command line's. */
bool session_set_flags(session *run, uint32_t flags);

/* Records the failure of a library call on the system. */
bool session_fail(session *run, const linear_system *system, dioph_status status,
                  const char *message);

/* All that a program does between parsing its arguments and exiting: the limits, the output,
 * `body` or the help, the message and the statistics. `parsed` is what parsing recorded. */
outcome run_command(const settings *asked, const failure *parsed, void (*body)(session *run));

#endif
