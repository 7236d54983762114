/* Canonical answers, certificates and congruences. */
#include "tests/forms/suite.h"

#include <dioph/dioph.h>

static const dioph_method methods[] = {DIOPH_METHOD_AUTO, DIOPH_METHOD_MGRA, DIOPH_METHOD_MODULAR};

static dioph_result *solve_with(dioph_method method, uint32_t flags, const dioph_matrix *a,
                                const dioph_matrix *b, const dioph_matrix *moduli)
{
    dioph_context *ctx = context_with((dioph_options){.method = method, .flags = flags});
    dioph_result *result = dioph_result_new();
    CHECK_OK(moduli ? dioph_solve_mod(ctx, result, a, b, moduli) : dioph_solve(ctx, result, a, b));
    const dioph_claim claim = claim_of(result);
    CHECK_FAULT(moduli ? dioph_verify_solve_mod(ctx, &verdict, &claim, a, b, moduli)
                       : dioph_verify_solve(ctx, &verdict, &claim, a, b),
                NONE);
    dioph_context_free(ctx);
    return result;
}

static bool same_part(const dioph_result *x, const dioph_result *y, dioph_part part)
{
    return dioph_matrix_equal(dioph_result_part(x, part), dioph_result_part(y, part));
}

static bool all_multiples(const dioph_matrix *matrix, const fmpz_t divisor)
{
    fmpz_mat_t copy;
    fmpz_t content;
    to_flint(copy, matrix);
    fmpz_init(content);
    fmpz_mat_content(content, copy);
    const bool divisible = fmpz_divisible(content, divisor);
    fmpz_clear(content);
    fmpz_mat_clear(copy);
    return divisible;
}

static void check_certificate(const dioph_result *result, const dioph_matrix *a,
                              const dioph_matrix *b, bool rational)
{
    const dioph_matrix *y = dioph_result_part(result, DIOPH_PART_CERTIFICATE);
    const dioph_matrix *denominator = dioph_result_part(result, DIOPH_PART_DENOMINATOR);
    CHECK(y && denominator);
    dioph_matrix *column = transpose_of(b), *ya = matrix_product(y, a),
                 *yb = matrix_product(y, column);
    fmpz_mat_t d;
    to_flint(d, denominator);
    CHECK(all_multiples(ya, d->entries) && !all_multiples(yb, d->entries));
    CHECK(rational ? dioph_matrix_max_bits(ya) == 0
                   : dioph_matrix_max_bits(y) <= dioph_matrix_max_bits(denominator));
    fmpz_mat_clear(d);
    dioph_matrix_free(column);
    dioph_matrix_free(ya);
    dioph_matrix_free(yb);
}

static void check_canonical(const dioph_result *result)
{
    size_t rank;
    const dioph_matrix *kernel = dioph_result_part(result, DIOPH_PART_KERNEL);
    dioph_matrix *form = reference_hnf(kernel, &rank);
    CHECK(dioph_matrix_equal(form, kernel));
    dioph_matrix_free(form);
}

static void check_system(const dioph_matrix *a, const dioph_matrix *b)
{
    const uint32_t flags = DIOPH_CANONICAL | DIOPH_CERTIFICATE;
    dioph_result *first = solve_with(DIOPH_METHOD_MGRA, flags, a, b, NULL);
    dioph_result *second = solve_with(DIOPH_METHOD_MODULAR, flags, a, b, NULL);
    dioph_result *third = solve_with(DIOPH_METHOD_AUTO, flags, a, b, NULL);
    dioph_result *rational = solve_with(DIOPH_METHOD_AUTO, flags | DIOPH_RATIONAL, a, b, NULL);
    check_solution(first, a, b);
    if (dioph_result_solvable(first)) {
        check_canonical(first);
        CHECK(same_part(first, third, DIOPH_PART_KERNEL) &&
              same_part(first, third, DIOPH_PART_PARTICULAR));
        CHECK(same_part(first, second, DIOPH_PART_KERNEL) &&
              same_part(first, second, DIOPH_PART_PARTICULAR));
    } else {
        check_certificate(first, a, b, false);
    }
    if (dioph_result_solvable(rational))
        check_canonical(rational);
    else
        check_certificate(rational, a, b, true);
    dioph_result_free(first);
    dioph_result_free(second);
    dioph_result_free(third);
    dioph_result_free(rational);
}

static void random_systems(void)
{
    for (size_t round = 0; round < scaled(280); round++) {
        uint64_t state = round;
        describe("canonical answers and certificates, round %zu", round);
        dioph_matrix *a = varied_matrix(&state, round, round % 4 ? 8 : 28);
        dioph_matrix *b = round % 3 ? planted_rhs(&state, a, 4)
                                    : random_matrix(&state, 1, dioph_matrix_rows(a), 3);
        check_system(a, b);
        dioph_result_free(solve_with(methods[round % 3], round % 5 ? 0 : DIOPH_REDUCE, a, b, NULL));
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
}

/* A determinant of about 200 bits, and a system that already fails modulo 2. */
static void small_certificate(void)
{
    uint64_t state = 5;
    describe("a small certificate");
    dioph_matrix *a = random_matrix(&state, 24, 24, 7), *b = random_matrix(&state, 1, 24, 7);
    change_row(a, 3, 2, 7, 1);
    change_entry(b, 0, 3, 0, 1);
    change_entry(b, 0, 7, 0, 2);
    dioph_result *result = solve_with(DIOPH_METHOD_AUTO, DIOPH_CERTIFICATE, a, b, NULL);
    check_certificate(result, a, b, false);
    CHECK(dioph_matrix_max_bits(dioph_result_part(result, DIOPH_PART_DENOMINATOR)) <= 5);
    dioph_result_free(result);
    dioph_matrix_free(a);
    dioph_matrix_free(b);
}

static bool satisfies(const int64_t *x, const dioph_matrix *a, const dioph_matrix *b,
                      const dioph_matrix *moduli)
{
    for (size_t i = 0; i < dioph_matrix_rows(a); i++) {
        int64_t sum = b ? -dioph_matrix_row_i64(b, 0)[i] : 0;
        for (size_t j = 0; j < dioph_matrix_cols(a); j++)
            sum += dioph_matrix_row_i64(a, i)[j] * x[j];
        if (sum % dioph_matrix_row_i64(moduli, 0)[i] != 0)
            return false;
    }
    return true;
}

/* With moduli that divide 12, the solutions in [0, 12)^3 number 12^3 over the basis's determinant.
 */
static void counted_congruences(void)
{
    static const int64_t divisors[] = {1, 2, 3, 4, 6, 12};
    for (size_t round = 0; round < scaled(90); round++) {
        uint64_t state = round;
        describe("counted congruences, round %zu", round);
        const size_t m = 1 + round % 4;
        dioph_matrix *a = random_matrix(&state, m, 3, 6), *b = random_matrix(&state, 1, m, 6);
        dioph_matrix *moduli = dioph_matrix_new(1, m);
        for (size_t i = 0; i < m; i++)
            change_entry(moduli, 0, i, 0, divisors[random_next(&state) % 6]);
        int64_t count = 0, x[3], kernel[9];
        for (int64_t k = 0; k < 1728; k++)
            count += satisfies((int64_t[]){k % 12, k / 12 % 12, k / 144}, a, b, moduli);
        dioph_result *result = solve_with(methods[round % 3], DIOPH_CANONICAL, a, b, moduli);
        CHECK(dioph_result_solvable(result) == (count > 0));
        if (count > 0) {
            CHECK(dioph_result_rank(result) == 0);
            CHECK_OK(dioph_matrix_export_i64(x, dioph_result_part(result, DIOPH_PART_PARTICULAR)));
            CHECK_OK(dioph_matrix_export_i64(kernel, dioph_result_part(result, DIOPH_PART_KERNEL)));
            CHECK(satisfies(x, a, b, moduli) && count * kernel[0] * kernel[4] * kernel[8] == 1728);
            for (size_t i = 0; i < 3; i++)
                CHECK(satisfies(kernel + 3 * i, a, NULL, moduli));
        }
        dioph_result_free(result);
        dioph_matrix_free(a);
        dioph_matrix_free(b);
        dioph_matrix_free(moduli);
    }
}

static dioph_matrix *random_moduli(uint64_t *state, size_t m, bool with_equations, size_t bits)
{
    dioph_matrix *moduli = dioph_matrix_new(1, m);
    mpz_t value;
    mpz_init(value);
    for (size_t i = 0; i < m; i++) {
        random_mpz(value, state, bits);
        mpz_abs(value, value);
        mpz_add_ui(value, value, 1);
        if (!with_equations || random_next(state) % 2)
            CHECK_OK(dioph_matrix_set_mpz(moduli, 0, i, value));
    }
    mpz_clear(value);
    return moduli;
}

static void mixed_congruences(void)
{
    for (size_t round = 0; round < scaled(150); round++) {
        uint64_t state = round;
        describe("mixed congruences, round %zu", round);
        dioph_matrix *a, *b;
        random_system(&a, &b, &state, 6, 7, round % 5 ? 5 : 80);
        dioph_matrix *moduli =
            random_moduli(&state, dioph_matrix_rows(a), round % 2, round % 7 ? 4 : 70);
        const uint32_t flags = DIOPH_CANONICAL | DIOPH_CERTIFICATE;
        dioph_result *first = solve_with(DIOPH_METHOD_AUTO, flags, a, b, moduli);
        dioph_result *second = solve_with(DIOPH_METHOD_MGRA, flags, a, b, moduli);
        dioph_result *third =
            solve_with(methods[round % 3], round % 4 < 2 ? DIOPH_REDUCE : 0, a, b, moduli);
        CHECK(dioph_result_solvable(first) == dioph_result_solvable(second));
        CHECK(dioph_result_solvable(first) == dioph_result_solvable(third));
        if (dioph_result_solvable(first)) {
            CHECK(same_part(first, second, DIOPH_PART_KERNEL) &&
                  same_part(first, second, DIOPH_PART_PARTICULAR));
            CHECK(same_lattice(dioph_result_part(first, DIOPH_PART_KERNEL),
                               dioph_result_part(third, DIOPH_PART_KERNEL)));
        } else {
            check_certificate(first, a, b, false);
        }
        dioph_result_free(first);
        dioph_result_free(second);
        dioph_result_free(third);
        dioph_matrix_free(a);
        dioph_matrix_free(b);
        dioph_matrix_free(moduli);
    }
}

static void bad_moduli(void)
{
    describe("bad moduli");
    dioph_context *ctx = dioph_context_new(),
                  *rational = context_with((dioph_options){.flags = DIOPH_RATIONAL});
    dioph_result *result = dioph_result_new();
    dioph_matrix *a = matrix_of(2, 1, (int64_t[]){1, 2}),
                 *negative = matrix_of(1, 2, (int64_t[]){3, -3});
    dioph_matrix *too_few = matrix_of(1, 1, (int64_t[]){3});
    CHECK_STATUS(dioph_solve_mod(ctx, result, a, NULL, negative), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_solve_mod(ctx, result, a, NULL, too_few), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_solve_mod(ctx, result, NULL, NULL, a), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_solve_mod(rational, result, a, NULL, a), DIOPH_ERR_ARGUMENT);
    CHECK_OK(dioph_solve_mod(ctx, result, too_few, NULL, too_few));
    CHECK_STATUS(
        dioph_solve_mod(ctx, result, too_few, NULL, dioph_result_part(result, DIOPH_PART_KERNEL)),
        DIOPH_ERR_ARGUMENT);
    CHECK_OK(dioph_solve_mod(ctx, result, a, NULL, NULL));
    CHECK(dioph_result_rank(result) == 1);
    dioph_matrix_free(a);
    dioph_matrix_free(negative);
    dioph_matrix_free(too_few);
    dioph_result_free(result);
    dioph_context_free(ctx);
    dioph_context_free(rational);
}

void test_systems(void)
{
    random_systems();
    small_certificate();
    counted_congruences();
    mixed_congruences();
    bad_moduli();
}
