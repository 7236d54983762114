/* Checking and adopting a caller's options. */
#include "solver/core/context.h"

#include "kernels/columns/columns.h"
#include "kernels/cpu.h"

#include <string.h>

enum { KNOWN_FLAGS = 2 * DIOPH_BRADLEY_CLASSICAL - 1 };

dioph_status dioph_read_sized(dioph_context *ctx, void *out, size_t known, size_t oldest,
                              const void *given, const char *name)
{
    size_t size;
    if (!given)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "%s is null", name);
    memcpy(&size, given, sizeof size);
    if (size < oldest || size > 4096)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "%s.size is %zu: set it to sizeof(%s)", name,
                          size, name);
    for (size_t at = known; at < size; at++)
        if (((const char *)given)[at])
            return dioph_fail(ctx, DIOPH_ERR_UNSUPPORTED,
                              "%s sets a field that dioph %s does not have", name, dioph_version());
    memset(out, 0, known);
    memcpy(out, given, dioph_min(size, known));
    return DIOPH_OK;
}

static dioph_status check(dioph_context *ctx, const dioph_options *options)
{
    if (!dioph_method_name(options->method))
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "unknown method %d", (int)options->method);
    if (!dioph_width_name(options->min_width))
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "unknown width %d", (int)options->min_width);
    if (!dioph_isa_name(options->isa))
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "unknown kernel set %d", (int)options->isa);
    if (!dioph_isa_supported(options->isa))
        return dioph_fail(ctx, DIOPH_ERR_UNSUPPORTED, "this CPU cannot run the %s kernels",
                          dioph_isa_name(options->isa));
    if (options->flags & ~(uint32_t)KNOWN_FLAGS)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "unknown flags %#x",
                          (unsigned)(options->flags & ~(uint32_t)KNOWN_FLAGS));
    if ((options->flags & DIOPH_REDUCE) && (options->flags & DIOPH_CANONICAL))
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "a basis can be reduced or canonical, not both");
    if (options->threads > DIOPH_MAX_THREADS)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "%zu threads: the most is %d", options->threads,
                          DIOPH_MAX_THREADS);
    if (!(options->time_limit >= 0))
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "the time limit must be zero or positive");
    if (options->delta != 0 && !(options->delta > 0.2601 && options->delta < 1))
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "delta must lie strictly between 0.2601 and 1");
    return DIOPH_OK;
}

void dioph_adopt_options(dioph_context *ctx, dioph_options options)
{
    options.size = sizeof options;
    if (options.isa == DIOPH_ISA_AUTO)
        options.isa = dioph_best_isa();
    if (options.delta == 0)
        options.delta = 0.99;
    options.threads = dioph_max(options.threads, 1);
    ctx->options = options;
    ctx->arith.kernels = DIOPH_TABLE_FOR(options.isa, dioph_columns);
    ctx->arith.min_width = options.min_width;
    ctx->arith.memory_limit = options.memory_limit;
}

dioph_status dioph_context_set_options(dioph_context *ctx, const dioph_options *options)
{
    enum { FIRST_SIZE = offsetof(dioph_options, progress_data) + sizeof(void *) };
    if (!ctx)
        return DIOPH_ERR_ARGUMENT;
    dioph_options copy = {0};
    ctx->message[0] = '\0';
    DIOPH_TRY(dioph_read_sized(ctx, &copy, sizeof copy, FIRST_SIZE, options, "dioph_options"));
    DIOPH_TRY(check(ctx, &copy));
    dioph_adopt_options(ctx, copy);
    return DIOPH_OK;
}
