/* Signals, the time limit and exhausted memory: each ends the run with OUTCOME_STOPPED. */
#ifndef DIOPH_TOOLS_PROGRAM_FAULTS_H
#define DIOPH_TOOLS_PROGRAM_FAULTS_H

#include "tools/program/report.h"

/* The signal that asked the run to stop, SIGALRM for the time limit; or 0. Work then winds down,
 * and the answer being written is finished. A run that writes nothing for two seconds more is
 * ended from the handler. */
extern volatile sig_atomic_t stop_signal;

/* Call before any use of GMP. Until faults_finish, a library that calls exit (OpenMP, when it
 * cannot start a thread) gives OUTCOME_STOPPED rather than a status that means "no solution". */
void faults_install(void);
void faults_finish(void);

/* 0 is no limit. */
void faults_start_clock(double seconds);

/* A stop cancels these contexts. Withdraw them, with a count of 0, before they are freed. */
void faults_cancel_on_stop(dioph_context *const *contexts, size_t count);

/* "interrupted" or the like, while stop_signal is set. */
const char *stop_cause(void);

/* True unless the run has been asked to stop, which is then recorded. */
bool may_go_on(failure *why);

/* Keeps the whole answers written so far, and exits. */
_Noreturn void out_of_memory(void);

/* These call out_of_memory rather than fail. */
void *must_have(void *allocated);
void *must_allocate(size_t count, size_t size); /* zeroed */

/* For a call that can fail in no other way. */
static inline void must_succeed(dioph_status status)
{
    if (status)
        out_of_memory();
}

#endif
