/* Theorem 2.1.1 and the multiplication counts of the generalized Rosser paper. */
#include "tests/papers/papers.h"

static void test_identical_digits(void)
{
    for (uint64_t seed = 0; seed < scaled(150); seed++) {
        describe("theorem 2.1.1, seed %llu", (unsigned long long)seed);
        uint64_t state = seed, steps, other_steps;
        dioph_matrix *a, *b;
        random_system(&a, &b, &state, 6, 9, seed % 8 == 0 ? 70 : 1 + seed % 8);
        dioph_result *mgra = solved_counting((dioph_options){.method = DIOPH_METHOD_MGRA}, a, b,
                                             DIOPH_COUNTER_ROSSER_STEPS, &steps);
        for (dioph_method method = DIOPH_METHOD_GRA; method <= DIOPH_METHOD_LDSSBR; method++) {
            dioph_result *other = solved_counting((dioph_options){.method = method}, a, b,
                                                  DIOPH_COUNTER_ROSSER_STEPS, &other_steps);
            CHECK(same_digits(mgra, other) && steps == other_steps);
            dioph_result_free(other);
        }
        dioph_result_free(mgra);
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
}

static uint64_t count_of(dioph_method method, dioph_counter counter, const dioph_matrix *a)
{
    dioph_context *ctx = context_with((dioph_options){.method = method});
    dioph_result *result = dioph_result_new();
    CHECK_OK(dioph_kernel(ctx, result, a));
    CHECK(dioph_result_rank(result) == dioph_matrix_rows(a));
    const uint64_t count = dioph_context_counter(ctx, counter);
    dioph_result_free(result);
    dioph_context_free(ctx);
    return count;
}

/* The columns f_G and f_mG of tables 1 and 2 hold for any matrix of full rank. */
static void test_closed_forms(void)
{
    static const struct {
        uint64_t m, n, gra, mgra;
    } tables[] = {{4, 5, 360, 90},
                  {10, 15, 19500, 1725},
                  {16, 21, 73248, 4872},
                  {30, 37, 671180, 26085},
                  {33, 42, 1100022, 37422},
                  {45, 50, 2208750, 65250},
                  {60, 75, 10875000, 209250},
                  {70, 85, 17909500, 306425}};
    for (size_t k = 0; k < COUNT_OF(tables); k++) {
        const uint64_t m = tables[k].m, n = tables[k].n;
        describe("tables 1 and 2, shape %zu", k);
        uint64_t state = k;
        dioph_matrix *a = dioph_matrix_new(m, n);
        for (size_t i = 0; i < m; i++) {
            CHECK_OK(dioph_matrix_set_i64(a, i, i, random_between(&state, 1, 3)));
            const int64_t later = random_between(&state, (int64_t)i + 1, (int64_t)n - 1);
            CHECK_OK(dioph_matrix_set_i64(a, i, (size_t)later, random_between(&state, -3, 3)));
        }
        const uint64_t steps = count_of(DIOPH_METHOD_MGRA, DIOPH_COUNTER_ROSSER_STEPS, a),
                       mgra = count_of(DIOPH_METHOD_MGRA, DIOPH_COUNTER_MULTIPLICATIONS, a),
                       gra = count_of(DIOPH_METHOD_GRA, DIOPH_COUNTER_MULTIPLICATIONS, a),
                       ldssbr = count_of(DIOPH_METHOD_LDSSBR, DIOPH_COUNTER_MULTIPLICATIONS, a);
        CHECK(mgra == (n + 1) * steps + tables[k].mgra);
        CHECK(gra == ldssbr - (m - 1) * steps + tables[k].gra);
        dioph_matrix_free(a);
    }
}

void test_rosser(void)
{
    test_identical_digits();
    test_closed_forms();
}
