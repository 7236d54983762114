#include "solver/modular/scratch.h"

static void init_scratch(void *memory)
{
    dioph_residue_scratch *scratch = memory;
    for (size_t level = 0; level < DIOPH_CRT_LEVELS; level++)
        mpz_init(scratch->partial[level]);
}

static void release_scratch(void *memory)
{
    dioph_residue_scratch *scratch = memory;
    dioph_buffer_free(&scratch->matrix);
    dioph_buffer_free(&scratch->order);
    dioph_buffer_free(&scratch->powers);
    dioph_buffer_free(&scratch->residues);
    dioph_buffer_free(&scratch->terms);
    dioph_buffer_free(&scratch->tile);
    for (size_t level = 0; level < DIOPH_CRT_LEVELS; level++)
        mpz_clear(scratch->partial[level]);
}

dioph_residue_scratch *dioph_residue_scratch_of(dioph_context *ctx)
{
    static const dioph_workspace_type type = {sizeof(dioph_residue_scratch), init_scratch,
                                              release_scratch};
    return dioph_workspace(ctx, &type);
}

dioph_status dioph_reserve_matrix(const dioph_context *ctx, dioph_buffer *buffer, size_t count,
                                  size_t length, size_t size)
{
    size_t items;
    DIOPH_TRY(dioph_check_memory(&ctx->arith, count, length, size));
    if (__builtin_mul_overflow(count, length, &items) || !dioph_buffer_reserve(buffer, items, size))
        return DIOPH_ERR_MEMORY;
    return DIOPH_OK;
}

dioph_status dioph_share_tasks(dioph_context *ctx, size_t count, double work, dioph_task_fn task,
                               void *data)
{
    if (work > 1e6)
        return dioph_parallel_for(ctx, count, task, data);
    for (size_t index = 0; index < count; index++)
        DIOPH_TRY(task(ctx, 0, index, data));
    return DIOPH_OK;
}
