/* Systems that share vectors, against the same systems one by one. */
#include "kernels/minors/minors.h"
#include "solver/modular/words.h"
#include "solver/solve/groups.h"
#include "tests/minors/suite.h"

enum { BATCH = 70, BATCH_ROWS = 8, BATCH_COLUMNS = 34 };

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

void test_batches(dioph_isa isa)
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
