/* Esmaeili's table: mean bits per entry of the solution and of the basis, for one equation. */
#include "bench/papers/papers.h"

#include <stdio.h>

enum { EQUATIONS = 1000, LARGEST = 100000000, SIZES = 4 };

static void print_cell(runner *r, size_t n)
{
    uint64_t state = n;
    double bits[2] = {0}, seconds = 0;
    for (size_t solved = 0; solved < EQUATIONS;) {
        const problem p = planted_problem(&state, 1, n, 1, LARGEST);
        require(dioph_matrix_set_i64(p.b, 0, 0, draw(&state, 1, LARGEST)));
        if (!run(r, p))
            fail("one equation", dioph_context_message(r->ctx));
        check_answer(r, p);
        problem_free(p);
        if (!dioph_result_solvable(r->result))
            continue;
        for (dioph_part part = DIOPH_PART_PARTICULAR; part <= DIOPH_PART_KERNEL; part++) {
            const matrix_size size = size_of_part(r, part);
            bits[part] += (double)size.bits / (double)size.entries / EQUATIONS;
        }
        seconds += r->seconds / EQUATIONS;
        solved++;
    }
    printf(" %.2f / %.2f, %.1f us |", bits[0], bits[1], seconds * 1e6);
}

void print_esmaeili_table(void)
{
    static const struct {
        const char *name;
        dioph_method method;
        uint32_t flags;
    } rows[] = {{"esmaeili", DIOPH_METHOD_ESMAEILI, 0},
                {"mgra", DIOPH_METHOD_MGRA, 0},
                {"--reduce", DIOPH_METHOD_AUTO, DIOPH_REDUCE}};
    puts("| solution / basis bits, time | n = 5 | n = 10 | n = 15 | n = 20 |\n"
         "| --- | --- | --- | --- | --- |\n"
         "| paper, his method | 4.83 / 6.60 | 2.63 / 3.61 | 1.63 / 2.61 | 1.60 / 2.25 |\n"
         "| paper, Rosser's | 6.29 / 10.11 | 5.39 / 9.29 | 4.14 / 8.29 | 4.40 / 9.45 |");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        runner r = runner_new(rows[i].method, rows[i].flags, 0);
        printf("| `%s` |", rows[i].name);
        for (size_t k = 1; k <= SIZES; k++)
            print_cell(&r, 5 * k);
        puts("");
        runner_free(r);
    }
}
