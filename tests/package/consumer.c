/* Solves 6x + 10y + 15z = 1 on two threads, which draws in the OpenMP runtime too. */
#include <dioph/dioph.h>

#include <stdio.h>

int main(void)
{
    const int64_t a[] = {6, 10, 15};
    const int64_t b[] = {1};
    int64_t x[3];
    dioph_options options = DIOPH_OPTIONS_INIT;
    options.threads = 2;
    dioph_context *ctx = dioph_context_new();
    dioph_result *result = dioph_result_new();
    bool ok =
        dioph_context_set_options(ctx, &options) == DIOPH_OK &&
        dioph_solve_i64(ctx, result, 1, 3, a, b) == DIOPH_OK &&
        dioph_matrix_export_i64(x, dioph_result_part(result, DIOPH_PART_PARTICULAR)) == DIOPH_OK;
    if (ok)
        printf("a.x = %lld, kernel of %zu\n", (long long)(a[0] * x[0] + a[1] * x[1] + a[2] * x[2]),
               dioph_matrix_rows(dioph_result_part(result, DIOPH_PART_KERNEL)));
    dioph_result_free(result);
    dioph_context_free(ctx);
    return ok ? 0 : 1;
}
