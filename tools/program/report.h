/* Exit statuses, and everything that goes to standard error. */
#ifndef DIOPH_TOOLS_PROGRAM_REPORT_H
#define DIOPH_TOOLS_PROGRAM_REPORT_H

#include "tools/formats/reader.h"

/* The exit status. A larger one overrides a smaller. */
typedef enum outcome {
    OUTCOME_ANSWERED = 0,
    OUTCOME_NO = 1,     /* no solution, or a wrong answer */
    OUTCOME_BAD = 2,    /* bad usage or input */
    OUTCOME_STOPPED = 3 /* a limit, an interruption or a failed write */
} outcome;

/* Why a run ends early. It is told once, after the answers before it have been written. */
typedef struct failure {
    outcome status; /* OUTCOME_ANSWERED until something fails */
    char message[1280];
} failure;

/* Each records a failure, unless there is one already, and returns false. */
PRINTF_LIKE(3) bool fail(failure *why, outcome status, const char *format, ...);
bool fail_to_read(failure *why, read_status status, const char *message);
PRINTF_LIKE(4)
bool fail_at(failure *why, outcome status, const linear_system *system, const char *format, ...);

outcome outcome_of(dioph_status status);

/* One line, after the program's name. */
PRINTF_LIKE(1) void note(const char *format, ...);

/* The progress line appears only on a terminal, and only once work has lasted half a second. */
void progress_start(bool wanted);
bool progress_wanted(void);
void progress_show(const char *stage, uint64_t done, uint64_t total);
void progress_clear(void);

#endif
