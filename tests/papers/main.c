/* What holds for all the papers' methods. */
#include "tests/papers/papers.h"

#include "solver/core/context.h"

static bool for_one_equation(dioph_method method)
{
    return method >= DIOPH_METHOD_SMARANDACHE_DIVISION;
}

/* One warm context answers right, and with the digits of bignums and of a forced overflow. */
static void test_any_shape_and_width(dioph_method method, uint32_t flags)
{
    static const size_t sizes[] = {1, 3, 7, 31, 63, 64, 130};
    dioph_context *ctx = context_with((dioph_options){.method = method, .flags = flags}),
                  *wide = context_with((dioph_options){
                      .method = method, .flags = flags, .min_width = DIOPH_WIDTH_GMP});
    dioph_result *result = dioph_result_new(), *again = dioph_result_new();
    for (uint64_t seed = 0; seed < scaled(140); seed++) {
        describe("%s, flags %u, seed %llu", dioph_method_name(method), flags,
                 (unsigned long long)seed);
        uint64_t state = seed;
        dioph_matrix *a, *b;
        const size_t bits = sizes[seed % COUNT_OF(sizes)], most = bits > 7 ? 3 : 6;
        random_system(&a, &b, &state, for_one_equation(method) ? 1 : most, most + 2, bits);
        CHECK_OK(dioph_solve(ctx, result, a, b));
        check_solution(result, a, b);
        CHECK_OK(dioph_solve(wide, again, a, b));
        CHECK(same_digits(result, again));
        ctx->arith.forced_overflow = (uint64_t)random_between(&state, 1, 20);
        CHECK_OK(dioph_solve(ctx, again, a, b));
        CHECK(same_digits(result, again));
        check_solution(again, a, b);
        ctx->arith.forced_overflow = 0;
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
    dioph_result_free(result);
    dioph_result_free(again);
    dioph_context_free(ctx);
    dioph_context_free(wide);
}

/* Euclid's algorithm with the wrong remainders takes N steps on N + 1 and N. */
static void test_neighbouring_coefficients(dioph_method method)
{
    const int64_t n = (int64_t)1 << 40;
    for (int signs = 0; signs < 4; signs++) {
        describe("%s on neighbours, signs %d", dioph_method_name(method), signs);
        dioph_matrix *a = MATRIX(1, 2, signs & 1 ? -n : n, signs & 2 ? -n - 1 : n + 1),
                     *b = MATRIX(1, 1, 5);
        uint64_t operations;
        dioph_result_free(solved_counting((dioph_options){.method = method, .time_limit = 60}, a, b,
                                          DIOPH_COUNTER_COLUMN_OPERATIONS, &operations));
        CHECK(operations < 200);
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
}

/* No method could finish this input, so each must notice the clock from inside its work. */
static void test_time_limit(dioph_method method)
{
    describe("%s under a time limit", dioph_method_name(method));
    uint64_t state = 5;
    dioph_matrix *a = random_matrix(&state, for_one_equation(method) ? 1 : 12, 40, 20000);
    dioph_context *ctx = context_with((dioph_options){.method = method, .time_limit = 0.002});
    dioph_result *result = dioph_result_new();
    CHECK_STATUS(dioph_kernel(ctx, result, a), DIOPH_ERR_TIME_LIMIT);
    dioph_result_free(result);
    dioph_context_free(ctx);
    dioph_matrix_free(a);
}

/* GRA stands for LDSSBR and MGRA too, which are equal by theorem. */
static void test_methods_differ(void)
{
    describe("no two methods agree in their digits");
    uint64_t state = 11;
    dioph_matrix *a = random_matrix(&state, 3, 7, 12), *b = planted_rhs(&state, a, 4);
    dioph_result *results[DIOPH_METHOD_SMARANDACHE_5 + 1];
    size_t count = 0;
    for (dioph_method method = DIOPH_METHOD_LDSSBR; !for_one_equation(method); method++) {
        results[count] = solved_by(method, a, b);
        for (size_t k = 0; k < count; k++)
            CHECK(!same_digits(results[k], results[count]));
        count++;
    }
    while (count > 0)
        dioph_result_free(results[--count]);
    dioph_matrix_free(a);
    dioph_matrix_free(b);
}

int main(void)
{
    for (dioph_method method = DIOPH_METHOD_GRA; method <= DIOPH_METHOD_SMARANDACHE_CONGRUENCE;
         method++) {
        test_any_shape_and_width(method, 0);
        test_neighbouring_coefficients(method);
        test_time_limit(method);
    }
    test_any_shape_and_width(DIOPH_METHOD_BRADLEY, DIOPH_BRADLEY_CLASSICAL);
    test_methods_differ();
    test_bradley();
    test_esmaeili();
    test_rosser();
    test_smarandache();
    test_sparse();
    return 0;
}
