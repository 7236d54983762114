/* Each of the library's checks against an independent one, on both sides of every boundary. */
#include "solver/lattice/precise.h"
#include "solver/lattice/proof.h"
#include "tests/lattice/suite.h"

#include <dioph/lll.h>
#include <flint/fmpq.h>

/* Bareiss elimination by columns leaves mu_ij d_j below the diagonal, and d_j on it. */
static bool eliminate(fmpz_mat_t g)
{
    for (slong k = 0; k < g->c; k++) {
        if (fmpz_is_zero(fmpz_mat_entry(g, k, k)))
            return false;
        for (slong i = k + 1; i < g->r; i++)
            for (slong j = k + 1; j <= i && j < g->c; j++) {
                fmpz *x = fmpz_mat_entry(g, i, j);
                fmpz_mul(x, x, fmpz_mat_entry(g, k, k));
                fmpz_submul(x, fmpz_mat_entry(g, i, k), fmpz_mat_entry(g, j, k));
                if (k > 0)
                    fmpz_divexact(x, x, fmpz_mat_entry(g, k - 1, k - 1));
            }
    }
    return true;
}

static bool row_is_reduced(const fmpz_mat_t g, slong i, double delta)
{
    fmpq_t mu, bound, ratio;
    fmpq_init(mu);
    fmpq_init(bound);
    fmpq_init(ratio);
    fmpq_set_si(bound, 51, 100);
    bool reduced = true;
    for (slong j = 0; j < i && j < g->c; j++) {
        fmpq_set_fmpz_frac(mu, fmpz_mat_entry(g, i, j), fmpz_mat_entry(g, j, j));
        fmpq_abs(mu, mu);
        reduced = reduced && fmpq_cmp(mu, bound) <= 0;
    }
    if (i > 0 && i < g->c) {
        fmpq_set_fmpz_frac(ratio, fmpz_mat_entry(g, i, i), fmpz_mat_entry(g, i - 1, i - 1));
        fmpq_div_fmpz(ratio, ratio, fmpz_mat_entry(g, i - 1, i - 1));
        if (i > 1)
            fmpq_mul_fmpz(ratio, ratio, fmpz_mat_entry(g, i - 2, i - 2));
        fmpq_addmul(ratio, mu, mu);
        fmpq_set_si(bound, (slong)(delta * 0x1p60), 1UL << 60);
        reduced = reduced && fmpq_cmp(ratio, bound) >= 0;
    }
    fmpq_clear(mu);
    fmpq_clear(bound);
    fmpq_clear(ratio);
    return reduced;
}

dioph_reducedness true_reducedness(const dioph_matrix *basis, const dioph_matrix *targets,
                                   double delta)
{
    fmpz_mat_t b, t, rows, columns, g;
    to_flint(b, basis);
    if (targets)
        to_flint(t, targets);
    else
        fmpz_mat_init(t, 0, b->c);
    fmpz_mat_init(rows, b->r + t->r, b->c);
    fmpz_mat_init(columns, b->c, b->r);
    fmpz_mat_init(g, rows->r, b->r);
    fmpz_mat_concat_vertical(rows, b, t);
    fmpz_mat_transpose(columns, b);
    fmpz_mat_mul(g, rows, columns);
    dioph_reducedness verdict = eliminate(g) ? DIOPH_REDUCED : DIOPH_BASIS_DEPENDENT;
    for (slong i = 0; i < g->r && verdict == DIOPH_REDUCED; i++)
        if (!row_is_reduced(g, i, delta))
            verdict = i < g->c ? DIOPH_BASIS_NOT_REDUCED : DIOPH_TARGET_NOT_REDUCED;
    fmpz_mat_clear(b);
    fmpz_mat_clear(t);
    fmpz_mat_clear(rows);
    fmpz_mat_clear(columns);
    fmpz_mat_clear(g);
    return verdict;
}

/* Returns the verdict on which all the checks agree. */
static dioph_reducedness agreed_verdict(dioph_context *ctx, dioph_matrix *basis,
                                        dioph_matrix *targets, double delta)
{
    const dioph_reducedness expected = true_reducedness(basis, targets, delta);
    const size_t n = basis->store.length;
    const dioph_span rows = {&basis->store, 0, basis->store.count, n},
                     others = {&targets->store, 0, targets->store.count, n};
    dioph_reducedness verdict;
    CHECK_OK(dioph_lll_check(ctx, &verdict, &basis->store, &targets->store,
                             &(dioph_lll_options){.delta = delta}));
    CHECK(verdict == expected);
    CHECK_OK(dioph_precise_check(ctx, &verdict, rows, others, delta));
    CHECK(verdict == expected);
    CHECK_OK(dioph_exact_check(ctx, &verdict, rows, others, delta));
    CHECK(verdict == expected);
    return verdict;
}

/* The basis (100 s, 0, 0), (x s + dx, y s + dy, z s) and the target (t s + dt, 0, 0), where
 * s = 2^shift, so that a step of one crosses a boundary by less than any rounding error. */
static void test_boundaries(dioph_context *ctx, size_t shift)
{
    static const struct {
        int64_t x, dx, y, dy, z, t, dt;
        dioph_reducedness verdict;
    } cases[] = {
        {51, 0, 100, 0, 0, -51, 0, DIOPH_REDUCED},
        {51, -1, 100, 0, 0, 51, -1, DIOPH_REDUCED},
        {51, 1, 100, 0, 0, 0, 0, DIOPH_BASIS_NOT_REDUCED},
        {0, 0, 100, 0, 0, -51, -1, DIOPH_TARGET_NOT_REDUCED},
        {50, 0, 50, 0, 50, 0, 0, DIOPH_REDUCED}, /* Lovasz's condition with equality */
        {50, 0, 50, 1, 50, 0, 0, DIOPH_REDUCED},
        {50, 0, 50, -1, 50, 0, 0, DIOPH_BASIS_NOT_REDUCED},
        {30, 0, 0, 0, 0, 0, 0, DIOPH_BASIS_DEPENDENT},
        {30, 0, 0, 1, 0, 0, 0, DIOPH_BASIS_NOT_REDUCED},
    };
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        describe("boundary %zu, shift %zu", c, shift);
        const int64_t coarse[9] = {100, 0, 0, cases[c].x, cases[c].y, cases[c].z, cases[c].t, 0, 0};
        const int64_t fine[9] = {0, 0, 0, cases[c].dx, cases[c].dy, 0, cases[c].dt, 0, 0};
        dioph_matrix *basis = matrix_of(2, 3, coarse), *target = matrix_of(1, 3, coarse);
        mpz_t x;
        mpz_init(x);
        for (size_t k = 0; k < 9; k++) {
            dioph_view view;
            mpz_mul_2exp(x, dioph_view_i128(&view, coarse[k]), shift);
            mpz_add(x, x, dioph_view_i128(&view, fine[k]));
            CHECK_OK(dioph_store_set(&(k < 6 ? basis : target)->store, k / 3 % 2, k % 3, x));
        }
        mpz_clear(x);
        CHECK(agreed_verdict(ctx, basis, target, 0.75) == cases[c].verdict);
        dioph_matrix_free(basis);
        dioph_matrix_free(target);
    }
}

/* Reduced bases and targets, some spoiled by one step. */
static void test_spoiled(dioph_context *ctx, uint64_t seed, size_t seen[4])
{
    describe("spoiled basis, seed %llu", (unsigned long long)seed);
    const size_t d = (size_t)random_between(&seed, 2, 20), bits = seed % 3 ? 8 : 90;
    dioph_matrix *basis = random_matrix_of_rank(&seed, d, d + 2, d, bits);
    dioph_matrix *targets = random_matrix(&seed, 2, d + 2, 2 * bits);
    CHECK_OK(dioph_lll_reduce(ctx, &basis->store, NULL));
    CHECK_OK(dioph_nearest_plane(ctx, &targets->store, &basis->store, NULL));
    CHECK(agreed_verdict(ctx, basis, targets, 0.99) == DIOPH_REDUCED);
    const size_t i = (size_t)random_between(&seed, 1, (int64_t)d - 1);
    const int64_t how = random_between(&seed, 0, 3);
    if (how == 0)
        dioph_store_swap(&basis->store, i, i - 1);
    else if (how == 1)
        CHECK_OK(dioph_store_submul_i64(&ctx->arith, &basis->store, i, &basis->store, 0, 1));
    else if (how == 2)
        CHECK_OK(dioph_store_submul_i64(&ctx->arith, &targets->store, 1, &basis->store, i, 1));
    else
        CHECK_OK(dioph_store_copy_entries(&basis->store, i, 0, &basis->store, 0, 0, d + 2));
    seen[agreed_verdict(ctx, basis, targets, 0.99)]++;
    dioph_matrix_free(basis);
    dioph_matrix_free(targets);
}

enum { ORDER = 128 };

/* A reduced triangle whose diagonal falls by `ratio` from 100 top 2^shift, and one target below it.
 * Only entry (row, col) may be amiss: `percent` of its pivot, and `excess` more. The rows are then
 * turned by a Hadamard matrix, which changes no coefficient. */
typedef struct slope {
    size_t count, shift;
    double top, ratio;
} slope;

static dioph_matrix *turned_triangle(slope shape, size_t row, size_t col, long percent,
                                     unsigned long excess)
{
    uint64_t state = shape.count;
    dioph_matrix *triangle = random_matrix(&state, shape.count + 1, shape.count, 0),
                 *turn = random_matrix(&state, shape.count, ORDER, 0);
    mpz_t x;
    mpz_init(x);
    for (size_t j = 0; j < shape.count; j++, shape.top *= shape.ratio) {
        for (size_t i = j; i <= shape.count; i++) {
            const bool amiss = i == row && j == col;
            const long share = amiss        ? percent
                               : i == j     ? 100
                               : i == j + 1 ? 50
                                            : random_between(&state, -50, 50);
            mpz_set_si(x, share * (long)shape.top);
            mpz_mul_2exp(x, x, shape.shift);
            mpz_add_ui(x, x, amiss ? excess : 0);
            CHECK_OK(dioph_store_set(&triangle->store, i, j, x));
        }
        for (size_t k = 0; k < ORDER; k++)
            CHECK_OK(dioph_store_set_i64(&turn->store, j, k, __builtin_parityl(j & k) ? -1 : 1));
    }
    mpz_clear(x);
    dioph_matrix *product = matrix_product(triangle, turn);
    dioph_matrix_free(triangle);
    dioph_matrix_free(turn);
    return product;
}

static dioph_proved prove_triangle(dioph_context *ctx, slope shape, size_t row, size_t col,
                                   long percent, unsigned long excess)
{
    dioph_matrix *rows = turned_triangle(shape, row, col, percent, excess);
    dioph_proved proved;
    CHECK_OK(dioph_prove_reduced(ctx, &proved, (dioph_span){&rows->store, 0, shape.count, ORDER},
                                 (dioph_span){&rows->store, shape.count, 1, ORDER}, 0.99));
    dioph_matrix_free(rows);
    return proved;
}

/* Doubles prove an ill-conditioned basis, but not one that is a single unit past the boundary. The
 * shapes take the quick way, then the accurate one on short, exact and rounded entries. */
static void test_proofs(dioph_context *ctx, size_t round)
{
    static const slope shapes[] = {
        {20, 40, 900, 0.9}, {70, 0, 300, 0.97}, {70, 10, 9000, 0.92}, {66, 90, 9000, 0.92}};
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
        const size_t count = shapes[k].count, col = count - 3 - 5 * round;
        describe("proof on slope %zu", k);
        dioph_proved proved = prove_triangle(ctx, shapes[k], count - 1, col, 50, 1);
        CHECK(proved.basis && proved.targets);
        CHECK(!prove_triangle(ctx, shapes[k], count - 1, col, 51, 1).basis);
        proved = prove_triangle(ctx, shapes[k], count, col, 51, 1);
        CHECK(proved.basis && !proved.targets);
        CHECK(!prove_triangle(ctx, shapes[k], col + 1, col, 10, 0).basis);
    }
}

void test_reducedness(void)
{
    size_t seen[4] = {0};
    for (size_t round = 0; round < 3; round++) {
        dioph_context *ctx = context_with((dioph_options){.isa = isa_for(round)});
        for (size_t shift = 0; shift < 3000; shift = 3 * shift + 4)
            test_boundaries(ctx, shift);
        for (size_t k = 0; k < 10 + scaled(10); k++)
            test_spoiled(ctx, 3 * k + round, seen);
        test_proofs(ctx, round);
        dioph_context_free(ctx);
    }
    CHECK(seen[DIOPH_BASIS_DEPENDENT] && seen[DIOPH_BASIS_NOT_REDUCED] &&
          seen[DIOPH_TARGET_NOT_REDUCED]);
}
