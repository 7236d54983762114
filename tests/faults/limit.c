/* The memory limit holds when a working matrix that fits it in int64 has to be widened. */
#include "tests/faults/heap.h"
#include "tests/support/oracle.h"

/* An N x N matrix takes two thirds of the limit in int64, and four thirds of it when wider. */
enum { N = 192, LIMIT = N * N * 12, PADDED_LIMIT = LIMIT + LIMIT / 5 };

typedef struct inputs {
    dioph_matrix *row, *column, *b;
} inputs;

typedef dioph_status job_fn(dioph_context *ctx, dioph_result *result, const inputs *in);

static dioph_status solve(dioph_context *ctx, dioph_result *result, const inputs *in)
{
    return dioph_solve(ctx, result, in->row, in->b);
}

static dioph_status solve_mod(dioph_context *ctx, dioph_result *result, const inputs *in)
{
    return dioph_solve_mod(ctx, result, in->row, NULL, in->b);
}

static dioph_status hnf(dioph_context *ctx, dioph_result *result, const inputs *in)
{
    return dioph_hnf(ctx, result, in->column);
}

static dioph_status snf(dioph_context *ctx, dioph_result *result, const inputs *in)
{
    return dioph_snf(ctx, result, in->row);
}

static void check_limit(const char *name, job_fn *job, dioph_options options, const inputs *in)
{
    options.memory_limit = LIMIT;
    dioph_context *ctx = context_with(options);
    dioph_result *result = dioph_result_new();
    heap_take_largest();
    const dioph_status status = job(ctx, result, in);
    const size_t largest = heap_take_largest();
    describe("%s, method %s, flags %u, %zu bits: %zu bytes", name,
             dioph_method_name(options.method), options.flags, dioph_matrix_max_bits(in->row),
             largest);
    CHECK(status == DIOPH_OK || status == DIOPH_ERR_LIMIT);
    CHECK(largest <= PADDED_LIMIT);
    dioph_result_free(result);
    dioph_context_free(ctx);
}

#define CHECK_LIMIT(job, ...) check_limit(#job, job, (dioph_options){__VA_ARGS__}, &in)

static void test_entries_of(size_t bits)
{
    uint64_t state = bits;
    inputs in = {.row = random_matrix(&state, 1, N, bits), .column = dioph_matrix_new(0, 0)};
    in.b = planted_rhs(&state, in.row, 3);
    mpz_t modulus;
    mpz_init(modulus);
    CHECK_OK(dioph_matrix_get_mpz(modulus, in.b, 0, 0));
    mpz_abs(modulus, modulus);
    CHECK_OK(dioph_matrix_set_mpz(in.b, 0, 0, modulus));
    CHECK_OK(dioph_matrix_transpose(in.column, in.row));
    for (dioph_method method = 0; dioph_method_name(method); method++) {
        CHECK_LIMIT(solve, .method = method);
        CHECK_LIMIT(solve_mod, .method = method);
    }
    CHECK_LIMIT(solve, .flags = DIOPH_CANONICAL);
    CHECK_LIMIT(solve, .flags = DIOPH_REDUCE);
    const dioph_method for_forms[] = {DIOPH_METHOD_AUTO, DIOPH_METHOD_MODULAR,
                                      DIOPH_METHOD_BRADLEY};
    for (size_t k = 0; k < sizeof for_forms / sizeof *for_forms; k++) {
        CHECK_LIMIT(hnf, .method = for_forms[k], .flags = DIOPH_TRANSFORM);
        CHECK_LIMIT(snf, .method = for_forms[k], .flags = DIOPH_TRANSFORM);
    }
    mpz_clear(modulus);
    dioph_matrix_free(in.row);
    dioph_matrix_free(in.column);
    dioph_matrix_free(in.b);
}

int main(void)
{
    test_entries_of(70);
    test_entries_of(200);
    return 0;
}
