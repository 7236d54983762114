/* The public entry points for A x = b. */
#include <dioph/solve.h>

#include "solver/solve/dispatch.h"

/* Copies of inputs that do not come as the engines take them. */
typedef struct inputs {
    dioph_matrix a;
    dioph_store b;
} inputs;

static void release_inputs(void *memory)
{
    dioph_matrix_release(&((inputs *)memory)->a);
    dioph_store_free(&((inputs *)memory)->b);
}

static const dioph_workspace_type inputs_type = {sizeof(inputs), NULL, release_inputs};

static dioph_status solve_matrices(dioph_context *ctx, dioph_result *result, const dioph_matrix *a,
                                   const dioph_matrix *b)
{
    if (!a)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "A is null");
    inputs *held = dioph_workspace(ctx, &inputs_type);
    if (!held)
        return DIOPH_ERR_MEMORY;
    const dioph_store *rhs;
    DIOPH_TRY(dioph_matrix_vector(ctx, &rhs, &held->b, b, dioph_matrix_rows(a), "b"));
    return dioph_dispatch(ctx, result, a, rhs);
}

static dioph_status solve_arrays(dioph_context *ctx, dioph_result *result, size_t m, size_t n,
                                 const int64_t *a, const int64_t *b)
{
    if (!a && m > 0 && n > 0)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "A is null");
    inputs *held = dioph_workspace(ctx, &inputs_type);
    if (!held)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_store_import_i64(&held->a.store, m, n, a));
    DIOPH_TRY(b ? dioph_store_import_i64(&held->b, 1, m, b)
                : dioph_store_reset(&held->b, 1, m, DIOPH_WIDTH_64));
    return dioph_dispatch(ctx, result, &held->a, &held->b);
}

dioph_status dioph_solve(dioph_context *ctx, dioph_result *result, const dioph_matrix *a,
                         const dioph_matrix *b)
{
    if (!ctx)
        return DIOPH_ERR_ARGUMENT;
    dioph_status status = dioph_result_enter(ctx, result, a, b);
    if (status == DIOPH_OK)
        status = solve_matrices(ctx, result, a, b);
    return dioph_result_leave(ctx, result, status);
}

dioph_status dioph_solve_i64(dioph_context *ctx, dioph_result *result, size_t m, size_t n,
                             const int64_t *a, const int64_t *b)
{
    if (!ctx)
        return DIOPH_ERR_ARGUMENT;
    dioph_status status = dioph_result_enter(ctx, result, NULL, NULL);
    if (status == DIOPH_OK)
        status = solve_arrays(ctx, result, m, n, a, b);
    return dioph_result_leave(ctx, result, status);
}

dioph_status dioph_kernel(dioph_context *ctx, dioph_result *result, const dioph_matrix *a)
{
    DIOPH_TRY(dioph_solve(ctx, result, a, NULL));
    result->present &= 1U << DIOPH_PART_KERNEL;
    return DIOPH_OK;
}
