/* The modular engine's route for minors that fit a word, against its general route and FLINT. */
#include "kernels/minors/odd.h"
#include "solver/modular/words.h"
#include "tests/minors/suite.h"

enum { MOST_ROWS = 40, MOST_COLUMNS = 70 };

typedef struct tally {
    size_t solved, unsolvable, overflowed, near_the_limit;
} tally;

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

static void check_same_store(const dioph_store *got, const dioph_result *general, dioph_part part)
{
    CHECK(got->width == DIOPH_WIDTH_64);
    CHECK(dioph_store_equal(got, &dioph_result_part(general, part)->store));
}

static void check_system(tally *seen, const dioph_matrix *a, const dioph_matrix *b, size_t bits,
                         bool rational)
{
    dioph_context *wide = context_with((dioph_options){.method = DIOPH_METHOD_MODULAR,
                                                       .min_width = DIOPH_WIDTH_128,
                                                       .flags = rational ? DIOPH_RATIONAL : 0});
    dioph_result *general = dioph_result_new();
    CHECK_OK(dioph_solve(wide, general, a, b));
    if (!rational)
        check_solution(general, a, b);
    dioph_store denominator = {0};
    dioph_solution got = {0};
    bool finished = false, portable_finished = false;
    for (dioph_isa isa = DIOPH_ISA_PORTABLE; isa <= DIOPH_ISA_AVX512; isa++) {
        if (!dioph_isa_supported(isa))
            continue;
        dioph_context *ctx = context_with((dioph_options){.isa = isa});
        CHECK_OK(dioph_solve_in_words(ctx, &got, rational ? &denominator : NULL, &finished,
                                      &a->store, &b->store, bits));
        dioph_context_free(ctx);
        portable_finished |= isa == DIOPH_ISA_PORTABLE && finished;
        CHECK(finished == portable_finished);
        CHECK(!finished || got.solvable == dioph_result_solvable(general));
        if (finished && got.solvable) {
            CHECK(got.rank == dioph_result_rank(general));
            check_same_store(&got.kernel, general, DIOPH_PART_KERNEL);
            check_same_store(&got.particular, general, DIOPH_PART_PARTICULAR);
            if (rational)
                check_same_store(&denominator, general, DIOPH_PART_DENOMINATOR);
        }
    }
    seen->overflowed += !finished;
    seen->unsolvable += finished && !got.solvable;
    seen->solved += finished && got.solvable;
    seen->near_the_limit += finished && got.solvable && dioph_store_bits(&got.kernel) >= 59;
    dioph_solution_free(&got);
    dioph_store_free(&denominator);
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
        check_system(&seen, a, b, (size_t)bits, seed % 4 == 0);
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
    describe("the mix of outcomes");
    CHECK(count < 1000 || (seen.solved > count / 2 && seen.unsolvable > count / 20 &&
                           seen.overflowed > count / 20 && seen.near_the_limit > count / 100));
}

void test_single_systems(void)
{
    test_bezout();
    test_random_systems();
}
