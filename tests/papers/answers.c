#include "tests/papers/papers.h"

dioph_result *solved_counting(dioph_options options, const dioph_matrix *a, const dioph_matrix *b,
                              dioph_counter counter, uint64_t *count)
{
    dioph_context *ctx = context_with(options);
    dioph_result *result = dioph_result_new();
    CHECK_OK(dioph_solve(ctx, result, a, b));
    check_solution(result, a, b);
    if (count)
        *count = dioph_context_counter(ctx, counter);
    dioph_context_free(ctx);
    return result;
}

dioph_result *solved_by(dioph_method method, const dioph_matrix *a, const dioph_matrix *b)
{
    return solved_counting((dioph_options){.method = method}, a, b, DIOPH_COUNTER_WIDENINGS, NULL);
}

bool same_digits(const dioph_result *first, const dioph_result *second)
{
    if (!dioph_result_solvable(first) || !dioph_result_solvable(second))
        return dioph_result_solvable(first) == dioph_result_solvable(second);
    for (dioph_part part = DIOPH_PART_PARTICULAR; part <= DIOPH_PART_KERNEL; part++)
        if (!dioph_matrix_equal(dioph_result_part(first, part), dioph_result_part(second, part)))
            return false;
    return true;
}

size_t count_nonzeros(const dioph_matrix *matrix)
{
    size_t count = 0;
    for (size_t i = 0; i < dioph_matrix_rows(matrix); i++)
        for (size_t j = dioph_matrix_next_nonzero(matrix, i, 0); j < dioph_matrix_cols(matrix);
             j = dioph_matrix_next_nonzero(matrix, i, j + 1))
            count++;
    return count;
}
