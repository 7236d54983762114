/* Every method on the known cases and on random systems: right by the oracle, and the same as every
 * other in canonical form. */
#include "tests/support/cases.h"
#include "tests/support/oracle.h"

#include <stdlib.h>
#include <string.h>

enum { METHODS = DIOPH_METHOD_SMARANDACHE_CONGRUENCE + 1 };

typedef struct trial {
    dioph_context *ctx;
    dioph_result *result, *canonical;
    size_t answered[METHODS];
} trial;

static dioph_status solve_with(trial *t, dioph_result *result, dioph_options options,
                               const dioph_matrix *a, const dioph_matrix *b)
{
    options.size = sizeof options;
    CHECK_OK(dioph_context_set_options(t->ctx, &options));
    return dioph_solve(t->ctx, result, a, b);
}

static void check_same(const dioph_result *x, const dioph_result *y)
{
    CHECK(dioph_result_solvable(x) == dioph_result_solvable(y) &&
          dioph_result_rank(x) == dioph_result_rank(y));
    for (dioph_part part = DIOPH_PART_PARTICULAR;
         part <= DIOPH_PART_KERNEL && dioph_result_solvable(x); part++)
        CHECK(dioph_matrix_equal(dioph_result_part(x, part), dioph_result_part(y, part)));
}

static void check_verified(trial *t, const dioph_matrix *a, const dioph_matrix *b)
{
    dioph_claim claim;
    dioph_verdict verdict;
    dioph_claim_init(&claim, sizeof claim, t->result);
    CHECK_OK(dioph_verify_solve(t->ctx, &verdict, &claim, a, b));
    CHECK(verdict.fault == DIOPH_FAULT_NONE);
}

/* Leaves the canonical answer in t->canonical. */
static void check_methods(trial *t, const dioph_matrix *a, const dioph_matrix *b, dioph_width width)
{
    CHECK_OK(solve_with(t, t->canonical, (dioph_options){.flags = DIOPH_CANONICAL}, a, b));
    check_solution(t->canonical, a, b);
    for (dioph_method method = 0; dioph_method_name(method); method++) {
        dioph_options options = {.method = method, .min_width = width};
        const dioph_status status = solve_with(t, t->result, options, a, b);
        if (method >= DIOPH_METHOD_SMARANDACHE_DIVISION && dioph_matrix_rows(a) != 1 &&
            status == DIOPH_ERR_UNSUPPORTED)
            continue;
        CHECK_OK(status);
        check_solution(t->result, a, b);
        CHECK(method == DIOPH_METHOD_AUTO ? dioph_result_method(t->result) != method
                                          : dioph_result_method(t->result) == method);
        options.flags = DIOPH_CANONICAL;
        CHECK_OK(solve_with(t, t->result, options, a, b));
        check_same(t->result, t->canonical);
        options.flags = DIOPH_REDUCE | DIOPH_CERTIFICATE;
        CHECK_OK(solve_with(t, t->result, options, a, b));
        check_verified(t, a, b);
        t->answered[method]++;
    }
}

static void check_gram_determinant(const dioph_matrix *kernel, const dioph_matrix *expected)
{
    fmpz_mat_t basis, gram, value;
    fmpz_t det;
    to_flint(basis, kernel);
    to_flint(value, expected);
    fmpz_mat_init(gram, basis->r, basis->r);
    fmpz_init(det);
    fmpz_mat_gram(gram, basis);
    fmpz_mat_det(det, gram);
    CHECK(fmpz_equal(det, fmpz_mat_entry(value, 0, 0)));
    fmpz_clear(det);
    fmpz_mat_clear(basis);
    fmpz_mat_clear(gram);
    fmpz_mat_clear(value);
}

static void check_case(const char *json, void *data)
{
    trial *t = data;
    dioph_matrix *a = case_matrix(json, "A"), *b = case_matrix(json, "b"),
                 *gram = case_matrix(json, "kernel_gram_det");
    dioph_matrix *hermite = case_matrix(json, "kernel_hnf"),
                 *half = case_matrix(json, "not_a_basis");
    const size_t rank = strtoul(case_value(json, "rank"), NULL, 10);
    check_methods(t, a, b, DIOPH_WIDTH_64);
    CHECK(dioph_result_solvable(t->canonical) == (!b || *case_value(json, "solvable") == 't'));
    check_methods(t, a, NULL, DIOPH_WIDTH_GMP);
    const dioph_matrix *kernel = dioph_result_part(t->canonical, DIOPH_PART_KERNEL);
    CHECK(dioph_result_rank(t->canonical) == rank);
    check_gram_determinant(kernel, gram);
    if (hermite && rank < dioph_matrix_cols(a))
        CHECK(dioph_matrix_equal(kernel, hermite));
    if (half)
        CHECK(strstr(answer_fault(NULL, half, rank, a, NULL), "whole kernel"));
    dioph_matrix *const owned[] = {a, b, gram, hermite, half};
    for (size_t k = 0; k < sizeof owned / sizeof *owned; k++)
        dioph_matrix_free(owned[k]);
}

static void test_random_systems(trial *t)
{
    static const size_t sizes[] = {1, 2, 4, 7, 7, 20, 40, 63, 70, 130};
    for (uint64_t seed = 0; seed < scaled(200); seed++) {
        uint64_t state = seed;
        const size_t bits = sizes[seed % (sizeof sizes / sizeof *sizes)];
        dioph_matrix *a, *b;
        describe("random system, seed %lu, %zu bits", seed, bits);
        random_system(&a, &b, &state, bits < 8 ? 5 : 2, bits < 8 ? 8 : 5, bits);
        check_methods(t, a, b, (dioph_width)(seed % 3));
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
}

/* Shapes on both sides of each of auto's cut-offs. */
static void test_auto_is_reproducible(trial *t)
{
    static const size_t shapes[][3] = {{3, 9, 7},   {16, 32, 7}, {21, 24, 7},  {30, 30, 7},
                                       {40, 60, 1}, {36, 70, 7}, {12, 20, 30}, {2, 40, 200},
                                       {50, 10, 7}, {8, 120, 7}};
    for (uint64_t seed = 0; seed < sizeof shapes / sizeof *shapes; seed++) {
        uint64_t state = seed;
        describe("auto on %zu x %zu, %zu bits", shapes[seed][0], shapes[seed][1], shapes[seed][2]);
        dioph_matrix *a = random_matrix(&state, shapes[seed][0], shapes[seed][1], shapes[seed][2]),
                     *b = planted_rhs(&state, a, 4);
        CHECK_OK(solve_with(t, t->canonical, (dioph_options){0}, a, b));
        for (dioph_isa isa = DIOPH_ISA_PORTABLE; dioph_isa_supported(isa); isa++) {
            CHECK_OK(solve_with(t, t->result, (dioph_options){.isa = isa, .threads = isa}, a, b));
            check_same(t->result, t->canonical);
        }
        check_verified(t, a, b);
        CHECK_OK(solve_with(t, t->canonical, (dioph_options){.flags = DIOPH_REDUCE}, a, b));
        CHECK_OK(
            solve_with(t, t->result, (dioph_options){.flags = DIOPH_REDUCE, .threads = 3}, a, b));
        check_same(t->result, t->canonical);
        check_solution(t->result, a, b);
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
}

static void test_oracle_rejects_wrong_answers(void)
{
    describe("wrong answers to 2 x + 4 y = 6");
    dioph_matrix *a = matrix_of(1, 2, (int64_t[]){2, 4}), *b = matrix_of(1, 1, (int64_t[]){6});
    dioph_matrix *x = matrix_of(1, 2, (int64_t[]){1, 1}),
                 *kernel = matrix_of(1, 2, (int64_t[]){2, -1});
    dioph_matrix *doubled = matrix_of(1, 2, (int64_t[]){4, -2}), *zero = dioph_matrix_new(1, 2);
    CHECK(!answer_fault(x, kernel, 1, a, b));
    CHECK(answer_fault(x, NULL, 1, a, b) && answer_fault(x, kernel, 0, a, b));
    CHECK(answer_fault(kernel, kernel, 1, a, b) && answer_fault(x, x, 1, a, b));
    CHECK(answer_fault(x, doubled, 1, a, b) && answer_fault(x, zero, 1, a, b));
    dioph_matrix *const owned[] = {a, b, x, kernel, doubled, zero};
    for (size_t k = 0; k < sizeof owned / sizeof *owned; k++)
        dioph_matrix_free(owned[k]);
}

int main(void)
{
    trial t = {
        .ctx = dioph_context_new(), .result = dioph_result_new(), .canonical = dioph_result_new()};
    CHECK(!dioph_method_name((dioph_method)METHODS));
    test_oracle_rejects_wrong_answers();
    CHECK(for_each_case(check_case, &t) >= 24);
    test_random_systems(&t);
    test_auto_is_reproducible(&t);
    for (size_t method = 0; method < METHODS; method++)
        CHECK(t.answered[method] >= 20);
    dioph_context_free(t.ctx);
    dioph_result_free(t.result);
    dioph_result_free(t.canonical);
    return 0;
}
