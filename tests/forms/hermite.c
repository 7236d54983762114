/* dioph_hnf against FLINT, on every route. */
#include "tests/forms/suite.h"

#include <dioph/dioph.h>
#include <string.h>

static void check_transform(const dioph_result *result, const dioph_matrix *a, bool columns)
{
    const dioph_matrix *u = dioph_result_part(result, columns ? DIOPH_PART_RIGHT : DIOPH_PART_LEFT);
    CHECK(u && is_unimodular(u));
    dioph_matrix *product = columns ? matrix_product(a, u) : matrix_product(u, a);
    CHECK(dioph_matrix_equal(product, dioph_result_part(result, DIOPH_PART_MATRIX)));
    dioph_matrix_free(product);
}

/* `expected` is the row form of `a`. The column form is taken of the transpose. */
static void check_options(dioph_options options, const dioph_matrix *a,
                          const dioph_matrix *expected, size_t rank)
{
    const bool columns = options.flags & DIOPH_COLUMNS;
    dioph_context *ctx = context_with(options);
    dioph_result *result = dioph_result_new();
    dioph_matrix *input = columns ? transpose_of(a) : copy_of(a);
    CHECK_OK(dioph_hnf(ctx, result, input));
    const dioph_matrix *h = dioph_result_part(result, DIOPH_PART_MATRIX);
    dioph_matrix *rows = columns ? transpose_of(h) : copy_of(h);
    CHECK(dioph_result_rank(result) == rank);
    CHECK(options.flags & DIOPH_BRADLEY_SIGNS ? same_lattice(rows, expected)
                                              : dioph_matrix_equal(rows, expected));
    if (options.flags & DIOPH_TRANSFORM)
        check_transform(result, input, columns);
    const dioph_claim claim = claim_of(result);
    CHECK_FAULT(dioph_verify_hnf(ctx, &verdict, &claim, input), NONE);
    dioph_matrix_free(rows);
    dioph_matrix_free(input);
    dioph_result_free(result);
    dioph_context_free(ctx);
}

static void random_matrices(void)
{
    static const uint32_t extras[] = {0, DIOPH_COLUMNS, DIOPH_BRADLEY_SIGNS, DIOPH_REDUCE,
                                      DIOPH_COLUMNS | DIOPH_BRADLEY_SIGNS | DIOPH_REDUCE};
    for (size_t round = 0; round < scaled(420); round++) {
        uint64_t state = round;
        describe("hnf, round %zu", round);
        const size_t size = round % 4 == 0 ? 30 : round % 4 == 1 ? 18 : 7;
        dioph_matrix *a = varied_matrix(&state, round, size);
        size_t rank;
        dioph_matrix *expected = reference_hnf(a, &rank);
        dioph_options options = {0};
        check_options(options, a, expected, rank);
        options.min_width = round % 9 < 3 ? (dioph_width)(round % 9) : DIOPH_WIDTH_64;
        options.flags = DIOPH_TRANSFORM | extras[round % 5];
        check_options(options, a, expected, rank);
        options.method = size < 10 && round % 3 == 0 ? DIOPH_METHOD_BRADLEY : DIOPH_METHOD_MODULAR;
        options.flags = extras[round / 5 % 5] | (round / 4 % 2 ? DIOPH_TRANSFORM : 0);
        check_options(options, a, expected, rank);
        dioph_matrix_free(expected);
        dioph_matrix_free(a);
    }
}

/* A diagonal in disguise: its many large invariant factors take several rounds. */
static void many_rounds(void)
{
    for (size_t n = 16; n <= 32; n += 8) {
        uint64_t state = n;
        describe("hnf of a disguised diagonal of size %zu", n);
        dioph_matrix *u = random_unimodular(&state, n, 4 * n),
                     *v = random_unimodular(&state, n, 4 * n);
        for (size_t i = 0; i < n; i++)
            change_row(v, i, (long)(i + 1) * (i % 2 ? 1 : 3000000019), i, 0);
        size_t rank;
        dioph_matrix *a = matrix_product(u, v), *expected = reference_hnf(a, &rank);
        check_options((dioph_options){.method = DIOPH_METHOD_MODULAR}, a, expected, rank);
        dioph_matrix_free(u);
        dioph_matrix_free(v);
        dioph_matrix_free(a);
        dioph_matrix_free(expected);
    }
}

static void known_case(const char *json, void *data)
{
    const char *answers = case_value(json, "expect");
    dioph_matrix *a = case_matrix(json, "A"), *form = case_matrix(answers, "hnf");
    dioph_matrix *bradley = case_matrix(answers, "bradley_form");
    dioph_context *ctx =
        context_with((dioph_options){.flags = bradley ? DIOPH_COLUMNS | DIOPH_BRADLEY_SIGNS : 0});
    dioph_result *result = dioph_result_new();
    CHECK_OK(dioph_hnf(ctx, result, a));
    dioph_matrix *rows =
        first_rows(dioph_result_part(result, DIOPH_PART_MATRIX), dioph_result_rank(result));
    if (form || bradley) {
        CHECK(dioph_matrix_equal(rows, bradley ? bradley : form));
        ++*(size_t *)data;
    }
    dioph_matrix_free(rows);
    dioph_matrix_free(a);
    dioph_matrix_free(form);
    dioph_matrix_free(bradley);
    dioph_result_free(result);
    dioph_context_free(ctx);
}

static size_t transform_bits(const dioph_matrix *a, uint32_t flags)
{
    dioph_context *ctx = context_with((dioph_options){.flags = DIOPH_TRANSFORM | flags});
    dioph_result *result = dioph_result_new();
    CHECK_OK(dioph_hnf(ctx, result, a));
    check_transform(result, a, false);
    const size_t bits = dioph_matrix_max_bits(dioph_result_part(result, DIOPH_PART_LEFT));
    dioph_result_free(result);
    dioph_context_free(ctx);
    return bits;
}

/* Hadamard's bound on the minors is 30 * (7 + 2.5) bits. */
static void transform_sizes(void)
{
    uint64_t state = 1;
    describe("sizes of Hermite transforms");
    dioph_matrix *a = random_matrix(&state, 60, 30, 7);
    CHECK(transform_bits(a, 0) <= 285);
    CHECK(transform_bits(a, DIOPH_REDUCE) <= 12);
    dioph_matrix_free(a);
}

static void misuse(void)
{
    describe("misuse of dioph_hnf and dioph_snf");
    dioph_context *ctx = context_with((dioph_options){.method = DIOPH_METHOD_MGRA});
    dioph_result *result = dioph_result_new();
    dioph_matrix *a = dioph_matrix_new(40, 40);
    CHECK_STATUS(dioph_hnf(ctx, result, a), DIOPH_ERR_UNSUPPORTED);
    CHECK(strstr(dioph_context_message(ctx), "bradley"));
    CHECK_STATUS(dioph_hnf(NULL, result, a), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_snf(ctx, NULL, a), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_snf(ctx, result, NULL), DIOPH_ERR_ARGUMENT);
    dioph_context_free(ctx);
    ctx = context_with((dioph_options){.memory_limit = 1000});
    CHECK_STATUS(dioph_hnf(ctx, result, a), DIOPH_ERR_LIMIT);
    CHECK(!dioph_result_part(result, DIOPH_PART_MATRIX));
    dioph_cancel(ctx);
    CHECK_STATUS(dioph_snf(ctx, result, a), DIOPH_ERR_CANCELLED);
    dioph_matrix_free(a);
    dioph_result_free(result);
    dioph_context_free(ctx);
}

void test_hermite(void)
{
    size_t compared = 0;
    for_each_case(known_case, &compared);
    CHECK(compared >= 10);
    random_matrices();
    many_rounds();
    transform_sizes();
    misuse();
}
