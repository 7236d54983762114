/* Rank 0's view of the other ranks: it hands out tasks as they fall idle, and gets the replies. */
#ifndef DIOPH_TOOLS_MPI_FARM_H
#define DIOPH_TOOLS_MPI_FARM_H

#include "tools/mpi/post.h"

/* A rank has its next task at hand when it finishes one. */
enum { QUEUE_DEPTH = 2 };

typedef struct farm_hand {
    letter letters[QUEUE_DEPTH];
    uint64_t sent, answered;
    double solve_seconds;
} farm_hand;

typedef struct farm {
    int size;         /* of the world; ranks 1 and up are the workers */
    size_t threads;   /* the most that a rank has */
    farm_hand *hands; /* by rank */
    size_t pending;   /* tasks not yet answered */
} farm;

/* The process has one MPI world, and so one farm. */
extern farm world;

/* With few ranks, distributing leaves rank 0 the time to take tasks itself. */
bool farm_is_small(void);

/* The least busy worker, or 0 if none has fewer than `depth` tasks. */
int farm_idle_rank(size_t depth);

/* The buffer for a rank's next task, which farm_send then posts. */
text *farm_task(int rank);
void farm_send(int rank, message_kind kind);

/* Tells the workers that the results of tasks with lower numbers are no longer wanted. */
void farm_cancel(uint64_t below);

/* Takes a reply if one has arrived. */
bool farm_receive(text *reply, int *rank);

/* Adds the totals and the failure at the head of a reply to the session. Ranks work at the same
 * time, so the run's solving time is that of the busiest. */
void farm_account(session *run, int rank, const char **at);

/* Dismisses the workers; if some stay busy, as after a failure, it aborts the job with `status`. */
void farm_end(outcome status);

#endif
