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

static void test_large_network(void)
{
    describe("a network of 20,000 nodes and 30,000 arcs");
    uint64_t state = 1;
    dioph_matrix *a = random_network(&state, 20000, 30000);
    dioph_context *ctx =
        context_with((dioph_options){.method = DIOPH_METHOD_SPARSE, .memory_limit = 16 << 20});
    dioph_result *result = dioph_result_new();
    CHECK_OK(dioph_kernel(ctx, result, a));
    const dioph_matrix *kernel = dioph_result_part(result, DIOPH_PART_KERNEL);
    CHECK(dioph_matrix_is_sparse(kernel) && dioph_result_rank(result) == 19999);
    check_cycle_basis(a, kernel);
    dioph_result_free(result);
    dioph_context_free(ctx);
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
    static const struct {
        dioph_sparse_budget budget;
        bool enough;
    } attempts[] = {{{.bits = 20}, false},
                    {{.nonzeros = 20}, false},
                    {{.work = 100}, false},
                    {{100000, 144, 100000000}, true}};
    uint64_t state = 3;
    dioph_matrix *a = random_matrix(&state, 5, 12, 7);
    dioph_context *ctx = context_with((dioph_options){0});
    dioph_result *result = dioph_result_new();
    dioph_store zero = {0};
    CHECK_OK(dioph_store_reset(&zero, 1, 5, DIOPH_WIDTH_64));
    for (size_t k = 0; k < COUNT_OF(attempts); k++) {
        describe("budget %zu", k);
        bool finished;
        CHECK_OK(dioph_result_enter(ctx, result, a, NULL));
        CHECK_OK(dioph_result_leave(
            ctx, result,
            dioph_sparse_attempt(ctx, result, &finished, a, &zero, attempts[k].budget)));
        CHECK(finished == attempts[k].enough);
        CHECK(finished == (dioph_result_part(result, DIOPH_PART_KERNEL) != NULL));
    }
    check_solution(result, a, NULL);
    dioph_store_free(&zero);
    dioph_result_free(result);
    dioph_context_free(ctx);
    dioph_matrix_free(a);
}

void test_sparse(void)
{
    test_large_network();
    test_sparser_than_mgra();
    test_budget();
}
