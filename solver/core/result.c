#include "solver/core/result.h"

#include <string.h>

dioph_result *dioph_result_new(void)
{
    return dioph_alloc_zero(1, sizeof(dioph_result));
}

void dioph_result_free(dioph_result *result)
{
    for (size_t part = 0; result && part < DIOPH_PART_COUNT; part++)
        dioph_matrix_release(&result->parts[part]);
    dioph_free(result);
}

dioph_status dioph_result_status(const dioph_result *result)
{
    return result ? result->status : DIOPH_ERR_ARGUMENT;
}

const char *dioph_result_message(const dioph_result *result)
{
    if (!result)
        return "the result is null";
    return result->status == DIOPH_OK || result->message[0] ? result->message
                                                            : dioph_status_text(result->status);
}

bool dioph_result_solvable(const dioph_result *result)
{
    return result && result->solvable;
}

size_t dioph_result_rank(const dioph_result *result)
{
    return result ? result->rank : 0;
}

dioph_method dioph_result_method(const dioph_result *result)
{
    return result ? result->method : DIOPH_METHOD_AUTO;
}

dioph_width dioph_result_width(const dioph_result *result)
{
    return result ? result->width : DIOPH_WIDTH_64;
}

const dioph_matrix *dioph_result_part(const dioph_result *result, dioph_part part)
{
    if (!result || (unsigned)part >= DIOPH_PART_COUNT || !(result->present >> part & 1))
        return NULL;
    return &result->parts[part];
}

void dioph_result_clear(dioph_result *result, dioph_status status)
{
    result->status = status;
    result->solvable = false;
    result->rank = 0;
    result->present = 0;
    result->message[0] = '\0';
}

dioph_status dioph_result_enter(dioph_context *ctx, dioph_result *result, const dioph_matrix *a,
                                const dioph_matrix *b)
{
    const dioph_status status = dioph_enter(ctx);
    if (!result)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "the result is null");
    dioph_result_clear(result, DIOPH_OK);
    result->method = ctx->options.method;
    if (dioph_result_owns(result, a) || dioph_result_owns(result, b))
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT,
                          "an input is a part of the result being written");
    return status;
}

dioph_status dioph_result_leave(dioph_context *ctx, dioph_result *result, dioph_status status)
{
    if (result && status != DIOPH_OK) {
        dioph_result_clear(result, status);
        memcpy(result->message, ctx->message, sizeof result->message);
    } else if (result) {
        for (unsigned parts = result->present; parts; parts &= parts - 1)
            dioph_note_width(&ctx->arith, result->parts[__builtin_ctz(parts)].store.width);
        result->width = ctx->arith.widest;
    }
    return dioph_leave(ctx, status);
}

dioph_status dioph_run_dense(dioph_context *ctx, dioph_result *result, const dioph_matrix *a,
                             dioph_dense_job job)
{
    if (!ctx)
        return DIOPH_ERR_ARGUMENT;
    dioph_store scratch = {0};
    const dioph_store *rows = NULL;
    dioph_status status = dioph_result_enter(ctx, result, a, NULL);
    if (status == DIOPH_OK)
        status = a ? dioph_matrix_dense(&ctx->arith, &rows, &scratch, a)
                   : dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "the matrix is null");
    if (status == DIOPH_OK)
        status = job(ctx, result, rows);
    dioph_store_free(&scratch);
    return dioph_result_leave(ctx, result, status);
}
