/* SDSS at a size that only sparse storage reaches, and its budget. */
#include "tests/papers/papers.h"

#include "solver/sparse/sparse.h"

#include <stdlib.h>

/* The incidence matrix of a random tree on the nodes, followed by random further arcs. */
static dioph_matrix *random_network(uint64_t *state, size_t nodes, size_t arcs)
{
    size_t *row_of = calloc(2 * arcs, sizeof *row_of), *col_of = calloc(2 * arcs, sizeof *col_of);
    dioph_matrix *values = dioph_matrix_new(1, 2 * arcs), *a = dioph_matrix_new(0, 0);
    CHECK(row_of && col_of);
    for (size_t k = 0; k < arcs; k++) {
        const size_t head = k + 1 < nodes ? k + 1 : 1 + random_next(state) % (nodes - 1);
        row_of[2 * k] = head;
        row_of[2 * k + 1] = random_next(state) % head;
        col_of[2 * k] = col_of[2 * k + 1] = k;
        CHECK_OK(dioph_matrix_set_i64(values, 0, 2 * k, 1));
        CHECK_OK(dioph_matrix_set_i64(values, 0, 2 * k + 1, -1));
    }
    CHECK_OK(dioph_matrix_import_sparse(a, nodes, arcs, 2 * arcs, row_of, col_of, values));
    dioph_matrix_free(values);
    free(row_of);
    free(col_of);
    return a;
}

/* Adds `factor` times a vector of flows to the balance of each node, and says how many of the nodes
 * that it touches are then out of balance. */
static size_t add_flow(int64_t *balance, const dioph_matrix *arcs, const dioph_matrix *flows,
                       size_t i, int64_t factor)
{
    const size_t n = dioph_matrix_cols(flows), m = dioph_matrix_cols(arcs);
    size_t unbalanced = 0;
    for (size_t j = dioph_matrix_next_nonzero(flows, i, 0); j < n;
         j = dioph_matrix_next_nonzero(flows, i, j + 1))
        for (size_t node = dioph_matrix_next_nonzero(arcs, j, 0); node < m;
             node = dioph_matrix_next_nonzero(arcs, j, node + 1)) {
            int64_t flow, direction;
            CHECK_OK(dioph_matrix_get_i64(&flow, flows, i, j));
            CHECK_OK(dioph_matrix_get_i64(&direction, arcs, j, node));
            balance[node] += factor * flow * direction;
            unbalanced += balance[node] != 0;
        }
    return unbalanced;
}

/* Each basis vector is a circulation of units with an arc of its own. With as many of them as the
 * kernel has dimensions, that makes them a basis of all of it. */
static void check_cycle_basis(const dioph_matrix *a, const dioph_matrix *kernel)
{
    const size_t nodes = dioph_matrix_rows(a), n = dioph_matrix_cols(a), cycles = n - nodes + 1;
    CHECK(dioph_matrix_rows(kernel) == cycles && dioph_matrix_max_bits(kernel) == 1);
    dioph_matrix *arcs = dioph_matrix_new(0, 0), *users = dioph_matrix_new(0, 0);
    int64_t *balance = calloc(nodes, sizeof *balance);
    bool *owns = calloc(cycles, sizeof *owns);
    CHECK(balance && owns);
    CHECK_OK(dioph_matrix_transpose(arcs, a));
    CHECK_OK(dioph_matrix_transpose(users, kernel));
    for (size_t j = 0; j < n; j++) {
        const size_t first = dioph_matrix_next_nonzero(users, j, 0);
        if (first < cycles && dioph_matrix_next_nonzero(users, j, first + 1) == cycles)
            owns[first] = true;
    }
    for (size_t i = 0; i < cycles; i++) {
        add_flow(balance, arcs, kernel, i, 1);
        CHECK(add_flow(balance, arcs, kernel, i, 0) == 0 && owns[i]);
    }
    dioph_matrix_free(arcs);
    dioph_matrix_free(users);
    free(balance);
    free(owns);
}

/* The kernel by dioph_sparse_attempt. Returns whether the budget sufficed. */
static bool attempt(dioph_result *result, const dioph_matrix *a, dioph_sparse_budget budget)
{
    dioph_context *ctx = context_with((dioph_options){.memory_limit = 16 << 20});
    dioph_store zero = {0};
    bool finished = false;
    CHECK_OK(dioph_store_reset(&zero, 1, dioph_matrix_rows(a), DIOPH_WIDTH_64));
    CHECK_OK(dioph_result_enter(ctx, result, a, NULL));
    CHECK_OK(dioph_result_leave(ctx, result,
                                dioph_sparse_attempt(ctx, result, &finished, a, &zero, budget)));
    CHECK(finished == (dioph_result_part(result, DIOPH_PART_KERNEL) != NULL));
    dioph_store_free(&zero);
    dioph_context_free(ctx);
    return finished;
}

static void test_large_network(void)
{
    describe("a network of 20,000 nodes and 30,000 arcs");
    uint64_t state = 1;
    dioph_matrix *a = random_network(&state, 20000, 30000);
    dioph_result *result = dioph_result_new();
    CHECK(attempt(result, a, (dioph_sparse_budget){.unthinned = true}));
    const dioph_matrix *kernel = dioph_result_part(result, DIOPH_PART_KERNEL);
    CHECK(dioph_matrix_is_sparse(kernel) && dioph_result_rank(result) == 19999);
    check_cycle_basis(a, kernel);
    dioph_result_free(result);
    dioph_matrix_free(a);
}

static void test_thinning(void)
{
    describe("thinning a cycle basis");
    uint64_t state = 4;
    dioph_matrix *a = random_network(&state, 60, 120);
    dioph_result *plain = dioph_result_new(), *thinned = solved_by(DIOPH_METHOD_SPARSE, a, NULL);
    CHECK(attempt(plain, a, (dioph_sparse_budget){.unthinned = true}));
    const dioph_matrix *kernel = dioph_result_part(thinned, DIOPH_PART_KERNEL);
    CHECK(count_nonzeros(kernel) < count_nonzeros(dioph_result_part(plain, DIOPH_PART_KERNEL)));
    CHECK(dioph_matrix_max_bits(kernel) == 1);
    dioph_result_free(plain);
    dioph_result_free(thinned);
    dioph_matrix_free(a);
}

/* Taken in the order given, the dense first row would fill every basis vector. */
static void test_sparser_than_mgra(void)
{
    describe("sparse against mgra");
    uint64_t state = 2;
    dioph_matrix *a = random_network(&state, 40, 70);
    for (size_t j = 0; j < 70; j++)
        CHECK_OK(dioph_matrix_set_i64(a, 0, j, random_between(&state, 1, 50)));
    dioph_matrix *b = planted_rhs(&state, a, 3);
    dioph_result *sparse = solved_by(DIOPH_METHOD_SPARSE, a, b),
                 *mgra = solved_by(DIOPH_METHOD_MGRA, a, b);
    CHECK(2 * count_nonzeros(dioph_result_part(sparse, DIOPH_PART_KERNEL)) <
          count_nonzeros(dioph_result_part(mgra, DIOPH_PART_KERNEL)));
    dioph_result_free(sparse);
    dioph_result_free(mgra);
    dioph_matrix_free(a);
    dioph_matrix_free(b);
}

static void test_budget(void)
{
    describe("the budget");
    uint64_t state = 3;
    dioph_matrix *a = random_matrix(&state, 5, 12, 7);
    dioph_result *result = dioph_result_new();
    CHECK(!attempt(result, a, (dioph_sparse_budget){.bits = 20}));
    CHECK(!attempt(result, a, (dioph_sparse_budget){.nonzeros = 20}));
    CHECK(!attempt(result, a, (dioph_sparse_budget){.work = 100}));
    CHECK(attempt(result, a, (dioph_sparse_budget){.bits = 9999, .nonzeros = 144, .work = 999999}));
    check_solution(result, a, NULL);
    dioph_result_free(result);
    dioph_matrix_free(a);
}

/* Large enough for the pool to be compacted and the index rebuilt, in every width. */
static void test_random_sparse(void)
{
    for (uint64_t seed = 0; seed < scaled(40); seed++) {
        describe("sparse, seed %llu", (unsigned long long)seed);
        uint64_t state = seed;
        const size_t m = 5 + random_next(&state) % 15, n = 5 + random_next(&state) % 30;
        const int64_t range = seed % 2 ? 1 : 9;
        dioph_matrix *a = dioph_matrix_new(m, n);
        for (size_t k = 0; k < 4 * m; k++)
            CHECK_OK(dioph_matrix_set_i64(a, k % m, random_next(&state) % n,
                                          random_between(&state, -range, range)));
        dioph_matrix *b = planted_rhs(&state, a, 4);
        dioph_result *narrow = solved_by(DIOPH_METHOD_SPARSE, a, b);
        const dioph_options wide = {.method = DIOPH_METHOD_SPARSE,
                                    .min_width = seed % 4 < 2 ? DIOPH_WIDTH_128 : DIOPH_WIDTH_GMP};
        dioph_result *other = solved_counting(wide, a, b, DIOPH_COUNTER_WIDENINGS, NULL);
        CHECK(same_digits(narrow, other));
        dioph_result_free(narrow);
        dioph_result_free(other);
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
}

void test_sparse(void)
{
    test_large_network();
    test_thinning();
    test_sparser_than_mgra();
    test_budget();
    test_random_sparse();
}
