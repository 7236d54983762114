/* Each checker is given wrong answers, and must name the fault. */
#include "tests/forms/suite.h"

#include <dioph/dioph.h>
#include <string.h>

/* Small matrices for one test, freed together. */
static dioph_matrix *held[128];
static size_t held_count;

static dioph_matrix *hold(dioph_matrix *matrix)
{
    CHECK(held_count < sizeof held / sizeof *held);
    return held[held_count++] = matrix;
}

static void release(dioph_context *ctx)
{
    while (held_count > 0)
        dioph_matrix_free(held[--held_count]);
    dioph_context_free(ctx);
}

#define M(rows, cols, ...) hold(matrix_of(rows, cols, (const int64_t[]){__VA_ARGS__}))
#define CLAIM(...)                                                                                 \
    &(dioph_claim)                                                                                 \
    {                                                                                              \
        .size = sizeof(dioph_claim), __VA_ARGS__                                                   \
    }

static void set_flags(dioph_context *ctx, uint32_t flags)
{
    CHECK_OK(dioph_context_set_options(
        ctx, &(dioph_options){.size = sizeof(dioph_options), .flags = flags}));
}

static void half_a_kernel(const char *json, void *data)
{
    if (!case_value(json, "not_a_basis"))
        return;
    dioph_context *ctx = dioph_context_new();
    const dioph_matrix *a = hold(case_matrix(json, "A")),
                       *kernel = hold(case_matrix(json, "not_a_basis"));
    dioph_verdict found;
    CHECK_OK(dioph_verify_kernel(ctx, &found, CLAIM(.rank = 1, .kernel = kernel), a));
    CHECK(found.fault == DIOPH_FAULT_INCOMPLETE && strstr(found.message, "index 2"));
    ++*(size_t *)data;
    release(ctx);
}

/* `kernel` is a true basis of at least two vectors. Every basis tried is scrambled, so that no
 * vector is a plain multiple. */
static void spoil_kernel(dioph_context *ctx, uint64_t *state, const dioph_matrix *a,
                         const dioph_matrix *kernel, bool sparse)
{
    static const long indices[] = {1, -1, 0, 2, 3, 4194301, 16777199, INT64_MAX};
    const size_t count = dioph_matrix_rows(kernel), rank = dioph_matrix_cols(a) - count;
    const dioph_matrix *mix =
        hold(random_unimodular(state, count, random_next(state) % (4 * count)));
    for (size_t k = 0; k < sizeof indices / sizeof *indices; k++) {
        dioph_matrix *scaled_kernel = hold(copy_of(kernel));
        change_row(scaled_kernel, random_next(state) % count, indices[k], 0, 0);
        const dioph_matrix *mixed = hold(matrix_product(mix, scaled_kernel));
        const dioph_claim *claim =
            CLAIM(.rank = rank, .kernel = sparse ? hold(sparse_copy(mixed)) : mixed);
        if (k < 2)
            CHECK_FAULT(dioph_verify_kernel(ctx, &verdict, claim, a), NONE);
        else if (k == 2)
            CHECK_FAULT(dioph_verify_kernel(ctx, &verdict, claim, a), DEPENDENT);
        else
            CHECK_FAULT(dioph_verify_kernel(ctx, &verdict, claim, a), INCOMPLETE);
    }
    const dioph_matrix *fewer = hold(first_rows(kernel, count - 1));
    CHECK_FAULT(dioph_verify_kernel(ctx, &verdict, CLAIM(.rank = rank + 1, .kernel = fewer), a),
                INCOMPLETE);
    CHECK_FAULT(dioph_verify_kernel(ctx, &verdict, CLAIM(.rank = rank + 1, .kernel = kernel), a),
                RANK);
    const size_t col = dioph_matrix_next_nonzero(a, 0, 0);
    if (col == dioph_matrix_cols(a))
        return;
    dioph_matrix *outside = hold(copy_of(kernel));
    change_entry(outside, count - 1, col, 1, 1);
    CHECK_FAULT(dioph_verify_kernel(
                    ctx, &verdict,
                    CLAIM(.rank = rank, .kernel = sparse ? hold(sparse_copy(outside)) : outside),
                    a),
                KERNEL);
}

/* A sublattice or a superlattice has a Hermite form of the right shape, too. */
static void spoil_forms(dioph_context *ctx, const dioph_matrix *a)
{
    size_t rank;
    const dioph_matrix *form = hold(reference_hnf(a, &rank));
    if (rank == 0)
        return;
    dioph_matrix *doubled = hold(first_rows(form, rank));
    change_row(doubled, 0, 2, 0, 0);
    const dioph_matrix *coarse = hold(reference_hnf(doubled, &rank));
    CHECK_FAULT(dioph_verify_hnf(ctx, &verdict, CLAIM(.rank = rank, .matrix = coarse), a), LATTICE);
    const dioph_matrix *fine = hold(first_rows(form, rank));
    CHECK_FAULT(dioph_verify_hnf(ctx, &verdict, CLAIM(.rank = rank, .matrix = fine), a), NONE);
    CHECK_FAULT(dioph_verify_hnf(ctx, &verdict, CLAIM(.rank = rank, .matrix = fine), doubled),
                LATTICE);
    const dioph_matrix *fewer = hold(first_rows(form, rank - 1));
    CHECK_FAULT(dioph_verify_hnf(ctx, &verdict, CLAIM(.rank = rank - 1, .matrix = fewer), a),
                LATTICE);
}

static void random_answers(void)
{
    for (size_t round = 0; round < scaled(140); round++) {
        uint64_t state = round;
        describe("spoilt answers, round %zu", round);
        dioph_context *ctx = context_with(
            (dioph_options){.method = round % 2 ? DIOPH_METHOD_MGRA : DIOPH_METHOD_MODULAR});
        dioph_result *result = dioph_result_new();
        const dioph_matrix *a = hold(varied_matrix(&state, round, round % 5 ? 9 : 24));
        CHECK_OK(dioph_kernel(ctx, result, a));
        const dioph_matrix *kernel = dioph_result_part(result, DIOPH_PART_KERNEL);
        if (dioph_matrix_rows(kernel) >= 2 && dioph_matrix_rows(a) > 0)
            spoil_kernel(ctx, &state, a, kernel, round % 3 == 0);
        spoil_forms(ctx, a);
        dioph_result_free(result);
        release(ctx);
    }
}

#define SOLVE(expected, ...)                                                                       \
    CHECK_FAULT(dioph_verify_solve(ctx, &verdict, CLAIM(__VA_ARGS__), a, b), expected)

static void solutions(void)
{
    describe("wrong solutions");
    dioph_context *ctx = dioph_context_new();
    const dioph_matrix *a = M(1, 3, 2, 2, 2), *b = M(1, 1, 4), *x = M(1, 3, 0, 0, 2);
    const dioph_matrix *k = M(2, 3, 1, 0, -1, 0, 1, -1), *skewed = M(2, 3, 1, 9, -10, 0, 1, -1);
    const dioph_matrix *far = M(3, 1, 9, 0, -7), *two = M(1, 1, 2);
    SOLVE(NONE, .rank = DIOPH_RANK_UNSTATED, .particular = far, .kernel = skewed);
    SOLVE(PARTICULAR, .rank = 1, .particular = M(1, 3, 0, 0, 1), .kernel = k);
    SOLVE(PARTICULAR, .rank = 1, .particular = M(1, 3, 1, 1, 2), .denominator = two, .kernel = k);
    SOLVE(SHAPE, .rank = 1, .particular = M(1, 2, 0, 2), .kernel = k);
    SOLVE(SHAPE, .rank = 1, .particular = x);
    SOLVE(SHAPE, .rank = 1, .kernel = k);
    SOLVE(SHAPE, .rank = 1, .particular = x, .kernel = M(1, 2, 1, -1));
    SOLVE(DEPENDENT, .rank = 0, .particular = x,
          .kernel = M(4, 3, 1, 0, -1, 0, 1, -1, 2, -2, 0, 3, 0, -3));
    SOLVE(INCOMPLETE, .rank = 3, .particular = x, .kernel = hold(dioph_matrix_new(0, 0)));
    SOLVE(SOLVABLE, .unsolvable = true);
    SOLVE(CERTIFICATE, .unsolvable = true, .certificate = M(1, 1, 1), .denominator = two);
    SOLVE(CERTIFICATE, .unsolvable = true, .certificate = M(1, 1, 1), .denominator = M(1, 1, 3));
    SOLVE(SHAPE, .unsolvable = true, .certificate = M(1, 1, 1), .denominator = M(1, 1, 0));
    set_flags(ctx, DIOPH_CANONICAL);
    SOLVE(NONE, .rank = 1, .particular = x, .kernel = k);
    SOLVE(FORM, .rank = 1, .particular = x, .kernel = skewed);
    SOLVE(FORM, .rank = 1, .particular = far, .kernel = k);
    set_flags(ctx, DIOPH_REDUCE);
    SOLVE(UNREDUCED, .rank = 1, .particular = x, .kernel = skewed);
    SOLVE(UNREDUCED, .rank = 1, .particular = far, .kernel = k);

    b = M(1, 1, 3);
    SOLVE(NONE, .unsolvable = true);
    SOLVE(NONE, .unsolvable = true, .certificate = M(1, 1, 1), .denominator = two);
    set_flags(ctx, DIOPH_CERTIFICATE);
    SOLVE(SHAPE, .unsolvable = true);
    set_flags(ctx, DIOPH_RATIONAL);
    SOLVE(SOLVABLE, .unsolvable = true);
    SOLVE(CERTIFICATE, .unsolvable = true, .certificate = M(1, 1, 1), .denominator = two);
    SOLVE(NONE, .rank = 1, .particular = M(1, 3, 1, 1, 1), .denominator = two, .kernel = k);
    SOLVE(PARTICULAR, .rank = 1, .particular = M(1, 3, 1, 1, 1), .kernel = k);
    set_flags(ctx, DIOPH_RATIONAL | DIOPH_CANONICAL);
    SOLVE(FORM, .rank = 1, .particular = M(1, 3, 1, 1, 1), .denominator = two, .kernel = k);
    SOLVE(FORM, .rank = 1, .particular = M(1, 3, 0, 0, 6), .denominator = M(1, 1, 4), .kernel = k);
    release(ctx);
}

#define SOLVE_MOD(expected, ...)                                                                   \
    CHECK_FAULT(dioph_verify_solve_mod(ctx, &verdict, CLAIM(__VA_ARGS__), a, b, moduli), expected)

static void congruences(void)
{
    describe("wrong solutions of 2 x = 4 (mod 6)");
    dioph_context *ctx = dioph_context_new();
    const dioph_matrix *a = M(1, 1, 2), *b = M(1, 1, 4), *moduli = M(1, 1, 6), *three = M(1, 1, 3);
    SOLVE_MOD(NONE, .particular = M(1, 1, 5), .kernel = three);
    SOLVE_MOD(PARTICULAR, .particular = three, .kernel = three);
    SOLVE_MOD(INCOMPLETE, .particular = a, .kernel = moduli);
    SOLVE_MOD(KERNEL, .particular = a, .kernel = a);
    SOLVE_MOD(RANK, .rank = 1, .particular = a, .kernel = three);
    SOLVE_MOD(SOLVABLE, .unsolvable = true);
    a = M(1, 1, 5); /* y = 1/5 refutes 5 x = 4, but not the congruence */
    SOLVE_MOD(CERTIFICATE, .unsolvable = true, .certificate = M(1, 1, 1), .denominator = a);
    release(ctx);
}

#define VERIFY(job, expected, ...)                                                                 \
    CHECK_FAULT(dioph_verify_##job(ctx, &verdict, CLAIM(__VA_ARGS__), a), expected)

static void hermite_forms(void)
{
    describe("wrong Hermite forms");
    dioph_context *ctx = dioph_context_new();
    const dioph_matrix *a = M(3, 2, 1, 4, 0, 3, 1, 7), *h = M(3, 2, 1, 1, 0, 3, 0, 0);
    const dioph_matrix *u = M(3, 3, 1, -1, 0, 0, 1, 0, -1, -1, 1);
    VERIFY(hnf, NONE, .rank = 2, .matrix = h, .left = u);
    VERIFY(hnf, RANK, .rank = 3, .matrix = h);
    VERIFY(hnf, SHAPE, .rank = 2, .matrix = h, .right = u);
    VERIFY(hnf, SHAPE, .rank = 2, .matrix = M(4, 2, 1, 1, 0, 3, 0, 0, 0, 0));
    VERIFY(hnf, FORM, .rank = 2, .matrix = M(2, 2, 1, 4, 0, 3));
    VERIFY(hnf, FORM, .rank = 2, .matrix = M(2, 2, 1, -2, 0, 3));
    VERIFY(hnf, FORM, .rank = 2, .matrix = M(2, 2, 1, 1, 0, -3));
    VERIFY(hnf, FORM, .rank = 2, .matrix = M(2, 2, 0, 3, 1, 1));
    VERIFY(hnf, FORM, .rank = 2, .matrix = M(3, 2, 1, 1, 0, 0, 0, 3));
    VERIFY(hnf, LATTICE, .rank = 2, .matrix = M(2, 2, 1, 2, 0, 3));
    VERIFY(hnf, LATTICE, .rank = 2, .matrix = M(2, 2, 1, 0, 0, 1));
    VERIFY(hnf, TRANSFORM, .rank = 2, .matrix = h, .left = M(3, 3, 1, 0, 0, 0, 1, 0, -1, -1, 1));
    VERIFY(hnf, TRANSFORM, .rank = 2, .matrix = h, .left = M(3, 3, 1, -1, 0, 0, 1, 0, 0, 0, 1));
    VERIFY(hnf, TRANSFORM, .rank = 2, .matrix = h, .left = M(3, 3, 1, -1, 0, 0, 1, 0, -2, -2, 2));
    VERIFY(hnf, TRANSFORM, .rank = 2, .matrix = M(3, 2, 1, 1, 0, 6, 0, 0),
           .left = M(3, 3, 1, -1, 0, 0, 2, 0, -1, -1, 1));
    set_flags(ctx, DIOPH_TRANSFORM);
    VERIFY(hnf, SHAPE, .rank = 2, .matrix = h);
    set_flags(ctx, DIOPH_BRADLEY_SIGNS);
    VERIFY(hnf, FORM, .rank = 2, .matrix = h);
    set_flags(ctx, DIOPH_COLUMNS);
    VERIFY(hnf, FORM, .rank = 2, .matrix = h);
    release(ctx);
}

static void smith_forms(void)
{
    describe("wrong Smith forms");
    dioph_context *ctx = dioph_context_new();
    const dioph_matrix *a = M(3, 3, 2, 0, 0, 0, 8, 0, 0, 0, 0), *d = M(1, 2, 2, 8);
    const dioph_matrix *one = M(3, 3, 1, 0, 0, 0, 1, 0, 0, 0, 1);
    const dioph_matrix *middle = M(3, 3, 1, 0, 0, 0, 2, 0, 0, 0, 1),
                       *last = M(3, 3, 1, 0, 0, 0, 1, 0, 0, 0, 2);
    VERIFY(snf, NONE, .rank = 2, .matrix = d, .left = one, .right = one);
    VERIFY(snf, VALUE, .rank = 2, .matrix = M(1, 2, 4, 4));
    VERIFY(snf, FORM, .rank = 2, .matrix = M(1, 2, 8, 2));
    VERIFY(snf, FORM, .rank = 2, .matrix = M(1, 2, -2, 8));
    VERIFY(snf, RANK, .rank = 1, .matrix = M(1, 1, 2));
    VERIFY(snf, SHAPE, .rank = 4, .matrix = M(1, 4, 1, 1, 1, 1));
    VERIFY(snf, SHAPE, .rank = 2, .matrix = d, .left = one);
    VERIFY(snf, TRANSFORM, .rank = 2, .matrix = d, .left = middle, .right = one);
    VERIFY(snf, TRANSFORM, .rank = 2, .matrix = d, .left = last, .right = one);
    VERIFY(snf, TRANSFORM, .rank = 2, .matrix = d, .left = one, .right = last);
    VERIFY(snf, TRANSFORM, .rank = 2, .matrix = M(1, 2, 2, 16), .left = middle, .right = one);
    VERIFY(snf, TRANSFORM, .rank = 2, .matrix = M(1, 2, 2, 16), .left = one, .right = middle);
    VERIFY(snf, TRANSFORM, .rank = 1, .matrix = M(1, 1, 2), .left = one, .right = one);
    const dioph_matrix *blind = M(3, 3, 1, 0, 0, 0, 0, 0, 0, 0, 1);
    VERIFY(snf, TRANSFORM, .rank = 1, .matrix = M(1, 1, 2), .left = blind, .right = blind);
    release(ctx);
}

static void values(void)
{
    describe("wrong bases, gcds, determinants and inverses");
    dioph_context *ctx = dioph_context_new();
    const dioph_matrix *a = M(2, 2, 1, 0, 7, 2), *two = M(1, 1, 2), *inverse = M(2, 2, 2, 0, -7, 1);
    VERIFY(lll, NONE, .rank = 2, .matrix = M(2, 2, 1, 0, 0, 2));
    VERIFY(lll, UNREDUCED, .rank = 2, .matrix = a);
    VERIFY(lll, UNREDUCED, .rank = 2, .matrix = M(2, 2, 0, 2, 1, 0));
    VERIFY(lll, LATTICE, .rank = 2, .matrix = M(2, 2, 1, 0, 0, 1));
    VERIFY(lll, LATTICE, .rank = 2, .matrix = M(2, 2, 1, 0, 0, 4));
    VERIFY(lll, DEPENDENT, .rank = 2, .matrix = M(3, 2, 1, 0, 0, 2, 0, 0));
    VERIFY(det, NONE, .scalar = two);
    VERIFY(det, VALUE, .scalar = M(1, 1, -2));
    VERIFY(inverse, NONE, .matrix = inverse, .denominator = two);
    VERIFY(inverse, VALUE, .matrix = inverse, .denominator = M(1, 1, 1));
    VERIFY(inverse, VALUE, .matrix = M(2, 2, 2, 0, -6, 1), .denominator = two);
    VERIFY(inverse, SHAPE, .matrix = M(2, 2, 0, 0, 0, 0), .denominator = M(1, 1, 0));
    a = M(1, 2, 6, -10);
    VERIFY(gcd, NONE, .scalar = two, .matrix = M(1, 2, 2, 1));
    VERIFY(gcd, VALUE, .scalar = two, .matrix = M(1, 2, 1, 1));
    VERIFY(gcd, VALUE, .scalar = M(1, 1, 6), .matrix = M(1, 2, 1, 0));
    VERIFY(gcd, VALUE, .scalar = M(1, 1, 1));

    dioph_verdict found;
    CHECK_STATUS(dioph_verify_det(ctx, &found, CLAIM(.scalar = two), a), DIOPH_ERR_ARGUMENT);
    CHECK(found.fault == DIOPH_FAULT_UNCHECKED);
    CHECK_STATUS(dioph_verify_gcd(ctx, &found, &(dioph_claim){.scalar = two}, a),
                 DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_verify_gcd(ctx, &found, NULL, a), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_verify_gcd(ctx, NULL, CLAIM(.scalar = two), a), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_verify_gcd(NULL, &found, CLAIM(.scalar = two), a), DIOPH_ERR_ARGUMENT);
    CHECK(strcmp(dioph_fault_name(DIOPH_FAULT_VALUE), "value") == 0 &&
          !dioph_fault_name(DIOPH_FAULT_VALUE + 1));
    release(ctx);
}

void test_rejections(void)
{
    size_t found = 0;
    for_each_case(half_a_kernel, &found);
    CHECK(found > 0);
    random_answers();
    solutions();
    congruences();
    hermite_forms();
    smith_forms();
    values();
}
