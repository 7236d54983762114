/* MGRA gives the paper's digits at every starting width, instruction set and thread count. */
#include "tests/core/mgra.h"

#include "solver/core/context.h"

#include <fenv.h>
#include <string.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

enum { COUNTERS = 3 };

typedef struct settings {
    dioph_context *contexts[18];
    size_t count;
    dioph_result *first, *other;
} settings;

static void start_settings(settings *all)
{
    *all = (settings){.first = dioph_result_new(), .other = dioph_result_new()};
    for (dioph_isa isa = DIOPH_ISA_PORTABLE; dioph_isa_supported(isa); isa++)
        for (dioph_width width = DIOPH_WIDTH_64; width <= DIOPH_WIDTH_GMP; width++)
            for (size_t threads = 1; threads <= 3; threads += 2)
                if (width != DIOPH_WIDTH_GMP || isa == DIOPH_ISA_PORTABLE)
                    all->contexts[all->count++] =
                        context_with((dioph_options){.method = DIOPH_METHOD_MGRA,
                                                     .isa = isa,
                                                     .min_width = width,
                                                     .threads = threads});
}

void check_same_digits(const dioph_result *x, const dioph_result *y)
{
    CHECK(dioph_result_solvable(x) == dioph_result_solvable(y));
    CHECK(dioph_result_rank(x) == dioph_result_rank(y));
    for (dioph_part part = DIOPH_PART_PARTICULAR;
         part <= DIOPH_PART_KERNEL && dioph_result_solvable(x); part++)
        CHECK(dioph_matrix_equal(dioph_result_part(x, part), dioph_result_part(y, part)));
}

static void solve_counting(dioph_context *ctx, dioph_result *result, uint64_t counts[COUNTERS],
                           const dioph_matrix *a, const dioph_matrix *b)
{
    static const dioph_counter counters[COUNTERS] = {
        DIOPH_COUNTER_ROSSER_STEPS, DIOPH_COUNTER_MULTIPLICATIONS, DIOPH_COUNTER_COLUMN_OPERATIONS};
    for (size_t k = 0; k < COUNTERS; k++)
        counts[k] = -dioph_context_counter(ctx, counters[k]);
    CHECK_OK(dioph_solve(ctx, result, a, b));
    for (size_t k = 0; k < COUNTERS; k++)
        counts[k] += dioph_context_counter(ctx, counters[k]);
}

/* Frees the system. */
static void check_everywhere(settings *all, dioph_matrix *a, dioph_matrix *b, bool with_oracle)
{
    uint64_t expected[COUNTERS], counts[COUNTERS];
    solve_counting(all->contexts[0], all->first, expected, a, b);
    if (with_oracle)
        check_solution(all->first, a, b);
    check_against_paper(all->first, a, b);
    for (size_t k = 1; k < all->count; k++) {
        solve_counting(all->contexts[k], all->other, counts, a, b);
        CHECK(memcmp(counts, expected, sizeof counts) == 0);
        CHECK(dioph_result_width(all->other) >= all->contexts[k]->options.min_width);
        check_same_digits(all->first, all->other);
    }
    dioph_matrix_free(a);
    dioph_matrix_free(b);
}

static void test_random_systems(settings *all)
{
    static const size_t sizes[] = {1,  2,  4,  7,  15,  27,  31,  33,  57, 60,
                                   62, 63, 64, 65, 122, 126, 127, 128, 200};
    for (uint64_t seed = 0; seed < scaled(400); seed++) {
        uint64_t state = seed;
        const size_t bits = sizes[seed % (sizeof sizes / sizeof *sizes)];
        dioph_matrix *a, *b;
        describe("random system, seed %lu, %zu bits", seed, bits);
        random_system(&a, &b, &state, bits < 16 ? 9 : 4, bits < 16 ? 14 : 8, bits);
        check_everywhere(all, a, b, true);
    }
}

/* Every number of key registers, the tree beyond them, and shapes that are cut into slabs. */
static void test_wide_systems(settings *all)
{
    static const size_t shapes[][3] = {{2, 19, 20},  {2, 27, 40}, {2, 35, 7},  {1, 35, 40},
                                       {1, 43, 33},  {2, 51, 9},  {1, 51, 40}, {1, 67, 9},
                                       {1, 67, 35},  {1, 99, 12}, {1, 99, 30}, {1, 131, 12},
                                       {1, 131, 30}, {2, 259, 5}, {3, 340, 7}, {1, 120, 62},
                                       {27, 44, 7},  {3, 64, 12}, {3, 65, 12}, {2, 64, 45}};
    for (uint64_t seed = 0; seed < sizeof shapes / sizeof *shapes; seed++) {
        uint64_t state = seed;
        describe("%zu x %zu, %zu bits", shapes[seed][0], shapes[seed][1], shapes[seed][2]);
        dioph_matrix *a = random_matrix(&state, shapes[seed][0], shapes[seed][1], shapes[seed][2]);
        check_everywhere(all, a, planted_rhs(&state, a, 4), shapes[seed][1] < 40);
    }
}

/* Entries within 2 of these powers of two, of either sign. */
static dioph_matrix *boundary_matrix(uint64_t *state, size_t m, size_t n, const unsigned *powers,
                                     size_t choices)
{
    dioph_matrix *matrix = dioph_matrix_new(m, n);
    mpz_t value;
    mpz_init(value);
    for (size_t k = 0; k < m * n; k++) {
        mpz_ui_pow_ui(value, 2, powers[random_next(state) % choices]);
        mpz_add_ui(value, value, random_next(state) % 4);
        mpz_sub_ui(value, value, 2);
        if (random_next(state) & 1)
            mpz_neg(value, value);
        CHECK_OK(dioph_matrix_set_mpz(matrix, k / n, k % n, value));
    }
    mpz_clear(value);
    return matrix;
}

static void test_boundaries(settings *all)
{
    static const unsigned of_words[] = {0, 31, 63, 127}, of_floats[] = {0, 24, 12, 53};
    for (uint64_t seed = 0; seed < scaled(1000); seed++) {
        uint64_t state = seed;
        const unsigned *powers = seed / 90 % 2 ? of_floats : of_words;
        const size_t m = 1 + seed % 3, n = 1 + seed / 3 % 5, choices = 2 + seed / 15 % 3;
        describe("boundary entries, seed %lu", seed);
        dioph_matrix *a = boundary_matrix(&state, m, n, powers, choices);
        check_everywhere(all, a,
                         seed % 2 ? boundary_matrix(&state, 1, m, powers, choices)
                                  : planted_rhs(&state, a, 1),
                         true);
    }
    describe("INT64_MIN");
    const int64_t a[] = {INT64_MIN, INT64_MAX, -1}, b[] = {INT64_MIN};
    CHECK_OK(dioph_solve_i64(all->contexts[0], all->other, 1, 3, a, b));
    dioph_matrix *row = matrix_of(1, 3, a), *rhs = matrix_of(1, 1, b);
    check_solution(all->other, row, rhs);
    check_everywhere(all, row, rhs, true);
}

/* A few entries of any size in each row defeat the guesses at growth, so floats and doubles
 * overflow, in the top row and in the columns, of small systems and of wide ones. */
static dioph_matrix *uneven_matrix(uint64_t *state, size_t m, size_t n, unsigned most_bits)
{
    dioph_matrix *matrix = dioph_matrix_new(m, n);
    const size_t used = dioph_min(m + 2, n);
    for (size_t k = 0; k < 3 * m; k++) {
        const int64_t most = INT64_C(1) << random_next(state) % most_bits;
        CHECK_OK(dioph_matrix_set_i64(matrix, k % m, random_next(state) % used * (n / used),
                                      random_between(state, -most, most)));
    }
    return matrix;
}

static void test_uneven_systems(settings *all)
{
    for (uint64_t seed = 0; seed < scaled(240); seed++) {
        uint64_t state = seed;
        const size_t m = 2 + seed % 5, n = seed % 4 ? 3 + seed % 23 : 65 + seed % 7;
        describe("uneven entries, seed %lu", seed);
        dioph_matrix *a = uneven_matrix(&state, m, n, 10 + seed % 29);
        check_everywhere(all, a, planted_rhs(&state, a, 1 + seed % 19), n < 40);
    }
}

/* The kernels overflow on purpose, and compare keys that are subnormal as doubles. */
static void test_host_float_state(settings *all)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        uint64_t state = seed;
        describe("the host's floating-point state, seed %lu", seed);
        dioph_matrix *a = seed % 2 ? uneven_matrix(&state, 4, 9, 30)
                                   : random_matrix(&state, 2, 9, seed),
                     *b = planted_rhs(&state, a, 4);
        for (size_t k = 0; k < all->count; k++) {
            feclearexcept(FE_ALL_EXCEPT);
#ifdef __x86_64__
            enum { DENORMALS_ARE_ZERO = 0x40 };
            const unsigned usual = _mm_getcsr(),
                           strict = (usual & ~(_MM_MASK_OVERFLOW | _MM_MASK_INVALID)) |
                                    DENORMALS_ARE_ZERO | _MM_ROUND_TOWARD_ZERO;
            _mm_setcsr(strict);
#endif
            CHECK_OK(dioph_solve(all->contexts[k], all->other, a, b));
            CHECK(!fetestexcept(FE_OVERFLOW | FE_INVALID));
#ifdef __x86_64__
            CHECK((_mm_getcsr() & ~_MM_EXCEPT_MASK) == (strict & ~_MM_EXCEPT_MASK));
            _mm_setcsr(usual);
#endif
            check_against_paper(all->other, a, b);
        }
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
}

/* Long tops are planned on their leading words. Entries that share those, or are small multiples of
 * one another, and a b that is such a sum, put the decisions at the edge of what the words tell. */
static void test_long_entries(settings *all)
{
    mpz_t shared, entry;
    mpz_inits(shared, entry, NULL);
    for (uint64_t seed = 0; seed < scaled(120); seed++) {
        uint64_t state = seed;
        const size_t m = 1 + seed % 2, n = 2 + seed % 7, bits = 130 + random_next(&state) % 300;
        describe("long entries, seed %lu", seed);
        dioph_matrix *a = dioph_matrix_new(m, n);
        random_mpz(shared, &state, bits);
        for (size_t k = 0; k < m * n; k++) {
            random_mpz(entry, &state, seed % 3 ? bits - random_next(&state) % 80 : 2);
            mpz_addmul_ui(entry, shared, random_next(&state) >> (seed % 5 ? 62 : 40));
            CHECK_OK(dioph_matrix_set_mpz(a, k / n, k % n, entry));
        }
        check_everywhere(all, a, planted_rhs(&state, a, seed % 4 ? seed % 4 : bits), true);
    }
    mpz_clears(shared, entry, NULL);
}

static void test_overflow_at_every_step(settings *all)
{
    uint64_t state = 5;
    dioph_matrix *a = random_matrix(&state, 4, 11, 7), *b = planted_rhs(&state, a, 4);
    CHECK_OK(dioph_solve(all->contexts[0], all->first, a, b));
    CHECK(dioph_result_width(all->first) == DIOPH_WIDTH_64);
    for (size_t k = 0; k < all->count; k++) {
        dioph_context *ctx = all->contexts[k];
        uint64_t step = 1;
        for (; ctx->options.min_width != DIOPH_WIDTH_GMP; step++) {
            describe("overflow forced at step %lu, setting %zu", step, k);
            ctx->arith.forced_overflow = step;
            CHECK_OK(dioph_solve(ctx, all->other, a, b));
            check_same_digits(all->first, all->other);
            if (ctx->arith.forced_overflow)
                break;
            CHECK(dioph_result_width(all->other) == ctx->options.min_width + 1);
        }
        CHECK(step > 50 || ctx->options.min_width == DIOPH_WIDTH_GMP);
        ctx->arith.forced_overflow = 0;
    }
    dioph_matrix_free(a);
    dioph_matrix_free(b);
}

int main(void)
{
    settings all;
    start_settings(&all);
    test_kernels();
    test_groups();
    test_random_systems(&all);
    test_wide_systems(&all);
    test_boundaries(&all);
    test_uneven_systems(&all);
    test_long_entries(&all);
    test_host_float_state(&all);
    test_overflow_at_every_step(&all);
    for (size_t k = 0; k < all.count; k++)
        dioph_context_free(all.contexts[k]);
    dioph_result_free(all.first);
    dioph_result_free(all.other);
    return 0;
}
