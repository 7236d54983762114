/* The library's OpenMP region. */
#ifndef DIOPH_SOLVER_CORE_PARALLEL_H
#define DIOPH_SOLVER_CORE_PARALLEL_H

#include "solver/core/context.h"

/* `worker` belongs to this thread alone and runs one thread. It has its own arith, counters and
 * workspaces, kept between calls, and shares the caller's options, deadline and cancellation.
 * `thread` is below the caller's thread count. */
typedef dioph_status (*dioph_task_fn)(dioph_context *worker, size_t thread, size_t index,
                                      void *data);

/* Runs task(index) for every index below `count`, handed out in order as threads fall idle. After
 * a failure no further task starts; the status and message of the lowest failed index are
 * returned. Counters and widths are merged into `ctx`, and thread 0 may report progress.
 *
 * With one thread or one task no region is entered, and `worker` is `ctx` itself. */
DIOPH_MUST_CHECK dioph_status dioph_parallel_for(dioph_context *ctx, size_t count,
                                                 dioph_task_fn task, void *data);

#endif
