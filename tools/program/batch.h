/* Streams the input through in chunks, so that memory does not grow with its length. */
#ifndef DIOPH_TOOLS_PROGRAM_BATCH_H
#define DIOPH_TOOLS_PROGRAM_BATCH_H

#include "tools/program/session.h"

/* Who answers the chunks. Answers reach the session's output in order; each function returns
 * false after a failure, which it records in the session. */
typedef struct chunk_taker {
    bool (*take)(void *data, job *jobs, size_t count); /* the jobs are reused once it returns */
    bool (*finish)(void *data);                        /* waits for what was taken; may be NULL */
    void *data;
    size_t threads; /* that work on one chunk */
} chunk_taker;

void feed_batch(session *run, const chunk_taker *taker);

/* feed_batch, answered by this process. */
void run_batch(session *run);

#endif
