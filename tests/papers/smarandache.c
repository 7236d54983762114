/* The worked examples of Smarandache's paper. */
#include "tests/papers/papers.h"

#include <string.h>

/* Whether the rows of `expected` are those of `kernel`, in some order. */
static bool same_rows(const dioph_matrix *kernel, const dioph_matrix *expected)
{
    const size_t count = dioph_matrix_rows(expected),
                 bytes = dioph_matrix_cols(expected) * sizeof(int64_t);
    size_t matches = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < dioph_matrix_rows(kernel); k++)
            matches +=
                !memcmp(dioph_matrix_row_i64(expected, i), dioph_matrix_row_i64(kernel, k), bytes);
    return matches == count;
}

/* Where the paper leaves a choice, its examples follow no one rule. */
typedef enum agreement { SAME_SOLUTIONS, SAME_PARTICULAR, SAME_DIGITS } agreement;

/* Frees the matrices. */
static void check_printed(dioph_method method, agreement agreed, dioph_matrix *a, dioph_matrix *b,
                          dioph_matrix *particular, dioph_matrix *kernel)
{
    describe("the example of %s", dioph_method_name(method));
    dioph_result *result = solved_by(method, a, b);
    const dioph_matrix *basis = dioph_result_part(result, DIOPH_PART_KERNEL);
    CHECK(!answer_fault(particular, kernel, dioph_result_rank(result), a, b));
    CHECK(agreed < SAME_PARTICULAR ||
          dioph_matrix_equal(dioph_result_part(result, DIOPH_PART_PARTICULAR), particular));
    CHECK(agreed < SAME_DIGITS ? same_lattice(basis, kernel) : same_rows(basis, kernel));
    dioph_result_free(result);
    dioph_matrix_free(a);
    dioph_matrix_free(b);
    dioph_matrix_free(particular);
    dioph_matrix_free(kernel);
}

/* The printed answers of examples 2 and 4 are wrong; tests/cases has their systems. */
static void test_examples(void)
{
    check_printed(DIOPH_METHOD_SMARANDACHE_DIVISION, SAME_DIGITS, MATRIX(1, 4, 6, -12, -8, 22),
                  MATRIX(1, 1, 14), MATRIX(1, 4, 5, 0, 2, 0),
                  MATRIX(3, 4, 2, 1, 0, 0, -5, 0, -1, 1, 4, 0, 3, 0));
    check_printed(DIOPH_METHOD_SMARANDACHE_CONGRUENCE, SAME_DIGITS, MATRIX(1, 3, 17, -7, 10),
                  MATRIX(1, 1, -12), MATRIX(1, 3, 12, -72, -72),
                  MATRIX(2, 3, 3, -17, -17, -7, 43, 42));
    check_printed(DIOPH_METHOD_SMARANDACHE_1, SAME_PARTICULAR,
                  MATRIX(2, 4, 5, -7, -2, 6, -4, 6, -3, 11), MATRIX(1, 2, 6, 0),
                  MATRIX(1, 4, 2, 0, 23, 7), MATRIX(2, 4, 3, 1, 31, 9, 4, 0, 79, 23));
    check_printed(DIOPH_METHOD_SMARANDACHE_3, SAME_SOLUTIONS,
                  MATRIX(3, 5, 3, 4, 0, 22, -8, 6, 0, 0, 46, -12, 0, 4, 3, -1, 9),
                  MATRIX(1, 3, 25, 2, 26), MATRIX(1, 5, 27, 4, 8, -4, -2),
                  MATRIX(2, 5, -40, 3, -11, 6, 3, -92, 3, 0, 12, 0));
    check_printed(DIOPH_METHOD_SMARANDACHE_5, SAME_DIGITS,
                  MATRIX(2, 5, 3, 0, 6, 2, 0, 0, 4, -2, 0, -7), MATRIX(1, 2, 0, -1),
                  MATRIX(1, 5, 2, 1, -1, 0, 1),
                  MATRIX(3, 5, -6, -2, 3, 0, -2, -4, 1, 2, 0, 0, -2, 0, 0, 3, 0));
}

static void test_one_equation_only(void)
{
    dioph_matrix *a = MATRIX(2, 3, 2, 3, 5, 7, 11, 13);
    dioph_result *result = dioph_result_new();
    for (dioph_method method = DIOPH_METHOD_SMARANDACHE_DIVISION;
         method <= DIOPH_METHOD_SMARANDACHE_CONGRUENCE; method++) {
        dioph_context *ctx = context_with((dioph_options){.method = method});
        CHECK_STATUS(dioph_kernel(ctx, result, a), DIOPH_ERR_UNSUPPORTED);
        CHECK(strstr(dioph_context_message(ctx), "one equation"));
        dioph_context_free(ctx);
    }
    dioph_result_free(result);
    dioph_matrix_free(a);
}

void test_smarandache(void)
{
    test_examples();
    test_one_equation_only();
}
