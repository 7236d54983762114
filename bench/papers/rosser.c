/* Tables 1 and 2 of the generalized Rosser paper, from the counters of the three methods. */
#include "bench/papers/papers.h"

#include <inttypes.h>
#include <stdio.h>

static const struct {
    uint64_t m, n, table_1, table_2; /* the last two are the paper's f_L */
} shapes[] = {{4, 5, 168, 85},           {10, 15, 4392, 1973},      {16, 21, 19380, 8233},
              {30, 37, 156861, 69504},   {33, 42, 223968, 98792},   {45, 50, 488972, 238224},
              {60, 75, 1462020, 715887}, {70, 85, 2229873, 1129059}};

static bool same_answer(const runner *first, const runner *second)
{
    for (dioph_part part = DIOPH_PART_PARTICULAR; part <= DIOPH_PART_KERNEL; part++)
        if (!dioph_matrix_equal(dioph_result_part(first->result, part),
                                dioph_result_part(second->result, part)))
            return false;
    return true;
}

void print_rosser_tables(void)
{
    static const dioph_method methods[] = {DIOPH_METHOD_MGRA, DIOPH_METHOD_GRA,
                                           DIOPH_METHOD_LDSSBR};
    puts("| m x n | steps | f_L1 | paper's f_L1 | f_G1 | f_L2 | paper's f_L2 | f_mG2 |\n"
         "| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
    for (size_t k = 0; k < COUNT_OF(shapes); k++) {
        const uint64_t m = shapes[k].m, n = shapes[k].n;
        uint64_t state = k, products[COUNT_OF(methods)];
        const problem p = planted_problem(&state, m, n, -100, 100);
        runner runners[COUNT_OF(methods)];
        for (size_t i = 0; i < COUNT_OF(methods); i++) {
            runners[i] = runner_new(methods[i], 0, 0);
            if (!run(&runners[i], p) || !same_answer(&runners[0], &runners[i]))
                fail("theorem 2.1.1", "the answers differ");
            products[i] = dioph_context_counter(runners[i].ctx, DIOPH_COUNTER_MULTIPLICATIONS);
        }
        check_answer(&runners[0], p);
        /* Each table leaves out the products that its two methods have in common. */
        const uint64_t steps = dioph_context_counter(runners[0].ctx, DIOPH_COUNTER_ROSSER_STEPS),
                       common_1 = products[2] - (m - 1) * steps, common_2 = (n + 1) * steps;
        printf("| %" PRIu64 " x %" PRIu64, m, n);
        const uint64_t cells[] = {steps,
                                  products[2] - common_1,
                                  shapes[k].table_1,
                                  products[1] - common_1,
                                  products[2] - common_2,
                                  shapes[k].table_2,
                                  products[0] - common_2};
        for (size_t i = 0; i < COUNT_OF(cells); i++)
            printf(" | %" PRIu64, cells[i]);
        puts(" |");
        for (size_t i = 0; i < COUNT_OF(methods); i++)
            runner_free(runners[i]);
        problem_free(p);
    }
}
