/* Minimises cost . x subject to A x = b and 0 <= x <= 9, fixing one unknown at each level. A branch
 * is cut as soon as its equations have no integer solution, or its cost reaches the best so far. */
#include <dioph/dioph.h>

#include <stdio.h>
#include <string.h>

enum { M = 2, N = 6, UPPER = 9 };

static const int64_t a[M * N] = {7, 11, 13, 6, 18, 30, 5, 3, 8, 14, 4, 10};
static const int64_t b[M] = {328, 179};
static const int cost[N] = {4, 5, 7, 3, 8, 12};

typedef struct tree {
    dioph_context *ctx;
    dioph_incremental *system;
    int x[N], best[N], best_cost;
} tree;

static dioph_status branch(tree *t, int level, int spent)
{
    if (!dioph_incremental_solvable(t->system))
        return DIOPH_OK;
    if (level == N) {
        t->best_cost = spent;
        memcpy(t->best, t->x, sizeof t->x);
        return DIOPH_OK;
    }
    dioph_status status = DIOPH_OK;
    for (int value = 0; value <= UPPER && spent < t->best_cost && status == DIOPH_OK; value++) {
        t->x[level] = value;
        status = dioph_incremental_push(t->ctx, t->system);
        if (status == DIOPH_OK)
            status = dioph_incremental_fix_i64(t->ctx, t->system, (size_t)level, value);
        if (status == DIOPH_OK)
            status = branch(t, level + 1, spent);
        if (status == DIOPH_OK)
            status = dioph_incremental_pop(t->ctx, t->system);
        spent += cost[level];
    }
    return status;
}

int main(void)
{
    enum { NO_SOLUTION = 1000 };
    tree t = {
        .ctx = dioph_context_new(), .system = dioph_incremental_new(), .best_cost = NO_SOLUTION};
    dioph_matrix *no_equations = dioph_matrix_new(0, N);
    dioph_status status = dioph_incremental_load(t.ctx, t.system, no_equations, NULL);
    for (size_t i = 0; i < M && status == DIOPH_OK; i++)
        status = dioph_incremental_add_equation_i64(t.ctx, t.system, a + i * N, b[i]);
    if (status == DIOPH_OK)
        status = branch(&t, 0, 0);

    if (status != DIOPH_OK) {
        fprintf(stderr, "%s\n", dioph_context_message(t.ctx));
    } else if (t.best_cost == NO_SOLUTION) {
        puts("no solution");
    } else {
        printf("least cost %d at x =", t.best_cost);
        for (int j = 0; j < N; j++)
            printf(" %d%s", t.best[j], j == N - 1 ? "\n" : "");
    }
    dioph_matrix_free(no_equations);
    dioph_incremental_free(t.system);
    dioph_context_free(t.ctx);
    return status != DIOPH_OK;
}
