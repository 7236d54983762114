/* The lattice engine, and DIOPH_REDUCE on every route. */
#include "tests/lattice/suite.h"

/* Solves with these options, checks the answer in full, and returns the result. */
static dioph_result *solve_reduced(dioph_options options, const dioph_matrix *a,
                                   const dioph_matrix *b)
{
    dioph_context *ctx = context_with(options);
    dioph_result *result = dioph_result_new();
    CHECK_OK(dioph_solve(ctx, result, a, b));
    check_solution(result, a, b);
    if (dioph_result_solvable(result))
        CHECK(true_reducedness(dioph_result_part(result, DIOPH_PART_KERNEL),
                               dioph_result_part(result, DIOPH_PART_PARTICULAR),
                               options.delta > 0 ? options.delta : 0.99) == DIOPH_REDUCED);
    dioph_context_free(ctx);
    return result;
}

static void thin_out(dioph_matrix *a, uint64_t *state, int64_t keep_one_in)
{
    for (size_t i = 0; i < a->store.count; i++)
        for (size_t j = 0; j < a->store.length; j++)
            if (random_between(state, 1, keep_one_in) > 1)
                CHECK_OK(dioph_store_set_i64(&a->store, i, j, 0));
}

static void test_random_systems(void)
{
    static const size_t sizes[] = {1, 3, 7, 15, 30, 62, 64, 200};
    static const dioph_method methods[] = {DIOPH_METHOD_LATTICE, DIOPH_METHOD_AUTO,
                                           DIOPH_METHOD_LATTICE, DIOPH_METHOD_MODULAR,
                                           DIOPH_METHOD_MGRA};
    for (size_t round = 0; round < scaled(240); round++) {
        uint64_t state = round;
        const size_t bits = sizes[round % 8];
        const dioph_method method = methods[round % 5];
        describe("system %zu, %zu bits, method %s", round, bits, dioph_method_name(method));
        dioph_matrix *a, *b;
        random_system(&a, &b, &state, bits > 30 || method == DIOPH_METHOD_MGRA ? 7 : 18,
                      bits > 30 ? 20 : 40, bits);
        if (round % 3 > 0) {
            thin_out(a, &state, round % 3 == 1 ? 5 : 1);
            dioph_matrix_free(b);
            b = planted_rhs(&state, a, round % 7 < 4 ? 3 : round % 7 * 50 - 170);
        }
        /* The engine reduces its answer unasked. */
        const dioph_options options = {.method = method,
                                       .flags = round % 5 == 0 ? 0 : DIOPH_REDUCE,
                                       .isa = isa_for(round / 3),
                                       .delta = round % 13 == 0 ? 0.5 : 0,
                                       .min_width = round % 11 < 3 ? (dioph_width)(round % 11)
                                                                   : DIOPH_WIDTH_64};
        dioph_result_free(solve_reduced(options, a, b));
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
}

typedef enum flaw { FACTORS, TWINS, DEPENDENT_ROWS, GRADED, FLAWS } flaw;

/* Entry (i, j) with the flaw, which may refer to earlier entries. */
static void spoil(mpz_ptr x, const dioph_store *a, size_t i, size_t j, flaw kind)
{
    dioph_store_get(x, a, kind == DEPENDENT_ROWS && i % 4 == 3 ? i - 3 : i,
                    kind == TWINS && j % 5 == 4 ? j - 3 : j);
    if (kind == FACTORS) /* more invariant factors than one congruence can find */
        mpz_mul_ui(x, x, j < a->count ? 6 + j % 3 * 29 : 1 + j % 2);
    if (kind == TWINS && j % 7 == 2)
        mpz_set_ui(x, 0);
    if (kind == GRADED)
        mpz_tdiv_q_2exp(x, x, j * 5 % 7 * dioph_mpz_bits(x) / 8);
}

/* Shapes on which the modular method takes the probe, in one stage or several. With a long b the
 * columns are fed in directly, or with many rows on the free ones alone. */
static void test_flawed_systems(void)
{
    static const size_t shapes[][3] = {
        {5, 8, 200}, {12, 23, 40}, {26, 45, 7}, {9, 44, 70}, {36, 41, 7}};
    size_t unsolvable = 0;
    mpz_t x;
    mpz_init(x);
    for (size_t round = 0; round < scaled(24); round++) {
        uint64_t state = round;
        const size_t *shape = shapes[round % 5];
        describe("flawed system %zu", round);
        dioph_matrix *a = random_matrix(&state, shape[0], shape[1], shape[2]);
        for (size_t k = 0; k < shape[0] * shape[1]; k++) {
            spoil(x, &a->store, k / shape[1], k % shape[1], (flaw)(round % FLAWS));
            CHECK_OK(dioph_store_set(&a->store, k / shape[1], k % shape[1], x));
        }
        dioph_matrix *b = round % 3 ? planted_rhs(&state, a, round % 7 ? 3 : 90)
                                    : random_matrix(&state, 1, shape[0], 9);
        dioph_result *result =
            solve_reduced((dioph_options){.method = DIOPH_METHOD_MODULAR,
                                          .flags = DIOPH_REDUCE,
                                          .isa = isa_for(round / 2),
                                          .min_width = round % 11 < 3 ? (dioph_width)(round % 11)
                                                                      : DIOPH_WIDTH_64},
                          a, b);
        unsolvable += !dioph_result_solvable(result);
        dioph_result_free(result);
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
    mpz_clear(x);
    CHECK(unsolvable > 0);
}

/* Past the first vectors the norms are flat, and the transforms nearly all zero. */
static void test_wide_system(size_t m, size_t n)
{
    describe("wide system %zu x %zu", m, n);
    uint64_t state = n;
    dioph_matrix *a = random_matrix(&state, m, n, 6), *b = planted_rhs(&state, a, 3);
    dioph_result_free(
        solve_reduced((dioph_options){.flags = DIOPH_REDUCE, .isa = isa_for(m)}, a, b));
    dioph_matrix_free(a);
    dioph_matrix_free(b);
}

/* MGRA needs thousands of bits here. With room to spare, `auto` takes the lattice engine too. */
static void test_stays_in_words(size_t m, size_t n, size_t most_bits)
{
    describe("machine words at %zu x %zu", m, n);
    uint64_t state = m;
    dioph_matrix *a = random_matrix(&state, m, n, 7), *b = planted_rhs(&state, a, 3);
    dioph_result *one = solve_reduced((dioph_options){.method = DIOPH_METHOD_LATTICE}, a, b);
    const dioph_method method = n >= 2 * m ? DIOPH_METHOD_AUTO : DIOPH_METHOD_LATTICE;
    dioph_result *two =
        solve_reduced((dioph_options){.method = method, .flags = DIOPH_REDUCE, .threads = 2}, a, b);
    const dioph_matrix *kernel = dioph_result_part(one, DIOPH_PART_KERNEL);
    CHECK(dioph_result_width(one) == DIOPH_WIDTH_64 && dioph_result_width(two) == DIOPH_WIDTH_64);
    CHECK(dioph_store_bits(&kernel->store) <= most_bits);
    CHECK(dioph_store_equal(&kernel->store, &dioph_result_part(two, DIOPH_PART_KERNEL)->store));
    dioph_result_free(one);
    dioph_result_free(two);
    dioph_matrix_free(a);
    dioph_matrix_free(b);
}

void test_systems(void)
{
    test_random_systems();
    test_flawed_systems();
    test_wide_system(1, 110);
    test_wide_system(5, 104);
    test_stays_in_words(40, 120, 7);
    test_stays_in_words(50, 60, 46);
}
