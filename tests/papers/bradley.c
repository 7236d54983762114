/* Bradley's gcd, subroutines, normal forms and elimination, against his figures and FLINT. */
#include "tests/papers/papers.h"

#include "solver/bradley/bradley.h"
#include "solver/bradley/subroutine.h"
#include "solver/core/matrix.h"
#include "solver/core/rows.h"
#include "tests/support/cases.h"

#include <dioph/gcd.h>
#include <string.h>

/* Initialises `out`. */
static void store_to_flint(fmpz_mat_t out, const dioph_store *store)
{
    to_flint(out, &(dioph_matrix){.store = *store});
}

static bool is_unimodular(const fmpz_mat_t u)
{
    fmpz_t det;
    fmpz_init(det);
    fmpz_mat_det(det, u);
    const bool unit = fmpz_is_pm1(det);
    fmpz_clear(det);
    return unit;
}

/* x becomes u x, or x u, for a transform that must be unimodular. */
static void transform_by(fmpz_mat_t x, const dioph_store *transform, bool on_left)
{
    fmpz_mat_t u, product;
    store_to_flint(u, transform);
    CHECK(is_unimodular(u));
    fmpz_mat_init(product, x->r, x->c);
    fmpz_mat_mul(product, on_left ? u : x, on_left ? x : u);
    fmpz_mat_swap(x, product);
    fmpz_mat_clear(u);
    fmpz_mat_clear(product);
}

static void check_gcd(dioph_context *ctx, dioph_result *result, const dioph_matrix *a)
{
    CHECK_OK(dioph_gcd(ctx, result, a));
    const dioph_store *x = &dioph_result_part(result, DIOPH_PART_MATRIX)->store;
    mpz_t gcd, sum, largest;
    mpz_inits(gcd, sum, largest, NULL);
    dioph_view view, other;
    CHECK(x->count == 1 && x->length == a->store.length);
    for (size_t j = 0; j < x->length; j++) {
        mpz_srcptr entry = dioph_store_view(&view, &a->store, 0, j);
        mpz_gcd(gcd, gcd, entry);
        mpz_addmul(sum, entry, dioph_store_view(&other, x, 0, j));
        if (mpz_cmpabs(entry, largest) > 0)
            mpz_abs(largest, entry);
    }
    CHECK(!mpz_cmp(gcd, sum));
    CHECK(!mpz_cmp(gcd,
                   dioph_matrix_view(&view, dioph_result_part(result, DIOPH_PART_SCALAR), 0, 0)));
    mpz_mul_2exp(gcd, gcd, 1);
    for (size_t j = 0; j < x->length; j++) {
        mpz_srcptr multiplier = dioph_store_view(&view, x, 0, j);
        mpz_mul(sum, gcd, multiplier);
        CHECK(mpz_cmpabs_ui(multiplier, 1) <= 0 || mpz_cmpabs(sum, largest) <= 0);
    }
    mpz_clears(gcd, sum, largest, NULL);
}

static void test_gcd(void)
{
    dioph_context *ctx = context_with((dioph_options){0});
    dioph_result *result = dioph_result_new();
    for (uint64_t seed = 0; seed < scaled(2000); seed++) {
        describe("gcd, seed %llu", (unsigned long long)seed);
        uint64_t state = seed;
        const size_t n = seed % 7;
        dioph_matrix *a = random_matrix(&state, 1, n, seed % 5 ? seed % 5 : 1 + seed % 140);
        for (size_t j = 0; j < n && seed % 3 == 0; j++) { /* the gcd then falls step by step */
            int64_t smooth = random_between(&state, -3, 3);
            for (int k = 0; k < 20; k++)
                smooth *= random_between(&state, 1, 7);
            CHECK_OK(dioph_matrix_set_i64(a, 0, j, smooth));
        }
        check_gcd(ctx, result, a);
        dioph_matrix_free(a);
    }
    describe("the first row of Bradley's example, as a column");
    dioph_matrix *column = MATRIX(4, 1, 13, 21, 0, -37), *printed = MATRIX(1, 4, -8, 5, 0, 0),
                 *square = dioph_matrix_new(2, 2);
    CHECK_OK(dioph_gcd(ctx, result, column));
    CHECK(dioph_matrix_equal(dioph_result_part(result, DIOPH_PART_MATRIX), printed));
    CHECK_STATUS(dioph_gcd(ctx, result, square), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_gcd(ctx, result, NULL), DIOPH_ERR_ARGUMENT);
    CHECK_OK(dioph_context_set_options(
        ctx, &(dioph_options){.size = sizeof(dioph_options), .method = DIOPH_METHOD_GRA}));
    CHECK_STATUS(dioph_gcd(ctx, result, column), DIOPH_ERR_UNSUPPORTED);
    dioph_matrix_free(column);
    dioph_matrix_free(printed);
    dioph_matrix_free(square);
    dioph_result_free(result);
    dioph_context_free(ctx);
}

static void test_reduced_gcd(void)
{
    describe("reduced multipliers");
    uint64_t state = 7;
    dioph_matrix *column = random_matrix(&state, 20, 1, 40);
    dioph_context *ctx = context_with((dioph_options){.flags = DIOPH_REDUCE});
    dioph_result *result = dioph_result_new();
    CHECK_OK(dioph_gcd(ctx, result, column));
    const dioph_matrix *x = dioph_result_part(result, DIOPH_PART_MATRIX);
    dioph_matrix *sum = matrix_product(x, column);
    CHECK(dioph_matrix_equal(sum, dioph_result_part(result, DIOPH_PART_SCALAR)));
    CHECK(dioph_matrix_max_bits(sum) == 1 && dioph_matrix_max_bits(x) <= 4);
    dioph_matrix_free(sum);
    dioph_matrix_free(column);
    dioph_result_free(result);
    dioph_context_free(ctx);
}

/* The paper's p = 2 and k = 5 for the row (13, 26, 47, 50). */
static void test_column_operations(uint32_t flags, uint64_t expected)
{
    describe("column operations with flags %u", flags);
    dioph_context *ctx = context_with((dioph_options){.flags = flags});
    dioph_matrix *columns = MATRIX(4, 1, 13, 26, 47, 50);
    dioph_tableau *t;
    bool found;
    CHECK_OK(dioph_tableau_open(ctx, &t, 4, 1, &columns->store));
    CHECK_OK(dioph_bradley_gather(t, &found, 0, 4, 0));
    CHECK(found && dioph_store_word(&t->columns, 0, 0) == 1);
    CHECK(dioph_context_counter(ctx, DIOPH_COUNTER_COLUMN_OPERATIONS) == expected);
    dioph_matrix_free(columns);
    dioph_context_free(ctx);
}

static void check_example(const char *json, void *seen)
{
    dioph_matrix *printed = case_matrix(json, "bradley_form");
    if (!printed)
        return;
    describe("Bradley's example");
    dioph_matrix *a = case_matrix(json, "A"), *form = dioph_matrix_new(0, 0);
    CHECK_OK(dioph_matrix_transpose(a, a));
    for (uint32_t flags = 0; flags <= DIOPH_BRADLEY_CLASSICAL; flags += DIOPH_BRADLEY_CLASSICAL) {
        dioph_context *ctx = context_with((dioph_options){.flags = flags | DIOPH_BRADLEY_SIGNS});
        size_t rank;
        CHECK_OK(dioph_bradley_hermite(ctx, &form->store, NULL, &rank, &a->store));
        CHECK_OK(dioph_matrix_transpose(form, form));
        CHECK(rank == 4 && dioph_matrix_equal(form, printed));
        dioph_context_free(ctx);
    }
    *(bool *)seen = true;
    dioph_matrix_free(printed);
    dioph_matrix_free(a);
    dioph_matrix_free(form);
}

static void check_hermite(dioph_context *ctx, dioph_store *out, const dioph_matrix *a)
{
    size_t rank;
    CHECK_OK(dioph_bradley_hermite(ctx, &out[0], &out[1], &rank, &a->store));
    fmpz_mat_t x, form;
    to_flint(x, a);
    store_to_flint(form, &out[0]);
    transform_by(x, &out[1], true);
    CHECK(fmpz_mat_equal(x, form) && fmpz_mat_rank(x) == (slong)rank);
    CHECK(fmpz_mat_is_empty(form) || fmpz_mat_is_in_hnf(form));
    fmpz_mat_clear(x);
    fmpz_mat_clear(form);
}

static void check_smith(dioph_context *ctx, dioph_store *out, const dioph_matrix *a)
{
    CHECK_OK(dioph_bradley_smith(ctx, &out[0], &out[1], &out[2], &a->store));
    fmpz_mat_t x, factors;
    to_flint(x, a);
    store_to_flint(factors, &out[0]);
    transform_by(x, &out[1], true);
    CHECK_OK(dioph_transpose_in_place(&out[2]));
    transform_by(x, &out[2], false);
    CHECK(fmpz_mat_is_in_snf(x) && fmpz_mat_rank(x) == factors->c);
    for (slong i = 0; i < factors->c; i++)
        CHECK(fmpz_equal(fmpz_mat_entry(x, i, i), fmpz_mat_entry(factors, 0, i)));
    CHECK_OK(dioph_bradley_smith(ctx, &out[1], NULL, NULL, &a->store));
    CHECK(dioph_store_equal(&out[0], &out[1]));
    fmpz_mat_clear(x);
    fmpz_mat_clear(factors);
}

/* a z = d rhs, in lowest terms with d positive. */
static void check_fraction(const fmpz_mat_t a, const dioph_store *numerators,
                           const dioph_store *denominator, fmpz_mat_t rhs)
{
    fmpz_mat_t z, d, product;
    store_to_flint(z, numerators);
    store_to_flint(d, denominator);
    fmpz_mat_init(product, rhs->r, rhs->c);
    fmpz_mat_mul(product, a, z);
    fmpz_mat_scalar_mul_fmpz(rhs, rhs, d->entries);
    CHECK(fmpz_mat_equal(product, rhs) && fmpz_sgn(d->entries) > 0);
    for (slong k = 0; k < z->r * z->c; k++)
        fmpz_gcd(d->entries, d->entries, z->entries + k);
    CHECK(fmpz_is_one(d->entries));
    fmpz_mat_clear(z);
    fmpz_mat_clear(d);
    fmpz_mat_clear(product);
}

static void check_inverse(dioph_context *ctx, dioph_store *out, const dioph_matrix *a)
{
    fmpz_mat_t x, det, identity;
    to_flint(x, a);
    CHECK_OK(dioph_bradley_det(ctx, &out[0], &a->store));
    store_to_flint(det, &out[0]);
    fmpz_t expected;
    fmpz_init(expected);
    fmpz_mat_det(expected, x);
    CHECK(fmpz_equal(expected, det->entries));
    CHECK_STATUS(dioph_bradley_inverse(ctx, &out[0], &out[1], &a->store),
                 fmpz_is_zero(expected) ? DIOPH_ERR_SINGULAR : DIOPH_OK);
    fmpz_mat_init(identity, x->r, x->r);
    fmpz_mat_one(identity);
    if (!fmpz_is_zero(expected))
        check_fraction(x, &out[0], &out[1], identity);
    fmpz_clear(expected);
    fmpz_mat_clear(x);
    fmpz_mat_clear(det);
    fmpz_mat_clear(identity);
}

static void check_rational(dioph_context *ctx, dioph_store *out, const dioph_matrix *a,
                           const dioph_matrix *b)
{
    dioph_solution solution = {0};
    CHECK_OK(dioph_bradley_rational(ctx, &solution, &out[0], &a->store, &b->store));
    fmpz_mat_t x, rhs, both;
    to_flint(x, a);
    CHECK_OK(dioph_store_transpose(&out[1], &b->store));
    store_to_flint(rhs, &out[1]);
    fmpz_mat_init(both, x->r, x->c + 1);
    fmpz_mat_concat_horizontal(both, x, rhs);
    CHECK(solution.solvable == (fmpz_mat_rank(both) == fmpz_mat_rank(x)));
    if (solution.solvable) {
        CHECK_OK(dioph_store_transpose(&out[1], &solution.particular));
        check_fraction(x, &out[1], &out[0], rhs);
        dioph_matrix *origin = dioph_matrix_new(1, a->store.length),
                     *zero = dioph_matrix_new(1, a->store.count);
        CHECK(!answer_fault(origin, &(dioph_matrix){.store = solution.kernel}, solution.rank, a,
                            zero));
        dioph_matrix_free(origin);
        dioph_matrix_free(zero);
    }
    dioph_solution_free(&solution);
    fmpz_mat_clear(x);
    fmpz_mat_clear(rhs);
    fmpz_mat_clear(both);
}

static void test_random_matrices(uint32_t flags)
{
    dioph_context *ctx = context_with((dioph_options){.flags = flags});
    dioph_store out[3] = {{0}};
    for (uint64_t seed = 0; seed < scaled(300); seed++) {
        describe("Bradley with flags %u, seed %llu", flags, (unsigned long long)seed);
        uint64_t state = seed;
        dioph_matrix *a, *b;
        random_system(&a, &b, &state, 5, 5, seed % 10 ? 1 + seed % 5 : 64);
        check_hermite(ctx, out, a);
        check_smith(ctx, out, a);
        check_rational(ctx, out, a, b);
        dioph_matrix_free(a);
        dioph_matrix_free(b);
        a = random_matrix(&state, seed % 6, seed % 6, seed % 11 ? 1 + seed % 5 : 64);
        check_inverse(ctx, out, a);
        for (size_t k = 0; k < a->store.count * a->store.count; k++) /* work for part II of S */
            if (k % (a->store.count + 1))
                CHECK_OK(dioph_matrix_set_i64(a, k / a->store.count, k % a->store.count, 0));
        check_smith(ctx, out, a);
        dioph_matrix_free(a);
    }
    for (size_t k = 0; k < COUNT_OF(out); k++)
        dioph_store_free(&out[k]);
    dioph_context_free(ctx);
}

static void test_growth_is_stopped(void)
{
    describe("exponential growth");
    uint64_t state = 1;
    dioph_matrix *a = random_matrix(&state, 20, 20, 7);
    dioph_context *ctx = context_with((dioph_options){0});
    dioph_tableau *t;
    size_t rank;
    CHECK_OK(dioph_tableau_open(ctx, &t, 20, 20, &a->store));
    t->bound = dioph_growth_bound(SIZE_MAX / 2, 20, 7);
    CHECK_STATUS(dioph_bradley_triangulate(t, &rank, 20), DIOPH_ERR_LIMIT);
    CHECK(strstr(dioph_context_message(ctx), "exponentially"));
    dioph_context_free(ctx);
    dioph_matrix_free(a);
}

void test_bradley(void)
{
    test_gcd();
    test_reduced_gcd();
    test_column_operations(0, 2);
    test_column_operations(DIOPH_BRADLEY_CLASSICAL, 5);
    bool seen = false;
    for_each_case(check_example, &seen);
    CHECK(seen);
    test_random_matrices(0);
    test_random_matrices(DIOPH_BRADLEY_CLASSICAL);
    test_growth_is_stopped();
}
