/* Turns a chunk of systems into the text of their answers, on this process's threads. */
#ifndef DIOPH_TOOLS_PROGRAM_ANSWERING_H
#define DIOPH_TOOLS_PROGRAM_ANSWERING_H

#include "tools/program/session.h"

/* Start from {run}. */
typedef struct answerer {
    session *run;
    struct lane *lanes; /* one for each thread */
    unsigned setbacks;  /* how often of late the threads were slower than one would have been */
    unsigned solo_left; /* chunks to answer on one thread before trying them again */
} answerer;

void answerer_release(answerer *self);

/* Adds the answers to `out`, in order, up to the first failure, which is recorded. Several systems
 * are shared among the threads; a single one gets them all. */
bool answer_jobs(answerer *self, text *out, job *jobs, size_t count);

#endif
