/* Carries out tasks. A task is its number, then what its kind needs. A reply is that number, the
 * rank's totals and failure, then the result. */
#ifndef DIOPH_TOOLS_MPI_SERVER_H
#define DIOPH_TOOLS_MPI_SERVER_H

#include "tools/mpi/post.h"
#include "tools/program/answering.h"

#include <dioph/search.h>

/* Start from {.local.run = run}. */
typedef struct server {
    answerer local;
    text result;
    chunk jobs;
    dioph_search *search; /* prepared for `searched`, unless that failed */
    job searched;
    text searched_file;
    uint64_t task, cancelled_below;
} server;

/* Leaves the session without totals or failure: they are in the reply. */
void server_reply(server *self, text *reply, message_kind kind, const char *task);
void server_release(server *self);

/* A worker's life, until rank 0 dismisses it. `parsed` may be a failure of this rank alone, such as
 * an --isa that its CPU lacks; that is then its reply to every task. */
void serve(const settings *asked, const failure *parsed);

#endif
