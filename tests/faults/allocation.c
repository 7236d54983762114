/* Each allocation of each entry point fails in turn: a status comes back, nothing leaks, and the
 * same objects then give the right answer. Warm calls on int64 data allocate nothing. */
#include "tests/faults/heap.h"
#include "tests/support/oracle.h"

typedef struct objects {
    dioph_context *ctx;
    dioph_result *result, *spare;
    dioph_incremental *system;
    dioph_search *search;
    dioph_matrix *matrix; /* an answer that is not a result */
    size_t stage;         /* of a job that resumes where it failed */
} objects;

typedef struct inputs {
    dioph_matrix *a, *b, *square, *moduli, *ones;
    dioph_result *solved;
} inputs;

typedef dioph_status (*job_fn)(objects *o, const inputs *in);

static dioph_status solve(objects *o, const inputs *in)
{
    return dioph_solve(o->ctx, o->result, in->a, in->b);
}

static dioph_status solve_square(objects *o, const inputs *in)
{
    return dioph_solve(o->ctx, o->result, in->square, in->moduli);
}

static dioph_status solve_one_equation(objects *o, const inputs *in)
{
    return dioph_kernel(o->ctx, o->result, in->b);
}

static dioph_status solve_batch(objects *o, const inputs *in)
{
    return dioph_solve_batch(o->ctx, (dioph_result *[]){o->spare, o->result}, 2,
                             (const dioph_matrix *[]){in->square, in->a}, NULL);
}

static dioph_status solve_mod(objects *o, const inputs *in)
{
    return dioph_solve_mod(o->ctx, o->result, in->a, in->b, in->moduli);
}

#define DEFINE_JOB(name, input)                                                                    \
    static dioph_status name(objects *o, const inputs *in)                                         \
    {                                                                                              \
        return dioph_##name(o->ctx, o->result, in->input);                                         \
    }

DEFINE_JOB(hnf, a)
DEFINE_JOB(snf, a)
DEFINE_JOB(lll, a)
DEFINE_JOB(gcd, b)
DEFINE_JOB(det, square)
DEFINE_JOB(inverse, square)

static dioph_status verify(objects *o, const inputs *in)
{
    dioph_claim claim;
    dioph_verdict verdict;
    dioph_claim_init(&claim, sizeof claim, in->solved);
    const dioph_status status = dioph_verify_solve(o->ctx, &verdict, &claim, in->a, in->b);
    CHECK(verdict.fault == (status == DIOPH_OK ? DIOPH_FAULT_NONE : DIOPH_FAULT_UNCHECKED));
    return status;
}

static dioph_status search(objects *o, const inputs *in)
{
    const dioph_search_problem problem = {
        .size = sizeof problem, .goal = DIOPH_GOAL_SHORTEST, .a = in->a, .b = in->b};
    dioph_status status = dioph_search_prepare(o->ctx, o->search, &problem);
    if (status == DIOPH_OK)
        status = dioph_search_run(o->ctx, o->search, NULL, NULL);
    return status == DIOPH_OK ? dioph_matrix_copy(o->matrix, dioph_search_solution(o->search))
                              : status;
}

static dioph_status count(objects *o, const inputs *in)
{
    const dioph_search_problem problem = {
        .size = sizeof problem, .goal = DIOPH_GOAL_COUNT, .a = in->ones, .upper = in->ones};
    dioph_status status = dioph_search_prepare(o->ctx, o->search, &problem);
    if (status == DIOPH_OK)
        status = dioph_search_run(o->ctx, o->search, NULL, NULL);
    return status == DIOPH_OK ? dioph_matrix_copy(o->matrix, dioph_search_count(o->search))
                              : status;
}

static dioph_status change(objects *o, const inputs *in)
{
    switch (o->stage) {
    case 0:
        return dioph_incremental_load(o->ctx, o->system, in->a, in->b);
    case 1:
        return dioph_incremental_push(o->ctx, o->system);
    case 2:
        return dioph_incremental_rank_one(o->ctx, o->system, in->moduli, in->ones);
    case 3:
        return dioph_incremental_add_variable(o->ctx, o->system, in->b);
    case 4:
        return dioph_incremental_drop_variable(o->ctx, o->system, 1);
    case 5:
        return dioph_incremental_fix_i64(o->ctx, o->system, 0, 1);
    case 6:
        return dioph_incremental_drop_equation(o->ctx, o->system, 0);
    case 7:
        return dioph_incremental_set_rhs(o->ctx, o->system, in->moduli);
    default:
        return dioph_incremental_solution(o->ctx, o->result, o->system);
    }
}

/* Goes on after a failure, so a change that was half made would show in the answer. */
static dioph_status incremental(objects *o, const inputs *in)
{
    dioph_status status = DIOPH_OK;
    while (o->stage < 9 && (status = change(o, in)) == DIOPH_OK)
        o->stage++;
    return status;
}

static dioph_status sparse_matrix(objects *o, const inputs *in)
{
    dioph_status status = dioph_matrix_import_sparse(o->matrix, 3, 4, 3, (size_t[]){2, 0, 2},
                                                     (size_t[]){1, 3, 0}, in->b);
    if (status == DIOPH_OK)
        status = dioph_matrix_transpose(o->matrix, o->matrix);
    if (status == DIOPH_OK)
        status = dioph_snf(o->ctx, o->result, o->matrix);
    return status == DIOPH_OK ? dioph_matrix_set_str(o->matrix, 0, 0,
                                                     "-1234567890123456789012345678901234567890123")
                              : status;
}

static objects new_objects(dioph_options options)
{
    return (objects){context_with(options),
                     dioph_result_new(),
                     dioph_result_new(),
                     dioph_incremental_new(),
                     dioph_search_new(),
                     dioph_matrix_new(0, 0),
                     0};
}

static void free_objects(objects *o)
{
    dioph_context_free(o->ctx);
    dioph_result_free(o->result);
    dioph_result_free(o->spare);
    dioph_incremental_free(o->system);
    dioph_search_free(o->search);
    dioph_matrix_free(o->matrix);
}

static void check_same_answer(const objects *got, const objects *expected)
{
    CHECK(dioph_matrix_equal(got->matrix, expected->matrix));
    for (dioph_part part = 0; part <= DIOPH_PART_SCALAR; part++) {
        const dioph_matrix *x = dioph_result_part(got->result, part),
                           *y = dioph_result_part(expected->result, part);
        CHECK((!x && !y) || dioph_matrix_equal(x, y));
    }
}

static void fail_each_allocation(const char *name, job_fn job, dioph_options options,
                                 const inputs *in)
{
    describe("%s, method %s, flags %u", name, dioph_method_name(options.method), options.flags);
    objects expected = new_objects(options);
    CHECK_OK(job(&expected, in));
    const long blocks = heap_blocks();
    size_t nth = 1;
    for (bool failed = true; failed; nth++) {
        describe("%s, method %s, flags %u, %zu bits, allocation %zu", name,
                 dioph_method_name(options.method), options.flags, dioph_matrix_max_bits(in->a),
                 nth);
        objects o = new_objects(options);
        heap_fail_at(nth);
        const dioph_status status = job(&o, in);
        failed = heap_has_failed();
        heap_fail_at(0);
        CHECK_STATUS(status, failed ? DIOPH_ERR_MEMORY : DIOPH_OK);
        CHECK_OK(job(&o, in));
        check_same_answer(&o, &expected);
        free_objects(&o);
        CHECK(heap_blocks() == blocks);
    }
    CHECK(nth > 2);
    free_objects(&expected);
}

#define SWEEP(job, ...) fail_each_allocation(#job, job, (dioph_options){__VA_ARGS__}, in)

static void sweep_entry_points(const inputs *in)
{
    for (dioph_method method = 0; dioph_method_name(method); method++) {
        if (method < DIOPH_METHOD_SMARANDACHE_DIVISION)
            SWEEP(solve, .method = method);
        else
            SWEEP(solve_one_equation, .method = method);
    }
    for (dioph_method method = DIOPH_METHOD_AUTO; method <= DIOPH_METHOD_BRADLEY;
         method += DIOPH_METHOD_BRADLEY) {
        SWEEP(solve, .method = method, .flags = DIOPH_RATIONAL | DIOPH_CANONICAL);
        SWEEP(solve, .method = method, .flags = DIOPH_REDUCE);
        SWEEP(hnf, .method = method, .flags = DIOPH_TRANSFORM | DIOPH_COLUMNS);
        SWEEP(snf, .method = method, .flags = DIOPH_TRANSFORM | DIOPH_REDUCE);
        SWEEP(det, .method = method);
        SWEEP(inverse, .method = method);
        SWEEP(gcd, .method = method);
    }
    SWEEP(solve, .method = DIOPH_METHOD_SPARSE, .flags = DIOPH_CANONICAL);
    SWEEP(solve_square, .flags = DIOPH_CERTIFICATE);
    SWEEP(solve_mod, .flags = DIOPH_REDUCE);
    SWEEP(hnf, .flags = 0);
    SWEEP(lll, .flags = 0);
    SWEEP(verify, .flags = 0);
    SWEEP(search, .flags = 0);
    SWEEP(count, .flags = 0);
    SWEEP(incremental, .flags = DIOPH_CANONICAL);
    SWEEP(sparse_matrix, .flags = 0);
    SWEEP(solve_batch, .threads = 2);
}

static void test_failed_allocations(size_t bits)
{
    uint64_t state = bits;
    inputs in = {.a = random_matrix(&state, 3, 6, bits),
                 .square = random_matrix_of_rank(&state, 3, 3, 3, bits),
                 .moduli = matrix_of(1, 3, (int64_t[]){7, 0, 12}),
                 .ones = matrix_of(1, 6, (int64_t[]){1, 1, 1, 1, 1, 1}),
                 .solved = dioph_result_new()};
    in.b = planted_rhs(&state, in.a, 3);
    dioph_context *ctx = dioph_context_new();
    CHECK_OK(dioph_solve(ctx, in.solved, in.a, in.b));
    dioph_context_free(ctx);
    sweep_entry_points(&in);
    dioph_matrix *const owned[] = {in.a, in.b, in.square, in.moduli, in.ones};
    for (size_t k = 0; k < sizeof owned / sizeof *owned; k++)
        dioph_matrix_free(owned[k]);
    dioph_result_free(in.solved);
}

static void test_failed_constructors(void)
{
    const long blocks = heap_blocks();
    size_t nulls = 0;
    describe("constructors");
    for (size_t nth = 1; nth == 1 || heap_has_failed(); nth++) {
        heap_fail_at(nth);
        objects o = {dioph_context_new(), dioph_result_new(),     NULL, dioph_incremental_new(),
                     dioph_search_new(),  dioph_matrix_new(2, 2), 0};
        CHECK(heap_has_failed() == (!o.ctx || !o.result || !o.system || !o.search || !o.matrix));
        nulls += heap_has_failed();
        free_objects(&o);
        CHECK(heap_blocks() == blocks);
    }
    heap_fail_at(0);
    CHECK(nulls >= 5);
}

static void test_warm_calls_allocate_nothing(void)
{
    enum { M = 16, N = 32, SYSTEMS = 20 };
    static int64_t a[SYSTEMS][M * N], b[SYSTEMS][M];
    uint64_t state = 1;
    for (size_t k = 0; k < (size_t)SYSTEMS * M * N; k++) {
        a[k / N / M][k % ((size_t)M * N)] = random_between(&state, -100, 100);
        b[k / N / M][k / N % M] = random_between(&state, -1000, 1000);
    }
    objects o = new_objects((dioph_options){0});
    dioph_matrix *first = matrix_of(M, N, a[0]);
    CHECK_OK(dioph_incremental_load(o.ctx, o.system, first, NULL));
    describe("warm calls");
    for (size_t round = 0; round < 3; round++) {
        const size_t before = heap_allocations();
        for (size_t k = 1; k < SYSTEMS; k++) {
            CHECK_OK(dioph_solve_i64(o.ctx, o.result, M / 2, N, a[k], b[k]));
            CHECK_OK(dioph_incremental_solve_i64(o.ctx, o.result, o.system, b[k]));
            CHECK_OK(dioph_incremental_push(o.ctx, o.system));
            CHECK_OK(dioph_incremental_add_equation_i64(o.ctx, o.system, a[k], b[k][0]));
            CHECK_OK(dioph_incremental_fix_i64(o.ctx, o.system, k, 1));
            CHECK_OK(dioph_incremental_solution(o.ctx, o.result, o.system));
            CHECK_OK(dioph_incremental_pop(o.ctx, o.system));
        }
        CHECK(round == 0 ? heap_allocations() > before
                         : round == 1 || heap_allocations() == before);
    }
    dioph_matrix_free(first);
    free_objects(&o);
}

int main(void)
{
    heap_watch_gmp();
    test_failed_constructors();
    test_warm_calls_allocate_nothing();
    test_failed_allocations(6);
    test_failed_allocations(70);
    return 0;
}
