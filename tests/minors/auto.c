/* What `auto` makes of the modular engine. */
#include "tests/minors/suite.h"

/* `auto` takes the route in words or leaves it whatever the least width, and so keeps its digits.
 */
static void test_least_width(void)
{
    dioph_context *narrow = context_with((dioph_options){0});
    dioph_context *wide = context_with((dioph_options){.min_width = DIOPH_WIDTH_GMP});
    dioph_result *first = dioph_result_new(), *second = dioph_result_new();
    size_t by_modular = 0;
    uint64_t state = 2;
    for (size_t k = 0; k < 60; k++) {
        describe("auto, system %zu", k);
        dioph_matrix *a = random_matrix(&state, 8, 16, 7), *b = planted_rhs(&state, a, 1 + k / 6);
        CHECK_OK(dioph_solve(narrow, first, a, b));
        CHECK_OK(dioph_solve(wide, second, a, b));
        check_solution(first, a, b);
        CHECK(dioph_result_width(first) == DIOPH_WIDTH_64);
        CHECK(dioph_result_width(second) == DIOPH_WIDTH_GMP);
        CHECK(dioph_matrix_equal(dioph_result_part(first, DIOPH_PART_KERNEL),
                                 dioph_result_part(second, DIOPH_PART_KERNEL)));
        by_modular += dioph_result_method(first) == DIOPH_METHOD_MODULAR;
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
    CHECK(by_modular > 0 && by_modular < 60);
    dioph_result_free(first);
    dioph_result_free(second);
    dioph_context_free(narrow);
    dioph_context_free(wide);
}

/* A long entry in a pivot column would lengthen every vector. */
static void test_long_columns(void)
{
    dioph_context *ctx = context_with((dioph_options){0});
    dioph_result *result = dioph_result_new();
    mpz_t entry;
    mpz_init(entry);
    for (uint64_t seed = 0; seed < 24; seed++) {
        uint64_t state = seed;
        const size_t m = 2 + seed % 5, n = 2 * m + 6, count = 1 + seed % 2;
        describe("long columns, seed %lu", seed);
        dioph_matrix *a = random_matrix(&state, m, n, 7);
        for (size_t k = 0; k < count; k++) {
            random_mpz(entry, &state, 600);
            CHECK_OK(dioph_matrix_set_mpz(a, k, (seed + 3 * k) % n, entry));
        }
        dioph_matrix *b = seed % 3 ? planted_rhs(&state, a, 3) : random_matrix(&state, 1, m, 7);
        CHECK_OK(dioph_solve(ctx, result, a, b));
        check_solution(result, a, b);
        const dioph_matrix *kernel = dioph_result_part(result, DIOPH_PART_KERNEL);
        size_t long_vectors = 0;
        for (size_t i = 0; i < dioph_matrix_rows(kernel); i++)
            long_vectors += dioph_store_vector_bits(&kernel->store, i) > 300;
        CHECK(long_vectors <= count);
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
    mpz_clear(entry);
    dioph_result_free(result);
    dioph_context_free(ctx);
}

void test_auto(void)
{
    test_least_width();
    test_long_columns();
}
