/* Small models against exhaustive search. */
#include "tests/models/harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { N = 5, ROWS = 4, LOW = -1, HIGH = 2 };

/* In tenths. Row 0 is the objective, to maximise; rows up to `equalities` are equalities, and the
 * others upper bounds. */
typedef struct small_model {
    int64_t a[ROWS][N], b[ROWS];
    int equalities;
} small_model;

static int64_t activity(const small_model *model, int row, const int64_t *x)
{
    int64_t sum = 0;
    for (int j = 0; j < N; j++)
        sum += model->a[row][j] * x[j];
    return sum;
}

static bool is_feasible(const small_model *model, const int64_t *x)
{
    bool feasible = true;
    for (int j = 0; j < N; j++)
        feasible &= x[j] >= LOW && x[j] <= HIGH;
    for (int i = 1; i < ROWS; i++)
        feasible &= i <= model->equalities ? activity(model, i, x) == model->b[i]
                                           : activity(model, i, x) <= model->b[i];
    return feasible;
}

static bool find_optimum(int64_t *best, const small_model *model)
{
    *best = INT64_MIN;
    for (int code = 0; code < 1 << 2 * N; code++) {
        int64_t x[N];
        for (int j = 0; j < N; j++)
            x[j] = LOW + (code >> 2 * j & 3);
        if (is_feasible(model, x) && activity(model, 0, x) > *best)
            *best = activity(model, 0, x);
    }
    return *best != INT64_MIN;
}

static small_model random_model(uint64_t *state)
{
    small_model model = {.equalities = (int)random_between(state, 0, ROWS - 1)};
    int64_t x[N];
    for (int j = 0; j < N; j++)
        x[j] = random_between(state, LOW, HIGH);
    for (int i = 0; i < ROWS; i++) {
        for (int j = 0; j < N; j++)
            model.a[i][j] = random_next(state) % 3 ? random_between(state, -12, 12) : 0;
        model.b[i] = activity(&model, i, x) + (random_next(state) % 5 == 0);
    }
    return model;
}

static char *model_text(const small_model *model)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    for (int i = 0; i < ROWS; i++) {
        fputs(i == 0 ? "Maximize\n" : i == 1 ? "\nSubject To\n" : "", out);
        for (int j = 0; j < N; j++)
            fprintf(out, " %+.1f x%d", (double)model->a[i][j] / 10, j);
        if (i)
            fprintf(out, " %s %.1f\n",
                    i <= model->equalities ? "=" : "<=", (double)model->b[i] / 10);
    }
    fputs("Bounds\n", out);
    for (int j = 0; j < N; j++)
        fprintf(out, " %d <= x%d <= %d\n", LOW, j, HIGH);
    fputs("Generals\n x0 x1 x2 x3 x4\nEnd\n", out);
    fclose(out);
    return text;
}

static void check_mapped(const small_model *model, const char *text, int64_t best)
{
    int64_t x[N];
    for (int j = 0; j < N; j++) {
        char *end;
        CHECK(text[0] == 'x' && text[1] == '0' + j);
        x[j] = strtol(text + 2, &end, 10);
        text = end + 1;
    }
    CHECK(is_feasible(model, x) && activity(model, 0, x) == best);
}

void test_random_models(void)
{
    uint64_t state = 11;
    size_t feasible_count = 0, count = scaled(150) + 30;
    for (size_t round = 0; round < count; round++) {
        small_model model = random_model(&state);
        char *text = model_text(&model);
        const char *name = round % 2 ? "out.mps" : "out.lp";
        model_report report;
        int64_t best;
        double optimum = 0;
        bool feasible = find_optimum(&best, &model);
        CHECK(reformulate_text(&report, text, name) == READ_OK);
        CHECK(feasible == (!report.infeasible && solve_file(&optimum, name)));
        if (feasible) {
            CHECK(fabs((round % 2 ? -10 : 10) * optimum - (double)best) < 1e-6);
            check_mapped(&model, map_back("out.sol", false), best);
            check_mapped(&model, map_back("out.txt", false), best);
        }
        feasible_count += feasible;
        free(text);
    }
    CHECK(feasible_count > count / 2 && feasible_count < count);
}
