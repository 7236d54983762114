/* A batch of tiny systems, solved side by side, gives what each gives alone. */
#include "tests/core/mgra.h"

#include "kernels/rosser/lanes.h"
#include "solver/rosser/together.h"

enum { COUNT = 43, MOST = DIOPH_LANE_COLUMNS + 1 };

typedef struct batch {
    size_t m, n;
    int64_t a[COUNT * MOST * MOST], b[COUNT * MOST];
    dioph_result *results[COUNT], *alone;
} batch;

/* Mostly solvable, with a dependent row, a stray b, a long b or a long entry now and then. */
static void fill_system(int64_t *a, int64_t *b, size_t m, size_t n, uint64_t *state, unsigned bits)
{
    const int64_t most = (INT64_C(1) << bits) - 1, kind = random_between(state, 0, 15);
    const int64_t x_most = kind == 0 ? INT64_C(1) << (23 - bits) : 3;
    for (size_t k = 0; k < m * n; k++)
        a[k] =
            kind == 1 && m > 1 && k >= (m - 1) * n ? a[k % n] : random_between(state, -most, most);
    for (size_t i = 0; i < m; i++)
        b[i] = kind == 2 ? random_between(state, -9, 9) : 0;
    for (size_t j = 0; j < n; j++) {
        const int64_t x = random_between(state, -x_most, x_most);
        for (size_t i = 0; i < m; i++)
            b[i] += a[i * n + j] * x;
    }
    if (kind == 3)
        a[m * n - 1] = random_next(state) % 2 ? INT64_MIN : (INT64_C(1) << 32) + 1;
    if (kind == 4)
        b[0] = (INT64_C(1) << random_between(state, 23, 32)) + random_between(state, -1, 1);
}

/* Solves the batch from arrays, or from matrices with b as a row, a column or NULL. */
static void check_batch(batch *job, dioph_options options, bool from_matrices)
{
    const size_t m = job->m, n = job->n;
    dioph_context *together = context_with(options), *apart = context_with(options);
    dioph_matrix *a[COUNT], *b[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        const size_t rows = from_matrices && i == 20 ? m - 1 : m;
        a[i] = matrix_of(rows, n, job->a + i * m * n);
        b[i] = i == 30                       ? matrix_of(rows, 1, job->b + i * m)
               : i % 3 == 1 && from_matrices ? NULL
                                             : matrix_of(1, rows, job->b + i * m);
    }
    CHECK_OK(from_matrices
                 ? dioph_solve_batch(together, job->results, COUNT, (const dioph_matrix *const *)a,
                                     (const dioph_matrix *const *)b)
                 : dioph_solve_batch_i64(together, job->results, COUNT, m, n, job->a, job->b));
    for (size_t i = 0; i < COUNT; i++) {
        CHECK_OK(dioph_solve(apart, job->alone, a[i], b[i]));
        check_same_digits(job->results[i], job->alone);
        CHECK(dioph_result_width(job->results[i]) == dioph_result_width(job->alone));
        CHECK(dioph_result_method(job->results[i]) == dioph_result_method(job->alone));
        dioph_matrix_free(a[i]);
        dioph_matrix_free(b[i]);
    }
    for (dioph_counter counter = 0; dioph_counter_name(counter); counter++)
        CHECK(dioph_context_counter(together, counter) == dioph_context_counter(apart, counter));
    dioph_context_free(together);
    dioph_context_free(apart);
}

/* The comparison above would pass if no lane ever gave an answer. */
static void test_lanes_answer(const batch *job, dioph_isa isa)
{
    static const int64_t a[] = {6, 10, 15, 1, 2, 4}, even[] = {2, 4, 6, 1, 2, 4}, one[] = {1, 0},
                         zero[] = {0, 0};
    dioph_context *ctx = context_with((dioph_options){.isa = isa});
    dioph_group group = {.count = COUNT, .m = 2, .n = 3, .pitch = 3, .results = job->results};
    uint64_t solvable = 0;
    describe("lanes of %s", dioph_isa_name(isa));
    for (size_t i = 0; i < COUNT; i++) {
        group.a[i] = i % 3 ? a : even;
        group.b[i] = i % 2 ? one : zero;
        solvable |= (uint64_t)(i % 3 || i % 2 == 0) << i;
    }
    CHECK(dioph_mgra_solve_group(ctx, &group) == solvable);
    dioph_context_free(ctx);
}

void test_groups(void)
{
    static const unsigned sizes[] = {1, 2, 4, 5, 7, 10, 13, 19, 22};
    static batch job;
    job.alone = dioph_result_new();
    for (size_t i = 0; i < COUNT; i++)
        job.results[i] = dioph_result_new();
    for (dioph_isa isa = DIOPH_ISA_PORTABLE; dioph_isa_supported(isa); isa++) {
        test_lanes_answer(&job, isa);
        for (uint64_t seed = 0; seed < scaled(150); seed++) {
            uint64_t state = seed;
            const unsigned bits = sizes[random_next(&state) % (sizeof sizes / sizeof *sizes)];
            job.n = 1 + seed % MOST;
            job.m = 1 + random_next(&state) % dioph_min(job.n + 1, MOST);
            describe("a batch of %zu x %zu, %s, seed %lu", job.m, job.n, dioph_isa_name(isa), seed);
            for (size_t i = 0; i < COUNT; i++)
                fill_system(job.a + i * job.m * job.n, job.b + i * job.m, job.m, job.n, &state,
                            bits);
            check_batch(&job,
                        (dioph_options){.method = seed % 4 ? DIOPH_METHOD_MGRA : DIOPH_METHOD_AUTO,
                                        .flags = seed % 25 == 1 ? DIOPH_CANONICAL : 0,
                                        .threads = seed % 11 ? 1 : 2,
                                        .isa = isa},
                        seed % 5 < 2);
        }
    }
    for (size_t i = 0; i < COUNT; i++)
        dioph_result_free(job.results[i]);
    dioph_result_free(job.alone);
}
