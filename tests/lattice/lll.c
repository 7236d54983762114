/* Reduction of generating sets, and nearest plane. */
#include "solver/lattice/precise.h"
#include "tests/lattice/suite.h"

#include <dioph/lll.h>

typedef enum family { ANY_RANK, KNAPSACK, TRIANGULAR, GRADED, SPARSE, FAMILIES } family;

/* How many bits entry (i, j) has, in the families that are drawn entry by entry. */
static size_t entry_bits(uint64_t *state, family kind, size_t i, size_t j, size_t m, size_t bits)
{
    if (kind == KNAPSACK)
        return j == 0 ? bits : 0;
    if (kind == TRIANGULAR)
        return j <= i ? bits * (m - j) / m + 1 : 0;
    if (kind == GRADED) /* lengths too far apart for one floating-point scale */
        return bits * (i * 7 % 4) / 3 + 2;
    return random_between(state, 0, 4) == 0 ? bits : 0;
}

static dioph_matrix *generators(uint64_t *state, family kind, size_t m, size_t n, size_t bits)
{
    if (kind == ANY_RANK)
        return random_matrix_of_rank(
            state, m, n, (size_t)random_between(state, 0, (int64_t)dioph_min(m, n)), bits);
    if (kind == KNAPSACK)
        n = m + 1;
    dioph_matrix *a = random_matrix(state, m, n, 1);
    mpz_t x;
    mpz_init(x);
    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < n; j++) {
            random_mpz(x, state, entry_bits(state, kind, i, j, m, bits));
            if (kind == KNAPSACK && j == i + 1)
                mpz_set_ui(x, 1);
            CHECK_OK(dioph_store_set(&a->store, i, j, x));
        }
    mpz_clear(x);
    return a;
}

static void check_lll(dioph_context *ctx, const dioph_matrix *a, double delta)
{
    dioph_result *result = dioph_result_new();
    CHECK_OK(dioph_lll(ctx, result, a));
    const dioph_matrix *basis = dioph_result_part(result, DIOPH_PART_MATRIX);
    CHECK(dioph_result_rank(result) == basis->store.count);
    CHECK(true_reducedness(basis, NULL, delta) == DIOPH_REDUCED);
    CHECK(same_lattice(basis, a));
    dioph_result_free(result);
}

static void test_generating_sets(void)
{
    static const size_t sizes[] = {1, 7, 30, 52, 63, 64, 127, 200, 1500};
    static const double deltas[] = {0.99, 0.99, 0.75, 0.2602, 0.99, 1 - 0x1p-53, 0.999};
    for (size_t round = 0; round < scaled(99); round++) {
        uint64_t state = round;
        const size_t bits = sizes[round % 9];
        const int64_t most = bits > 200 ? 7 : bits > 30 ? 18 : 36;
        const size_t m = (size_t)random_between(&state, 0, most),
                     n = (size_t)random_between(&state, 0, most);
        const double delta = deltas[round % 7];
        describe("generating set %zu: %zu x %zu, %zu bits", round, m, n, bits);
        dioph_context *ctx = context_with((dioph_options){
            .isa = isa_for(round / 9),
            .delta = delta,
            .min_width = round % 11 < 3 ? (dioph_width)(round % 11) : DIOPH_WIDTH_64});
        dioph_matrix *a = generators(&state, (family)(round % FAMILIES), m, n, bits);
        check_lll(ctx, a, delta);
        dioph_matrix_free(a);
        dioph_context_free(ctx);
    }
}

void test_lll(void)
{
    test_generating_sets();
}
