/* Reduction of generating sets, and nearest plane. */
#include "kernels/steering/steering.h"
#include "solver/lattice/coarse.h"
#include "solver/lattice/precise.h"
#include "solver/lattice/proof.h"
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

/* The rows of `top`, then those of `bottom`, in these columns. */
static dioph_matrix *stacked(const dioph_store *top, const dioph_store *bottom, size_t first,
                             size_t cols)
{
    dioph_matrix *out = matrix_of(0, 0, NULL);
    CHECK_OK(dioph_store_reset(&out->store, top->count + bottom->count, cols, DIOPH_WIDTH_64));
    for (size_t i = 0; i < out->store.count; i++)
        CHECK_OK(dioph_store_copy_entries(&out->store, i, 0, i < top->count ? top : bottom,
                                          i < top->count ? i : i - top->count, first, cols));
    return out;
}

/* An identity rides along: it must end as a transform, with the relations among the dropped. */
static void test_riding_transform(uint64_t seed)
{
    describe("riding transform, seed %llu", (unsigned long long)seed);
    dioph_context *ctx = context_with((dioph_options){.isa = isa_for(seed)});
    const size_t m = 3 + seed % 29, n = 1 + seed % 7;
    dioph_matrix *a = generators(&seed, ANY_RANK, m, n, seed % 2 ? 9 : 100);
    dioph_store rows = {0}, dropped = {0};
    CHECK_OK(dioph_store_copy(&rows, &a->store));
    CHECK_OK(dioph_store_resize(&rows, m, n + m));
    for (size_t i = 0; i < m; i++)
        CHECK_OK(dioph_store_set_i64(&rows, i, n + i, 1));
    dioph_matrix *identity = stacked(&rows, &dropped, n, m);
    CHECK_OK(
        dioph_lll_reduce(ctx, &rows, &(dioph_lll_options){.measured = n, .dropped = &dropped}));
    dioph_matrix *transform = stacked(&rows, &dropped, n, m), *all = stacked(&rows, &dropped, 0, n),
                 *product = matrix_product(transform, a);
    CHECK(transform->store.count == m && same_lattice(transform, identity));
    CHECK(dioph_store_equal(&product->store, &all->store));
    for (size_t i = rows.count; i < m; i++)
        CHECK(dioph_store_is_zero(&all->store, i));
    CHECK_OK(dioph_store_resize(&all->store, rows.count, n));
    CHECK(true_reducedness(all, NULL, 0.99) == DIOPH_REDUCED);
    dioph_matrix *made[] = {a, identity, transform, all, product};
    for (size_t k = 0; k < 5; k++)
        dioph_matrix_free(made[k]);
    dioph_store_free(&rows);
    dioph_store_free(&dropped);
    dioph_context_free(ctx);
}

/* The targets are reduced, and have moved by vectors of the lattice alone. */
static void check_targets(dioph_context *ctx, const dioph_matrix *basis, dioph_matrix *before,
                          const dioph_matrix *after)
{
    CHECK(true_reducedness(basis, after, 0.99) == DIOPH_REDUCED);
    for (size_t i = 0; i < after->store.count; i++)
        CHECK_OK(dioph_store_submul_i64(&ctx->arith, &before->store, i, &after->store, i, 1));
    dioph_matrix *both = stacked(&basis->store, &before->store, 0, basis->store.length);
    CHECK(same_lattice(both, basis));
    dioph_matrix_free(both);
}

/* Long targets, far from the span or inside it. With `precise`, doubles get no turn at all. */
static void test_nearest_plane(uint64_t seed, bool precise)
{
    describe("nearest plane, seed %llu", (unsigned long long)seed);
    dioph_context *ctx = context_with((dioph_options){.isa = isa_for(seed)});
    const size_t m = 2 + seed % 9, bits = seed % 4 * 60 + 5;
    dioph_matrix *a = generators(&seed, (family)(seed % FAMILIES), m, m - 1 + seed % 3, bits);
    const size_t n = a->store.length;
    dioph_matrix *before = random_matrix(&seed, 3, n, seed % 900 + 1);
    const dioph_store none = {0};
    dioph_matrix *basis = stacked(&a->store, &none, 0, n),
                 *after = stacked(&before->store, &none, 0, n);
    if (precise) {
        dioph_span span = {&basis->store, 0, m, n};
        CHECK_OK(dioph_precise_lll(ctx, &span, (dioph_span){&after->store, 0, 3, n}, 0.99));
        CHECK_OK(dioph_store_resize(&basis->store, span.count, n));
    } else {
        CHECK_OK(dioph_lll_reduce(ctx, &basis->store, NULL));
        CHECK_OK(dioph_nearest_plane(ctx, &after->store, &basis->store, NULL));
    }
    CHECK(same_lattice(basis, a));
    check_targets(ctx, basis, before, after);
    dioph_matrix *made[] = {a, basis, before, after};
    for (size_t k = 0; k < 4; k++)
        dioph_matrix_free(made[k]);
    dioph_context_free(ctx);
}

/* Doubles cannot find the coefficient of a huge vector on a tiny one, so the proof must refuse what
 * they leave, and the precise tier finish it. */
static void test_recovery(void)
{
    describe("lost precision");
    dioph_context *ctx = context_with((dioph_options){0});
    uint64_t state = 5;
    dioph_matrix *a = generators(&state, GRADED, 8, 10, 600);
    dioph_span span = {&a->store, 0, 8, 10};
    bool clear;
    dioph_proved proved;
    CHECK_OK(dioph_coarse_lll(ctx, &clear, &span, (dioph_span){0}, 0.99));
    CHECK_OK(dioph_prove_reduced(ctx, &proved, span, (dioph_span){0}, 0.99));
    CHECK(!clear && !proved.basis && true_reducedness(a, NULL, 0.99) == DIOPH_BASIS_NOT_REDUCED);
    check_lll(ctx, a, 0.99);
    dioph_matrix_free(a);
    dioph_context_free(ctx);
}

/* Long unit triangular factors hide several tiny Gram-Schmidt lengths behind large coefficients, so
 * that the first steps overflow. Doubles must still finish. */
static void test_overflowing_steps(uint64_t seed)
{
    describe("overflowing steps, seed %llu", (unsigned long long)seed);
    dioph_context *ctx = context_with((dioph_options){.isa = isa_for(seed)});
    dioph_matrix *a = random_matrix(&seed, DIOPH_BLOCK, 20, 6);
    for (size_t i = 0; i < DIOPH_BLOCK; i++)
        for (size_t k = i + 1; k < DIOPH_BLOCK; k++)
            CHECK_OK(dioph_store_submul_i64(&ctx->arith, &a->store, i, &a->store, k,
                                            random_between(&seed, -200, 200)));
    dioph_span span = {&a->store, 0, DIOPH_BLOCK, 20};
    bool clear;
    CHECK_OK(dioph_coarse_lll(ctx, &clear, &span, (dioph_span){0}, 0.99));
    CHECK(clear && true_reducedness(a, NULL, 0.99) == DIOPH_REDUCED);
    dioph_matrix_free(a);
    dioph_context_free(ctx);
}

/* Enough vectors for nested blocks and Seysen's reduction. Doubles alone must do it and prove it.
 */
static void test_large_knapsack(size_t m, size_t bits)
{
    describe("knapsack of %zu", m);
    dioph_context *ctx = context_with((dioph_options){0});
    uint64_t state = m;
    dioph_matrix *a = generators(&state, KNAPSACK, m, 0, bits);
    const dioph_store none = {0};
    dioph_matrix *basis = stacked(&a->store, &none, 0, m + 1);
    dioph_span span = {&basis->store, 0, m, m + 1};
    bool clear;
    dioph_proved proved;
    CHECK_OK(dioph_coarse_lll(ctx, &clear, &span, (dioph_span){0}, 0.99));
    CHECK_OK(dioph_prove_reduced(ctx, &proved, span, (dioph_span){0}, 0.99));
    CHECK(clear);
    CHECK(proved.basis);
    CHECK(true_reducedness(basis, NULL, 0.99) == DIOPH_REDUCED);
    /* The identity in the knapsack has become the transform. */
    dioph_matrix *transform = stacked(&basis->store, &none, 1, m),
                 *product = matrix_product(transform, a);
    CHECK(dioph_store_equal(&product->store, &basis->store));
    fmpz_mat_t square;
    fmpz_t det;
    to_flint(square, transform);
    fmpz_init(det);
    fmpz_mat_det(det, square);
    CHECK(fmpz_is_pm1(det));
    fmpz_clear(det);
    fmpz_mat_clear(square);
    dioph_matrix *made[] = {a, basis, transform, product};
    for (size_t k = 0; k < 4; k++)
        dioph_matrix_free(made[k]);
    dioph_context_free(ctx);
}

static void test_other_methods(void)
{
    describe("other methods");
    dioph_context *ctx = context_with((dioph_options){.method = DIOPH_METHOD_MGRA});
    dioph_result *result = dioph_result_new();
    dioph_matrix *a = matrix_of(1, 2, (const int64_t[]){3, 4});
    CHECK_STATUS(dioph_lll(ctx, result, a), DIOPH_ERR_UNSUPPORTED);
    CHECK_STATUS(dioph_lll(ctx, result, NULL), DIOPH_ERR_ARGUMENT);
    dioph_matrix_free(a);
    dioph_result_free(result);
    dioph_context_free(ctx);
}

void test_lll(void)
{
    test_generating_sets();
    for (size_t seed = 0; seed < scaled(40); seed++) {
        test_riding_transform(seed);
        test_nearest_plane(seed, false);
        test_nearest_plane(seed, true);
        test_overflowing_steps(seed);
    }
    test_recovery();
    test_large_knapsack(100, 200);
    if (scaled(1) > 1) {
        test_large_knapsack(300, 200);
        test_large_knapsack(240, 3000);
    }
    test_other_methods();
}
