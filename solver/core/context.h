/* The inside of a context, and the frame that every public computation runs in. */
#ifndef DIOPH_SOLVER_CORE_CONTEXT_H
#define DIOPH_SOLVER_CORE_CONTEXT_H

#include "fallback/store_ops.h"

#include <stdatomic.h>

enum {
    DIOPH_COUNTER_COUNT = DIOPH_COUNTER_SEARCH_NODES + 1,
    DIOPH_MESSAGE_SIZE = 256,
    DIOPH_WORKSPACE_SLOTS = 64
};

/* Describes working memory that an algorithm keeps between calls; define it `static const`. */
typedef struct dioph_workspace_type {
    size_t size;
    void (*init)(void *workspace); /* runs on zeroed memory; may be NULL */
    void (*release)(void *workspace);
} dioph_workspace_type;

struct dioph_context {
    dioph_options options; /* with the defaults filled in: threads >= 1, a real isa and delta */
    dioph_arith arith;
    uint64_t counters[DIOPH_COUNTER_COUNT];
    struct dioph_context *root; /* itself, or the context that a worker serves */
    atomic_bool cancelled;
    double deadline, next_report; /* on dioph_now's clock; a deadline of 0 is none */
    int host_rounding;
    unsigned depth;       /* public calls in progress */
    dioph_buffer workers; /* of dioph_context pointers */
    size_t worker_count;
    dioph_status failure; /* of a worker: how its last task ended, and which one that was */
    size_t failed_task;
    struct {
        const dioph_workspace_type *type;
        void *memory;
    } workspaces[DIOPH_WORKSPACE_SLOTS];
    char message[DIOPH_MESSAGE_SIZE];
};

/* A public function on a non-null context calls dioph_enter, does its work if that gives DIOPH_OK,
 * and in either case returns dioph_leave(ctx, status). Calls may nest: the outermost starts the
 * clock, and gives the status its default message if dioph_fail gave none. */
DIOPH_MUST_CHECK dioph_status dioph_enter(dioph_context *ctx);
dioph_status dioph_leave(dioph_context *ctx, dioph_status status);

/* Records the cause and returns `status`. */
__attribute__((format(printf, 3, 4))) dioph_status
dioph_fail(dioph_context *ctx, dioph_status status, const char *format, ...);

/* Copies a caller's struct that starts with its own size into ours, of `known` bytes. Fields that
 * the caller's lacks become zero; `oldest` is its size in the first release that had it. */
DIOPH_MUST_CHECK dioph_status dioph_read_sized(dioph_context *ctx, void *out, size_t known,
                                               size_t oldest, const void *given, const char *name);

/* Puts valid options in force. */
void dioph_adopt_options(dioph_context *ctx, dioph_options options);

/* The residue and steering kernels need rounding to nearest. A call switches to it on each of its
 * threads if the host has chosen otherwise, and hands the host's mode back to the second function.
 */
int dioph_round_to_nearest(void);
void dioph_restore_rounding(int mode);

/* Monotonic seconds. */
double dioph_now(void);

/* DIOPH_ERR_CANCELLED or DIOPH_ERR_TIME_LIMIT when the call must stop. Safe from any thread; it
 * reads the clock only under a time limit. Long loops call it at least every few milliseconds. */
DIOPH_MUST_CHECK static inline dioph_status dioph_poll(const dioph_context *ctx)
{
    dioph_context *root = ctx->root;
    if (atomic_load_explicit(&root->cancelled, memory_order_relaxed))
        return DIOPH_ERR_CANCELLED;
    return root->deadline > 0 && dioph_now() >= root->deadline ? DIOPH_ERR_TIME_LIMIT : DIOPH_OK;
}

void dioph_report_progress(dioph_context *ctx, const char *stage, uint64_t done, uint64_t total);

/* dioph_poll, after telling the caller's progress callback. Only the thread that runs `ctx` may
 * call it: in a parallel region, thread 0. */
DIOPH_MUST_CHECK static inline dioph_status dioph_progress(dioph_context *ctx, const char *stage,
                                                           uint64_t done, uint64_t total)
{
    if (ctx->options.progress)
        dioph_report_progress(ctx, stage, done, total);
    return dioph_poll(ctx);
}

/* The context's one workspace of this type, made at first use; NULL when memory is short. */
void *dioph_workspace(dioph_context *ctx, const dioph_workspace_type *type);

#endif
