/* dioph_snf. Unimodular transforms that give a divisibility chain prove the answer. */
#include "tests/forms/suite.h"

static void check_proof(const dioph_result *result, const dioph_matrix *a)
{
    const dioph_matrix *u = dioph_result_part(result, DIOPH_PART_LEFT);
    const dioph_matrix *v = dioph_result_part(result, DIOPH_PART_RIGHT);
    CHECK(u && v && is_unimodular(u) && is_unimodular(v));
    dioph_matrix *ua = matrix_product(u, a), *uav = matrix_product(ua, v);
    fmpz_mat_t d, factors;
    to_flint(d, uav);
    to_flint(factors, dioph_result_part(result, DIOPH_PART_MATRIX));
    CHECK(factors->r == 1 && (size_t)factors->c == dioph_result_rank(result));
    for (slong i = 0; i < factors->c; i++) {
        const fmpz *factor = fmpz_mat_entry(factors, 0, i);
        CHECK(fmpz_sgn(factor) > 0 && (i == 0 || fmpz_divisible(factor, factor - 1)));
        fmpz_sub(fmpz_mat_entry(d, i, i), fmpz_mat_entry(d, i, i), factor);
    }
    CHECK(fmpz_mat_is_zero(d));
    fmpz_mat_clear(d);
    fmpz_mat_clear(factors);
    dioph_matrix_free(ua);
    dioph_matrix_free(uav);
}

static dioph_result *smith_with(dioph_options options, const dioph_matrix *a)
{
    dioph_context *ctx = context_with(options);
    dioph_result *result = dioph_result_new();
    CHECK_OK(dioph_snf(ctx, result, a));
    if (options.flags & DIOPH_TRANSFORM)
        check_proof(result, a);
    const dioph_claim claim = claim_of(result);
    CHECK_FAULT(dioph_verify_snf(ctx, &verdict, &claim, a), NONE);
    dioph_context_free(ctx);
    return result;
}

static void check_factors(dioph_options options, const dioph_matrix *a,
                          const dioph_matrix *expected)
{
    dioph_result *result = smith_with(options, a);
    CHECK(dioph_matrix_equal(dioph_result_part(result, DIOPH_PART_MATRIX), expected));
    dioph_result_free(result);
}

static void random_matrices(void)
{
    for (size_t round = 0; round < scaled(210); round++) {
        uint64_t state = round;
        describe("snf, round %zu", round);
        const size_t size = round % 4 == 0 ? 26 : round % 4 == 1 ? 16 : 6;
        dioph_matrix *a = varied_matrix(&state, round, size);
        dioph_result *proved = smith_with((dioph_options){.flags = DIOPH_TRANSFORM}, a);
        const dioph_matrix *expected = dioph_result_part(proved, DIOPH_PART_MATRIX);
        dioph_options options = {0};
        check_factors(options, a, expected);
        options.min_width = round % 9 < 3 ? (dioph_width)(round % 9) : DIOPH_WIDTH_64;
        options.method = size < 10 && round % 3 == 0 ? DIOPH_METHOD_BRADLEY
                         : round % 5 < 2             ? DIOPH_METHOD_MODULAR
                                                     : DIOPH_METHOD_AUTO;
        options.flags = round % 5 ? DIOPH_TRANSFORM | DIOPH_REDUCE : 0;
        check_factors(options, a, expected);
        dioph_result_free(proved);
        dioph_matrix_free(a);
    }
}

static void known_case(const char *json, void *data)
{
    (void)data;
    dioph_matrix *a = case_matrix(json, "A"),
                 *expected = case_matrix(case_value(json, "expect"), "snf");
    check_factors((dioph_options){0}, a, expected);
    dioph_matrix_free(a);
    dioph_matrix_free(expected);
}

static size_t transform_bits(const dioph_matrix *a, uint32_t flags)
{
    dioph_result *result = smith_with((dioph_options){.flags = DIOPH_TRANSFORM | flags}, a);
    const size_t left = dioph_matrix_max_bits(dioph_result_part(result, DIOPH_PART_LEFT));
    const size_t right = dioph_matrix_max_bits(dioph_result_part(result, DIOPH_PART_RIGHT));
    dioph_result_free(result);
    return left > right ? left : right;
}

/* Hadamard's bound on the minors is about 190 bits. */
static void transform_sizes(void)
{
    static const size_t shapes[][2] = {{40, 20}, {20, 40}, {40, 40}};
    uint64_t state = 1;
    for (size_t k = 0; k < 3; k++) {
        describe("sizes of Smith transforms, shape %zu", k);
        dioph_matrix *a = random_matrix_of_rank(&state, shapes[k][0], shapes[k][1], 20, 7);
        CHECK(transform_bits(a, 0) <= 400);
        CHECK(transform_bits(a, DIOPH_REDUCE) <= 12);
        dioph_matrix_free(a);
    }
}

void test_smith(void)
{
    CHECK(for_each_case(known_case, NULL) > 20);
    random_matrices();
    transform_sizes();
}
