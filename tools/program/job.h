/* One system of a batch, and its answer. */
#ifndef DIOPH_TOOLS_PROGRAM_JOB_H
#define DIOPH_TOOLS_PROGRAM_JOB_H

#include "tools/formats/system.h"

/* The library solves small systems side by side in vectors, so they go to it in multiples of this.
 */
enum { JOB_GROUP = 16 };

/* Start from all zeros; its memory serves one system after another. */
typedef struct job {
    linear_system system;
    uint64_t index; /* in the whole run, from 0 */
    size_t slacks;  /* the last unknowns, which a model's inequalities added */
    dioph_result *result;
    dioph_status status;
} job;

void job_release(job *done);

/* The numbers that the input and the answer may hold, counted in words and capped at 2^48. */
uint64_t job_weight(const job *waiting);

/* A singular matrix is an answer of `inverse`, not a failure. */
static inline bool job_answered(const job *done)
{
    return done->status == DIOPH_OK || done->status == DIOPH_ERR_SINGULAR;
}

/* An array of jobs that grows. Start from all zeros. */
typedef struct chunk {
    job *jobs;
    size_t count, capacity;
} chunk;

/* The slot after the last job. */
job *chunk_spare(chunk *list);

/* Frees the jobs above the kept weight, so that slots do not all creep up to the largest. */
uint64_t chunk_kept_weight(const chunk *list);
void chunk_trim(chunk *list);

void chunk_release(chunk *list);

#endif
