/* Runs a sequence of tasks on the farm, and takes their results in order. */
#ifndef DIOPH_TOOLS_MPI_RELAY_H
#define DIOPH_TOOLS_MPI_RELAY_H

#include "tools/mpi/server.h"

/* Takes what the task packed, even if it failed. Returning false drops all later tasks. */
typedef bool relay_fn(void *data, const char *result, size_t size);

typedef struct relay {
    session *run;
    relay_fn *consume;
    void *data;
    struct slot *slots; /* results that wait for their turn */
    size_t slot_count;
    uint64_t begun, consumed; /* task numbers, which never repeat */
    bool dropping;
    int chosen; /* the rank of the task being packed */
    server own; /* for the tasks that rank 0 takes itself */
    text own_task, arrival;
} relay;

/* Ranks may run `slots_per_rank` tasks each ahead of a slow one. */
void relay_start(relay *self, session *run, size_t slots_per_rank);
void relay_release(relay *self);

/* Waits for a rank with fewer than `depth` tasks, which is then `chosen`, and returns the buffer to
 * pack its task into. NULL after a failure, or once tasks are being dropped. */
text *relay_begin(relay *self, size_t depth);
void relay_send(relay *self, message_kind kind);

/* Waits for all tasks, after which a new sequence may start. False after a failure. */
bool relay_finish(relay *self);

#endif
