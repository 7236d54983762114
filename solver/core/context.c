#include "solver/core/context.h"

#include <fenv.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>

_Static_assert(ATOMIC_BOOL_LOCK_FREE == 2, "dioph_cancel runs in signal handlers");

dioph_context *dioph_context_new(void)
{
    dioph_context *ctx = dioph_alloc_zero(1, sizeof *ctx);
    if (!ctx)
        return NULL;
    ctx->root = ctx;
    atomic_init(&ctx->cancelled, false);
    dioph_adopt_options(ctx, (dioph_options){0});
    return ctx;
}

void dioph_context_free(dioph_context *ctx)
{
    if (!ctx)
        return;
    for (size_t k = 0; k < DIOPH_WORKSPACE_SLOTS && ctx->workspaces[k].type; k++) {
        if (ctx->workspaces[k].type->release)
            ctx->workspaces[k].type->release(ctx->workspaces[k].memory);
        dioph_free(ctx->workspaces[k].memory);
    }
    for (size_t k = 0; k < ctx->worker_count; k++)
        dioph_context_free(((dioph_context **)ctx->workers.data)[k]);
    dioph_buffer_free(&ctx->workers);
    dioph_free(ctx);
}

const char *dioph_context_message(const dioph_context *ctx)
{
    return ctx ? ctx->message : "the context is null";
}

dioph_isa dioph_context_isa(const dioph_context *ctx)
{
    return ctx ? ctx->options.isa : DIOPH_ISA_PORTABLE;
}

uint64_t dioph_context_counter(const dioph_context *ctx, dioph_counter counter)
{
    if (!ctx || !dioph_counter_name(counter))
        return 0;
    const uint64_t in_stores = counter == DIOPH_COUNTER_COLUMN_OPERATIONS
                                   ? ctx->arith.column_operations
                               : counter == DIOPH_COUNTER_WIDENINGS ? ctx->arith.widenings
                                                                    : 0;
    return ctx->counters[counter] + in_stores;
}

void dioph_cancel(dioph_context *ctx)
{
    if (ctx)
        atomic_store(&ctx->root->cancelled, true);
}

double dioph_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int dioph_round_to_nearest(void)
{
    const int mode = fegetround();
    if (mode != FE_TONEAREST)
        fesetround(FE_TONEAREST);
    return mode;
}

void dioph_restore_rounding(int mode)
{
    if (mode != FE_TONEAREST)
        fesetround(mode);
}

dioph_status dioph_enter(dioph_context *ctx)
{
    if (ctx->depth++ == 0) {
        ctx->message[0] = '\0';
        ctx->arith.widest = ctx->arith.min_width;
        ctx->host_rounding = dioph_round_to_nearest();
        ctx->deadline = ctx->options.time_limit > 0 ? dioph_now() + ctx->options.time_limit : 0;
    }
    return dioph_poll(ctx);
}

dioph_status dioph_leave(dioph_context *ctx, dioph_status status)
{
    if (--ctx->depth > 0)
        return status;
    dioph_restore_rounding(ctx->host_rounding);
    if (status == DIOPH_OK)
        ctx->message[0] = '\0';
    else if (!ctx->message[0])
        dioph_fail(ctx, status, "%s", dioph_status_text(status));
    if (status == DIOPH_ERR_CANCELLED)
        atomic_store(&ctx->cancelled, false);
    return status;
}

dioph_status dioph_fail(dioph_context *ctx, dioph_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(ctx->message, sizeof ctx->message, format, arguments);
    va_end(arguments);
    return status;
}

void dioph_report_progress(dioph_context *ctx, const char *stage, uint64_t done, uint64_t total)
{
    const double now = dioph_now();
    if (now < ctx->root->next_report)
        return;
    ctx->root->next_report = now + 0.1;
    if (!ctx->options.progress(ctx->options.progress_data, stage, done, total))
        dioph_cancel(ctx);
}

void *dioph_workspace(dioph_context *ctx, const dioph_workspace_type *type)
{
    for (size_t k = 0; k < DIOPH_WORKSPACE_SLOTS; k++) {
        if (ctx->workspaces[k].type == type)
            return ctx->workspaces[k].memory;
        if (ctx->workspaces[k].type)
            continue;
        void *memory = dioph_alloc_zero(1, type->size);
        if (!memory)
            return NULL;
        if (type->init)
            type->init(memory);
        ctx->workspaces[k].type = type;
        ctx->workspaces[k].memory = memory;
        return memory;
    }
    return NULL;
}
