/* Options, misuse, batches, and the ways to stop a call. */
#include "tests/core/api.h"

#include <math.h>
#include <string.h>

static const int64_t row[] = {6, 10, 15}, one[] = {1};

static void test_options(dioph_context *ctx)
{
    const dioph_options refused[] = {
        {.size = 0},
        {.size = sizeof(dioph_options), .method = (dioph_method)99},
        {.size = sizeof(dioph_options), .min_width = (dioph_width)3},
        {.size = sizeof(dioph_options), .isa = (dioph_isa)9},
        {.size = sizeof(dioph_options), .flags = 1U << 30},
        {.size = sizeof(dioph_options), .flags = DIOPH_REDUCE | DIOPH_CANONICAL},
        {.size = sizeof(dioph_options), .threads = SIZE_MAX},
        {.size = sizeof(dioph_options), .time_limit = NAN},
        {.size = sizeof(dioph_options), .delta = 1},
    };
    for (size_t k = 0; k < sizeof refused / sizeof *refused; k++) {
        describe("refused options %zu", k);
        CHECK_STATUS(dioph_context_set_options(ctx, &refused[k]), DIOPH_ERR_ARGUMENT);
        CHECK(*dioph_context_message(ctx));
    }
    describe("options from a later release");
    struct {
        dioph_options known;
        uint64_t added;
    } later = {{.size = sizeof later}, 1};
    CHECK_STATUS(dioph_context_set_options(ctx, &later.known), DIOPH_ERR_UNSUPPORTED);
    later.added = 0;
    CHECK_OK(dioph_context_set_options(ctx, &later.known));
}

static void test_misuse(dioph_context *ctx, dioph_result *result)
{
    dioph_status (*const functions[])(dioph_context *, dioph_result *, const dioph_matrix *) = {
        dioph_kernel, dioph_hnf, dioph_snf, dioph_lll, dioph_gcd, dioph_det, dioph_inverse};
    dioph_matrix *a = matrix_of(1, 1, one), *wrong = matrix_of(1, 3, row);
    for (size_t k = 0; k < sizeof functions / sizeof *functions; k++) {
        describe("null pointers, function %zu", k);
        CHECK_STATUS(functions[k](NULL, result, a), DIOPH_ERR_ARGUMENT);
        CHECK_STATUS(functions[k](ctx, NULL, a), DIOPH_ERR_ARGUMENT);
        CHECK_STATUS(functions[k](ctx, result, NULL), DIOPH_ERR_ARGUMENT);
        CHECK_OK(functions[k](ctx, result, a));
    }
    describe("misuse of dioph_solve");
    CHECK_STATUS(dioph_solve(ctx, result, a, wrong), DIOPH_ERR_ARGUMENT);
    CHECK(strstr(dioph_context_message(ctx), "b is 1 x 3") &&
          strstr(dioph_result_message(result), "b is 1 x 3"));
    CHECK(!dioph_result_part(result, DIOPH_PART_MATRIX));
    CHECK_STATUS(dioph_solve_i64(ctx, result, 1, 3, NULL, one), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_solve_i64(ctx, result, SIZE_MAX / 2, 4, row, NULL), DIOPH_ERR_MEMORY);
    CHECK_STATUS(dioph_solve_i64(ctx, result, 0, SIZE_MAX, NULL, NULL), DIOPH_ERR_MEMORY);
    CHECK_STATUS(dioph_solve_i64(ctx, result, 0, (size_t)1 << 40, NULL, NULL), DIOPH_ERR_MEMORY);
    CHECK_STATUS(dioph_solve_batch_i64(ctx, &result, 1, SIZE_MAX / 2, 4, row, NULL),
                 DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_solve_batch(ctx, NULL, 1, NULL, NULL), DIOPH_ERR_ARGUMENT);
    CHECK_OK(dioph_solve_i64(ctx, result, 1, 3, row, one));
    CHECK(!*dioph_context_message(ctx) && dioph_result_solvable(result));
    CHECK_STATUS(dioph_kernel(ctx, result, dioph_result_part(result, DIOPH_PART_KERNEL)),
                 DIOPH_ERR_ARGUMENT);
    dioph_matrix_free(a);
    dioph_matrix_free(wrong);
}

static void test_batch(size_t threads)
{
    enum { COUNT = 300, BAD = 123 };
    dioph_matrix *a[COUNT], *b[COUNT];
    dioph_result *results[COUNT], *alone = dioph_result_new();
    dioph_context *ctx = context_with((dioph_options){.threads = threads});
    uint64_t state = 7;
    describe("a batch on %zu threads", threads);
    for (size_t i = 0; i < COUNT; i++) {
        random_system(&a[i], &b[i], &state, 4, 7, i % 10 ? i % 10 : 150);
        results[i] = dioph_result_new();
    }
    CHECK_OK(dioph_matrix_reset(b[BAD], 9, 9));
    CHECK_STATUS(dioph_solve_batch(ctx, results, COUNT, (const dioph_matrix *const *)a,
                                   (const dioph_matrix *const *)b),
                 DIOPH_ERR_ARGUMENT);
    CHECK(strstr(dioph_context_message(ctx), "system 123: b is 9 x 9"));
    const uint64_t batch_steps = dioph_context_counter(ctx, DIOPH_COUNTER_ROSSER_STEPS);
    for (size_t i = 0; i < COUNT; i++) {
        CHECK_STATUS(dioph_solve(ctx, alone, a[i], b[i]), dioph_result_status(results[i]));
        if (i != BAD) {
            check_solution(results[i], a[i], b[i]);
            CHECK(dioph_result_width(results[i]) == dioph_result_width(alone));
        }
        dioph_matrix_free(a[i]);
        dioph_matrix_free(b[i]);
        dioph_result_free(results[i]);
    }
    CHECK(batch_steps > 0 &&
          dioph_context_counter(ctx, DIOPH_COUNTER_ROSSER_STEPS) == 2 * batch_steps);
    dioph_result_free(alone);
    dioph_context_free(ctx);
}

static bool refuse(void *data, const char *stage, uint64_t done, uint64_t total)
{
    CHECK(*stage && (total == 0 || done <= total));
    ++*(int *)data;
    return false;
}

/* No method finishes this system within the limit; a stop that is missed shows as DIOPH_OK. */
static void test_stopping(dioph_result *result)
{
    uint64_t state = 3;
    dioph_matrix *a = random_matrix(&state, 150, 260, 60);
    for (dioph_method method = 0; method < DIOPH_METHOD_SMARANDACHE_DIVISION; method++) {
        int calls = 0;
        describe("stopping method %s", dioph_method_name(method));
        dioph_context *ctx = context_with(
            (dioph_options){.method = method, .time_limit = 0.002, .threads = 1 + method % 2});
        CHECK_STATUS(dioph_kernel(ctx, result, a), DIOPH_ERR_TIME_LIMIT);
        CHECK(!dioph_result_part(result, DIOPH_PART_KERNEL));
        const dioph_options reporting = {.size = sizeof reporting,
                                         .method = method,
                                         .time_limit = 20,
                                         .progress = refuse,
                                         .progress_data = &calls};
        CHECK_OK(dioph_context_set_options(ctx, &reporting));
        CHECK_STATUS(dioph_kernel(ctx, result, a), DIOPH_ERR_CANCELLED);
        CHECK(calls >= 1);
        const dioph_options limited = {
            .size = sizeof limited, .method = method, .memory_limit = 65536};
        CHECK_OK(dioph_context_set_options(ctx, &limited));
        CHECK_STATUS(dioph_kernel(ctx, result, a), DIOPH_ERR_LIMIT);
        dioph_cancel(ctx);
        CHECK_STATUS(dioph_solve_i64(ctx, result, 1, 3, row, one), DIOPH_ERR_CANCELLED);
        CHECK_OK(dioph_solve_i64(ctx, result, 1, 3, row, one));
        dioph_context_free(ctx);
    }
    dioph_matrix_free(a);
}

int main(void)
{
    dioph_context *ctx = dioph_context_new();
    dioph_result *result = dioph_result_new();
    test_store();
    test_matrices();
    test_options(ctx);
    test_misuse(ctx, result);
    test_batch(1);
    test_batch(3);
    test_stopping(result);
    dioph_result_free(result);
    dioph_context_free(ctx);
    return 0;
}
