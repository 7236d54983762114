/* Solves 1,000 systems on two threads: for which t has this one integer solutions?
 *     3 x + 6 y + (t mod 3) z = 1
 *       x + 3 y +         5 z = t        */
#include <dioph/dioph.h>

#include <stdio.h>

enum { COUNT = 1000, M = 2, N = 3 };

int main(void)
{
    static int64_t a[COUNT][M][N], b[COUNT][M];
    static dioph_result *results[COUNT];
    for (int t = 0; t < COUNT; t++) {
        const int64_t rows[M][N] = {{3, 6, t % 3}, {1, 3, 5}};
        for (int k = 0; k < M * N; k++)
            a[t][k / N][k % N] = rows[k / N][k % N];
        b[t][0] = 1;
        b[t][1] = t;
        results[t] = dioph_result_new();
    }

    /* A null context or result is reported by the calls that take it. */
    dioph_context *ctx = dioph_context_new();
    dioph_options options = DIOPH_OPTIONS_INIT;
    options.threads = 2;
    dioph_status status = dioph_context_set_options(ctx, &options);
    if (status == DIOPH_OK)
        status = dioph_solve_batch_i64(ctx, results, COUNT, M, N, (const int64_t *)a,
                                       (const int64_t *)b);

    int solvable = 0;
    for (int t = 0; t < COUNT; t++) {
        solvable += dioph_result_solvable(results[t]);
        dioph_result_free(results[t]);
    }
    if (status == DIOPH_OK)
        printf("%d of %d systems have solutions\n", solvable, COUNT);
    else
        fprintf(stderr, "%s\n", dioph_context_message(ctx));
    dioph_context_free(ctx);
    return status != DIOPH_OK;
}
