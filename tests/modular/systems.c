/* A x = b by the modular engine, over the integers and the rationals. */
#include "tests/modular/suite.h"

typedef struct solvers {
    contexts integer, rational;
    dioph_result *first, *other;
} solvers;

/* Leaves the answer in all->first. */
static void solve_everywhere(const solvers *all, const contexts *group, const dioph_matrix *a,
                             const dioph_matrix *b)
{
    CHECK_OK(dioph_solve(group->list[0], all->first, a, b));
    for (size_t k = 1; k < group->count; k++) {
        CHECK_OK(dioph_solve(group->list[k], all->other, a, b));
        check_same_answer(all->first, all->other);
    }
}

/* The solutions (x, s) of A x = s b are the kernel of [A | -b], which FLINT vouches for. So a
 * rational solution exists if some s is not zero, and their gcd is its least denominator. */
static void least_denominator(fmpz_t out, const solvers *all, const dioph_matrix *a,
                              const dioph_matrix *b)
{
    fmpz_mat_t left, row, column, both, kernel;
    to_flint(left, a);
    to_flint(row, b);
    fmpz_mat_init(column, row->c, 1);
    fmpz_mat_init(both, left->r, left->c + 1);
    fmpz_mat_transpose(column, row);
    fmpz_mat_concat_horizontal(both, left, column);
    dioph_matrix *joined = from_flint(both);
    CHECK_OK(dioph_kernel(all->integer.list[0], all->other, joined));
    check_solution(all->other, joined, NULL);
    to_flint(kernel, dioph_result_part(all->other, DIOPH_PART_KERNEL));
    for (slong i = 0; i < kernel->r; i++)
        fmpz_gcd(out, out, fmpz_mat_entry(kernel, i, left->c));
    dioph_matrix_free(joined);
    fmpz_mat_struct *used[] = {left, row, column, both, kernel};
    for (size_t k = 0; k < sizeof used / sizeof *used; k++)
        fmpz_mat_clear(used[k]);
}

static void check_rational(const solvers *all, const dioph_matrix *a, const dioph_matrix *b)
{
    fmpz_t least;
    fmpz_init(least);
    least_denominator(least, all, a, b);
    solve_everywhere(all, &all->rational, a, b);
    CHECK(dioph_result_solvable(all->first) == !fmpz_is_zero(least));
    if (!fmpz_is_zero(least)) {
        const dioph_matrix *denominator = dioph_result_part(all->first, DIOPH_PART_DENOMINATOR);
        dioph_matrix *scaled_b = matrix_product(denominator, b);
        fmpz_mat_t found;
        to_flint(found, denominator);
        CHECK(fmpz_equal(fmpz_mat_entry(found, 0, 0), least));
        check_solution(all->first, a, scaled_b);
        fmpz_mat_clear(found);
        dioph_matrix_free(scaled_b);
    }
    fmpz_clear(least);
}

typedef struct shape {
    family kind;
    size_t m, n, bits;
    size_t rhs_bits; /* of the planted solution, or of a random b */
    bool planted, rational;
} shape;

/* Returns whether the system was solvable. */
static bool check_shape(const solvers *all, shape s, uint64_t seed)
{
    describe("seed %lu: family %d, %zu x %zu, %zu bits, %s of %zu bits", seed, s.kind, s.m, s.n,
             s.bits, s.planted ? "x" : "b", s.rhs_bits);
    uint64_t state = seed;
    dioph_matrix *a = matrix_of_family(&state, s.kind, s.m, s.n, s.bits);
    dioph_matrix *b =
        s.planted ? planted_rhs(&state, a, s.rhs_bits) : random_matrix(&state, 1, s.m, s.rhs_bits);
    if (s.rational)
        check_rational(all, a, b);
    solve_everywhere(all, &all->integer, a, b);
    check_solution(all->first, a, b);
    dioph_matrix_free(a);
    dioph_matrix_free(b);
    return dioph_result_solvable(all->first);
}

static void test_small_systems(const solvers *all)
{
    static const size_t sizes[] = {1, 2, 7, 7, 22, 23, 24, 30, 47, 48, 63, 64, 127, 200};
    static const size_t rhs_sizes[] = {3, 3, 23, 70, 3000};
    size_t solvable = 0, count = scaled(480);
    for (uint64_t seed = 0; seed < count; seed++) {
        uint64_t state = ~seed;
        shape s = {.kind = (family)(seed % FAMILY_COUNT), .rational = seed % 3 == 0};
        s.m = random_between(&state, 0, 11);
        s.n = seed % 4 == 0 ? s.m : (size_t)random_between(&state, 0, 14);
        s.bits = sizes[random_next(&state) % (sizeof sizes / sizeof *sizes)];
        s.rhs_bits = rhs_sizes[random_next(&state) % (sizeof rhs_sizes / sizeof *rhs_sizes)];
        s.planted = random_next(&state) % 2;
        solvable += check_shape(all, s, seed);
    }
    CHECK(count < 100 || (solvable > count / 2 && solvable < count - count / 10));
}

/* Each reaches a route or a block size that small systems do not. */
static void test_large_systems(const solvers *all)
{
    static const shape shapes[] = {
        {DENSE, 24, 60, 7, 3, true, false},        {DENSE, 135, 138, 3, 3, true, false},
        {DENSE, 90, 90, 7, 3, true, false},        {DENSE, 70, 70, 40, 90, true, false},
        {DENSE, 70, 70, 4, 4, false, true},        {DENSE, 90, 66, 4, 60, true, false},
        {DENSE, 4, 7, 4000, 9, true, true},        {DENSE, 4, 4, 4000, 4000, false, true},
        {DENSE, 3, 4, 49000, 9, true, false},      {DENSE, 12, 20, 5, 40000, false, false},
        {DENSE, 300, 5, 9, 40, true, false},       {DENSE, 3, 90, 9, 9, false, false},
        {SPARSE, 45, 70, 7, 3, true, false},       {SPARSE, 60, 90, 1, 3, true, false},
        {LOW_RANK, 50, 45, 7, 3, true, true},      {LOW_RANK, 20, 24, 7, 9000, true, false},
        {MANY_FACTORS, 30, 55, 3, 3, true, false}, {LATE_FACTOR, 30, 40, 40, 3, false, false},
        {UNIMODULAR, 40, 50, 70, 3, false, false}, {LOOSE_BOUND, 28, 66, 3, 3, true, false},
        {LATER_PRIMES, 40, 44, 3, 3, true, false}, {DENSE, 14, 14, 600, 500, true, false},
        {DENSE, 14, 14, 600, 900, false, true},    {DENSE, 12, 14, 100, 3000, true, false}};
    const size_t count = sizeof shapes / sizeof *shapes;
    for (uint64_t seed = 0; seed < scaled(count); seed++)
        CHECK(check_shape(all, shapes[seed % count], seed) || !shapes[seed % count].planted);
}

/* Too large for FLINT's Hermite form. A dominant diagonal makes the planted solution the only one.
 */
static void test_unique_solution(const solvers *all, family kind, size_t n, size_t corner_bits)
{
    describe("unique solution: family %d, order %zu", kind, n);
    uint64_t state = n;
    dioph_matrix *a = matrix_of_family(&state, kind, n, n, 7), *x = random_matrix(&state, n, 1, 90);
    mpz_t corner;
    mpz_init(corner);
    mpz_setbit(corner, corner_bits);
    for (size_t i = 1; i < n; i++)
        CHECK_OK(dioph_matrix_set_i64(a, i, i, 128 * (int64_t)n));
    CHECK_OK(dioph_matrix_set_mpz(a, 0, 0, corner));
    dioph_matrix *b = matrix_product(a, x);
    CHECK_OK(dioph_matrix_transpose(x, x));
    solve_everywhere(all, &all->integer, a, b);
    CHECK(dioph_result_rank(all->first) == n);
    CHECK(dioph_matrix_equal(dioph_result_part(all->first, DIOPH_PART_PARTICULAR), x));
    mpz_clear(corner);
    dioph_matrix_free(a);
    dioph_matrix_free(b);
    dioph_matrix_free(x);
}

static bool stop_at_once(void *data, const char *stage, uint64_t done, uint64_t total)
{
    *(bool *)data = stage[0] != '\0' && done <= total;
    return false;
}

/* The system takes far longer than either limit allows. */
static void test_stopping(dioph_result *result)
{
    describe("stopping");
    uint64_t state = 1;
    bool reported = false;
    dioph_matrix *a = random_matrix(&state, 200, 400, 300);
    const dioph_options options[] = {{.time_limit = 0.02},
                                     {.progress = stop_at_once, .progress_data = &reported},
                                     {.memory_limit = 1 << 23}};
    const dioph_status expected[] = {DIOPH_ERR_TIME_LIMIT, DIOPH_ERR_CANCELLED, DIOPH_ERR_LIMIT};
    for (size_t k = 0; k < sizeof options / sizeof *options; k++) {
        dioph_options modular = options[k];
        modular.method = DIOPH_METHOD_MODULAR;
        dioph_context *ctx = context_with(modular);
        CHECK_STATUS(dioph_kernel(ctx, result, a), expected[k]);
        dioph_context_free(ctx);
    }
    CHECK(reported);
    dioph_matrix_free(a);
}

void test_systems(void)
{
    const solvers all = {contexts_new(0), contexts_new(DIOPH_RATIONAL), dioph_result_new(),
                         dioph_result_new()};
    test_small_systems(&all);
    test_large_systems(&all);
    test_unique_solution(&all, DENSE, 430, 17);
    test_unique_solution(&all, SPARSE, 250, 17);
    test_unique_solution(&all, DENSE, 20, 3000);
    test_stopping(all.first);
    contexts_free(&all.integer);
    contexts_free(&all.rational);
    dioph_result_free(all.first);
    dioph_result_free(all.other);
}
