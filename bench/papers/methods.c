/* Time and answer size of every method, on the same dense systems. */
#include "bench/papers/papers.h"

#include <stdio.h>

enum { MOST_SYSTEMS = 1000 };
static const double TIME_LIMIT = 0.5, TIME_PER_CELL = 0.05;

static const struct {
    size_t m, n;
    int64_t range;
} shapes[] = {{1, 20, 100000000}, {4, 8, 100}, {8, 16, 100}, {16, 32, 100}, {32, 64, 100}};

static size_t widest_entry(const runner *r)
{
    const size_t x = dioph_matrix_max_bits(dioph_result_part(r->result, DIOPH_PART_PARTICULAR)),
                 basis = dioph_matrix_max_bits(dioph_result_part(r->result, DIOPH_PART_KERNEL));
    return x > basis ? x : basis;
}

static void print_cell(runner *r, size_t m, size_t n, int64_t range)
{
    uint64_t state = m;
    double seconds = 0;
    size_t bits = 0, count = 0;
    bool finished = true;
    for (; finished && count < MOST_SYSTEMS && seconds < TIME_PER_CELL; count++) {
        const problem p = planted_problem(&state, m, n, -range, range);
        finished = run(r, p);
        if (finished && count == 0) { /* the one system that every method reaches */
            check_answer(r, p);
            bits = widest_entry(r);
        }
        seconds += r->seconds;
        problem_free(p);
    }
    const double micro = 1e6 * seconds / (double)count;
    if (!finished)
        printf(" over %g s |", TIME_LIMIT);
    else if (micro < 1000)
        printf(" %.3g us, %zu |", micro, bits);
    else
        printf(" %.3g ms, %zu |", micro / 1000, bits);
}

static void print_row(const char *name, dioph_method method, uint32_t flags)
{
    const bool one_equation = method == DIOPH_METHOD_SMARANDACHE_DIVISION ||
                              method == DIOPH_METHOD_SMARANDACHE_CONGRUENCE;
    runner r = runner_new(method, flags, TIME_LIMIT);
    printf("| %s |", name);
    for (size_t k = 0; k < COUNT_OF(shapes); k++)
        if (one_equation && shapes[k].m > 1)
            printf(" |");
        else
            print_cell(&r, shapes[k].m, shapes[k].n, shapes[k].range);
    puts("");
    runner_free(r);
}

void print_methods_table(void)
{
    printf("| time, bits |");
    for (size_t k = 0; k < COUNT_OF(shapes); k++)
        printf(" %zu x %zu |", shapes[k].m, shapes[k].n);
    printf("\n| --- |");
    for (size_t k = 0; k < COUNT_OF(shapes); k++)
        printf(" --- |");
    puts("");
    for (dioph_method method = DIOPH_METHOD_AUTO; dioph_method_name(method); method++) {
        print_row(dioph_method_name(method), method, 0);
        if (method == DIOPH_METHOD_AUTO)
            print_row("auto, reduced", method, DIOPH_REDUCE);
        if (method == DIOPH_METHOD_BRADLEY)
            print_row("bradley, classical", method, DIOPH_BRADLEY_CLASSICAL);
    }
}
