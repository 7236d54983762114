/* The modular engine's route for minors that fit a word, against its general route and FLINT. */
#include "kernels/minors/minors.h"
#include "kernels/minors/odd.h"
#include "solver/core/matrix.h"
#include "solver/modular/modular.h"
#include "solver/modular/words.h"
#include "solver/solve/groups.h"
#include "tests/support/oracle.h"

enum { MOST_ROWS = 40, MOST_COLUMNS = 70, BATCH = 70, BATCH_ROWS = 8, BATCH_COLUMNS = 34 };

typedef enum family {
    DENSE,
    SPARSE,
    ROW_FACTORS,
    COLUMN_FACTORS, /* the diagonal of the basis has many entries above 1 */
    MANY_TWOS,      /* exact division loses high bits */
    REPEATED_ROWS,
    MIXED_SIZES,
    FAMILY_COUNT
} family;

typedef struct tally {
    size_t solved, unsolvable, overflowed, near_the_limit;
} tally;

static int64_t random_word(uint64_t *state, int64_t bits)
{
    const int64_t bound = (INT64_C(1) << bits) - 1;
    return random_between(state, -bound, bound);
}

static void test_bezout(void)
{
    uint64_t state = 1;
    for (size_t k = 0; k < scaled(20000); k++) {
        const int64_t bits = random_between(&state, 1, 61),
                      shared = k % 2 ? 1 : 1 + (int64_t)k % 64;
        const int64_t top = ((INT64_C(2) << bits) - 1) / shared + (bits < 61);
        const int64_t modulus = shared * (k % 5 ? random_between(&state, 1, top) : top);
        const int64_t value = shared * random_between(&state, 1, modulus / shared);
        describe("gcd of %ld and %ld", value, modulus);
        const dioph_bezout got = dioph_bezout_of((dioph_u64)value, (dioph_u64)modulus);
        CHECK(got.gcd > 0 && value % got.gcd == 0 && (dioph_i128)got.gcd * got.order == modulus);
        CHECK(((dioph_i128)got.multiplier * value - got.gcd) % modulus == 0);
        CHECK(dioph_abs_i64(got.multiplier) <= (dioph_u64)modulus);
    }
}

static void fill(int64_t *a, uint64_t *state, family kind, size_t m, size_t n, int64_t bits)
{
    const int64_t factors[] = {1, 2, 3, 4, 6, 30, 1024, dioph_prime_below(DIOPH_PRIME_LIMIT)};
    const uint64_t salt = random_next(state);
    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < n; j++) {
            int64_t entry =
                random_word(state, kind == MIXED_SIZES ? random_between(state, 1, bits) : bits);
            if (kind == SPARSE && random_next(state) % 3)
                entry = 0;
            if (kind == ROW_FACTORS || kind == COLUMN_FACTORS)
                entry -= entry % factors[salt >> 3 * ((kind == ROW_FACTORS ? i : j) % 21) & 7];
            if (kind == MANY_TWOS && j <= m)
                entry -= entry % (INT64_C(1) << salt % (uint64_t)bits);
            a[i * n + j] =
                kind == REPEATED_ROWS && i > 0 && salt >> i & 1 ? -a[i / 2 * n + j] : entry;
        }
}

static void check_same_store(const dioph_store *got, const dioph_result *general, dioph_part part)
{
    CHECK(got->width == DIOPH_WIDTH_64);
    CHECK(dioph_store_equal(got, &dioph_result_part(general, part)->store));
}

static void check_system(tally *seen, const dioph_matrix *a, const dioph_matrix *b, size_t bits)
{
    dioph_context *wide =
        context_with((dioph_options){.method = DIOPH_METHOD_MODULAR, .min_width = DIOPH_WIDTH_128});
    dioph_result *general = dioph_result_new();
    CHECK_OK(dioph_solve(wide, general, a, b));
    check_solution(general, a, b);
    dioph_solution got = {0};
    bool finished = false, portable_finished = false;
    for (dioph_isa isa = DIOPH_ISA_PORTABLE; isa <= DIOPH_ISA_AVX512; isa++) {
        if (!dioph_isa_supported(isa))
            continue;
        dioph_context *ctx = context_with((dioph_options){.isa = isa});
        CHECK_OK(dioph_solve_in_words(ctx, &got, &finished, &a->store, &b->store, bits));
        dioph_context_free(ctx);
        portable_finished |= isa == DIOPH_ISA_PORTABLE && finished;
        CHECK(finished == portable_finished);
        CHECK(!finished || got.solvable == dioph_result_solvable(general));
        if (finished && got.solvable) {
            CHECK(got.rank == dioph_result_rank(general));
            check_same_store(&got.kernel, general, DIOPH_PART_KERNEL);
            check_same_store(&got.particular, general, DIOPH_PART_PARTICULAR);
        }
    }
    seen->overflowed += !finished;
    seen->unsolvable += finished && !got.solvable;
    seen->solved += finished && got.solvable;
    seen->near_the_limit += finished && got.solvable && dioph_store_bits(&got.kernel) >= 59;
    dioph_solution_free(&got);
    dioph_result_free(general);
    dioph_context_free(wide);
}

/* Half of the systems have minors within a few bits of the limit, on either side. */
static void test_random_systems(void)
{
    const size_t count = scaled(2100);
    tally seen = {0};
    for (uint64_t seed = 0; seed < count; seed++) {
        uint64_t state = seed;
        const bool large = seed % 50 == 0;
        const size_t m = random_between(&state, 1, large ? MOST_ROWS : 8);
        const size_t n = random_between(&state, 1, large ? MOST_COLUMNS : 17);
        const int64_t rank = (int64_t)dioph_min(m, n), edge = 62 / rank + (rank > 1);
        const int64_t bits = random_between(&state, seed % 2 && edge > 2 ? edge - 2 : 1, edge);
        describe("seed %lu: %zu x %zu, %ld bits", seed, m, n, bits);
        int64_t entries[MOST_ROWS * MOST_COLUMNS];
        fill(entries, &state, (family)(seed % FAMILY_COUNT), m, n, bits);
        dioph_matrix *a = matrix_of(m, n, entries);
        dioph_matrix *b = seed % 3 ? planted_rhs(&state, a, 1 + (seed % 5 == 0) * (62 - bits) / 2)
                                   : random_matrix(&state, 1, m, (size_t)bits);
        check_system(&seen, a, b, (size_t)bits);
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
    describe("the mix of outcomes");
    CHECK(count < 1000 || (seen.solved > count / 2 && seen.unsolvable > count / 20 &&
                           seen.overflowed > count / 20 && seen.near_the_limit > count / 100));
}

/* `auto` takes this route or leaves it whatever the least width, and so keeps its digits. */
static void test_auto(void)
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

static void check_same_result(const dioph_result *got, const dioph_result *expected)
{
    CHECK(dioph_result_status(got) == DIOPH_OK);
    CHECK(dioph_result_solvable(got) == dioph_result_solvable(expected));
    CHECK(dioph_result_rank(got) == dioph_result_rank(expected));
    CHECK(dioph_result_method(got) == dioph_result_method(expected));
    CHECK(dioph_result_width(got) == dioph_result_width(expected));
    for (dioph_part part = DIOPH_PART_PARTICULAR; part <= DIOPH_PART_SCALAR; part++) {
        const dioph_matrix *x = dioph_result_part(got, part),
                           *y = dioph_result_part(expected, part);
        CHECK(x && y ? dioph_matrix_equal(x, y) : x == y);
    }
}

typedef struct batch {
    size_t count, m, n;
    int64_t a[BATCH * BATCH_ROWS * BATCH_COLUMNS], b[BATCH * BATCH_ROWS];
    dioph_result *results[BATCH], *expected[BATCH];
} batch;

/* Most systems have minors near the lanes' limit or below it, and a planted solution. */
static void fill_batch(batch *all, uint64_t *state, family kind)
{
    const size_t m = all->m = random_between(state, 1, BATCH_ROWS);
    const size_t n = all->n =
        random_between(state, (int64_t)m - (m > 1), random_next(state) % 4 ? 12 : BATCH_COLUMNS);
    const int64_t edge = (DIOPH_TOGETHER_BITS - 2) / (int64_t)m;
    const int64_t bits = random_next(state) % 2 ? edge - 1 : random_between(state, 1, edge);
    all->count = random_between(state, 1, BATCH);
    for (size_t k = 0; k < all->count; k++) {
        int64_t *a = all->a + k * m * n, *b = all->b + k * m;
        fill(a, state, kind, m, n, random_next(state) % 20 ? bits : 55);
        for (size_t i = 0; i < m; i++)
            b[i] = (k % 7 == 3 && i == 0) + a[i * n + k % n] - a[i * n + n - 1];
        if (k == 9)
            a[0] = INT64_MIN;
    }
}

/* Returns how many systems the lanes answer by themselves. */
static size_t count_in_lanes(dioph_context *ctx, const batch *all)
{
    dioph_group group = {.results = all->results};
    for (size_t k = 0; k < all->count; k++)
        dioph_group_add_arrays(&group, all->m, all->n, all->n, all->a + k * all->m * all->n,
                               all->b + k * all->m);
    return (size_t)__builtin_popcountll(dioph_solve_group_in_words(ctx, &group));
}

static void check_batch(dioph_context *ctx, const batch *all, bool as_matrices)
{
    const size_t m = all->m, n = all->n;
    dioph_matrix *a[BATCH], *b[BATCH];
    for (size_t k = 0; k < all->count; k++) {
        a[k] = matrix_of(m, n, all->a + k * m * n);
        b[k] = matrix_of(1, m, all->b + k * m);
        CHECK_OK(dioph_solve(ctx, all->expected[k], a[k], b[k]));
    }
    CHECK_OK(as_matrices
                 ? dioph_solve_batch(ctx, all->results, all->count, (const dioph_matrix *const *)a,
                                     (const dioph_matrix *const *)b)
                 : dioph_solve_batch_i64(ctx, all->results, all->count, m, n, all->a, all->b));
    for (size_t k = 0; k < all->count; k++) {
        check_same_result(all->results[k], all->expected[k]);
        dioph_matrix_free(a[k]);
        dioph_matrix_free(b[k]);
    }
}

static void test_batches(dioph_isa isa)
{
    static batch all;
    size_t in_lanes = 0, total = 0;
    for (size_t k = 0; k < BATCH; k++) {
        all.results[k] = dioph_result_new();
        all.expected[k] = dioph_result_new();
    }
    for (uint64_t seed = 0; seed < scaled(280); seed++) {
        uint64_t state = seed;
        fill_batch(&all, &state, (family)(seed % FAMILY_COUNT));
        describe("batch %lu on %s: %zu x %zu", seed, dioph_isa_name(isa), all.m, all.n);
        dioph_context *ctx = context_with(
            (dioph_options){.isa = isa,
                            .method = seed % 3 ? DIOPH_METHOD_AUTO : DIOPH_METHOD_MODULAR,
                            .flags = seed % 5 ? 0 : DIOPH_CERTIFICATE});
        in_lanes += count_in_lanes(ctx, &all);
        total += all.count;
        check_batch(ctx, &all, seed % 2);
        dioph_context_free(ctx);
    }
    describe("%zu of %zu systems in lanes", in_lanes, total);
    CHECK(total < 5000 || (in_lanes > total / 5 && in_lanes < total));
    for (size_t k = 0; k < BATCH; k++) {
        dioph_result_free(all.results[k]);
        dioph_result_free(all.expected[k]);
    }
}

int main(void)
{
    test_bezout();
    test_random_systems();
    test_auto();
    for (dioph_isa isa = DIOPH_ISA_AVX2; isa <= DIOPH_ISA_AVX512; isa++)
        if (dioph_isa_supported(isa))
            test_batches(isa);
    flint_cleanup();
    return 0;
}
