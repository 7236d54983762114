/* Echelon forms, determinants, inverses and congruences, against FLINT. */
#include "solver/modular/fractions.h"
#include "tests/modular/suite.h"

#include <flint/nmod_mat.h>
#include <string.h>

static void store_to_flint(fmpz_mat_t out, const dioph_store *store)
{
    to_flint(out, &(dioph_matrix){.store = *store});
}

/* Whether x / denominator is the free part of `form` / scale, an echelon form of that rank. */
static void check_form(const dioph_profile *profile, const dioph_store *x, const fmpz_t denominator,
                       const fmpz_mat_t form, const fmpz_t scale, slong rank)
{
    fmpz_mat_t found, expected;
    store_to_flint(found, x);
    fmpz_mat_init(expected, rank, form->c - rank);
    CHECK(profile->rank == (size_t)rank);
    for (slong i = 0; i < rank; i++) {
        CHECK(fmpz_equal(fmpz_mat_entry(form, i, profile->cols[i]), scale));
        for (size_t j = 0; j < profile->cols[i]; j++)
            CHECK(fmpz_is_zero(fmpz_mat_entry(form, i, j)));
        for (slong j = 0; j < expected->c; j++)
            fmpz_mul(fmpz_mat_entry(expected, i, j),
                     fmpz_mat_entry(form, i, profile->cols[rank + j]), denominator);
    }
    fmpz_mat_scalar_mul_fmpz(found, found, scale);
    CHECK(fmpz_mat_equal(found, expected));
    fmpz_mat_clear(found);
    fmpz_mat_clear(expected);
}

static void check_submatrix(const dioph_profile *profile, const fmpz_mat_t a)
{
    fmpz_mat_t block;
    fmpz_mat_init(block, (slong)profile->rank, (slong)profile->rank);
    for (slong i = 0; i < block->r; i++)
        for (slong j = 0; j < block->c; j++)
            fmpz_set(fmpz_mat_entry(block, i, j),
                     fmpz_mat_entry(a, profile->rows[i], profile->cols[j]));
    CHECK(fmpz_mat_rank(block) == block->r);
    fmpz_mat_clear(block);
}

static void check_echelon(dioph_context *ctx, const dioph_matrix *matrix, const fmpz_mat_t a)
{
    dioph_profile profile = {0}, alone = {0};
    dioph_store x = {0};
    fmpz_mat_t form;
    fmpz_t scale, denominator;
    mpz_t found;
    mpz_init(found);
    fmpz_init(scale);
    fmpz_mat_init(form, a->r, a->c);
    const slong rank = fmpz_mat_is_empty(a) ? 0 : fmpz_mat_rref(form, scale, a);
    CHECK_OK(dioph_echelon(ctx, &profile, found, &x, &matrix->store));
    CHECK(mpz_sgn(found) > 0);
    fmpz_init(denominator);
    fmpz_set_mpz(denominator, found);
    check_form(&profile, &x, denominator, form, scale, rank);
    check_submatrix(&profile, a);
    CHECK_OK(dioph_rank_profile(ctx, &alone, &matrix->store));
    CHECK(alone.rank == profile.rank);
    CHECK(memcmp(alone.cols, profile.cols, a->c * sizeof(size_t)) == 0);
    check_submatrix(&alone, a);
    dioph_profile_free(&profile);
    dioph_profile_free(&alone);
    dioph_store_free(&x);
    fmpz_mat_clear(form);
    fmpz_clear(scale);
    fmpz_clear(denominator);
    mpz_clear(found);
}

static void check_echelon_mod(dioph_context *ctx, const dioph_matrix *matrix, const fmpz_mat_t a,
                              uint32_t prime)
{
    const fmpz one = 1;
    dioph_profile profile = {0};
    dioph_store x = {0};
    nmod_mat_t residues;
    fmpz_mat_t form;
    nmod_mat_init(residues, a->r, a->c, prime);
    fmpz_mat_init(form, a->r, a->c);
    fmpz_mat_get_nmod_mat(residues, a);
    const slong rank = nmod_mat_rref(residues);
    fmpz_mat_set_nmod_mat_unsigned(form, residues);
    CHECK_OK(dioph_echelon_mod(ctx, &profile, &x, &matrix->store, prime));
    check_form(&profile, &x, &one, form, &one, rank);
    check_submatrix(&profile, a);
    dioph_profile_free(&profile);
    dioph_store_free(&x);
    nmod_mat_clear(residues);
    fmpz_mat_clear(form);
}

/* B X = denominator R, where the denominator is `det`, or for NULL the least positive one. */
static void check_quotient(const fmpz_mat_t b, const dioph_store *x, mpz_srcptr denominator,
                           const dioph_matrix *r, const fmpz *det)
{
    fmpz_mat_t found, product, expected;
    fmpz_t d, common;
    store_to_flint(found, x);
    to_flint(expected, r);
    fmpz_mat_init(product, expected->r, expected->c);
    fmpz_init(d);
    fmpz_init(common);
    fmpz_set_mpz(d, denominator);
    fmpz_mat_mul(product, b, found);
    fmpz_mat_scalar_mul_fmpz(expected, expected, d);
    CHECK(fmpz_mat_equal(product, expected));
    fmpz_mat_content(common, found);
    fmpz_gcd(common, common, d);
    CHECK(det ? fmpz_equal(d, det) : fmpz_sgn(d) > 0 && fmpz_is_one(common));
    fmpz_mat_clear(found);
    fmpz_mat_clear(product);
    fmpz_mat_clear(expected);
    fmpz_clear(d);
    fmpz_clear(common);
}

static void check_inverse(dioph_context *ctx, dioph_result *result, const dioph_matrix *matrix,
                          const fmpz_mat_t a, bool singular)
{
    CHECK_STATUS(dioph_inverse(ctx, result, matrix), singular ? DIOPH_ERR_SINGULAR : DIOPH_OK);
    if (singular)
        return;
    dioph_view view;
    dioph_matrix *identity = dioph_matrix_new(a->r, a->r);
    for (slong i = 0; i < a->r; i++)
        CHECK_OK(dioph_matrix_set_i64(identity, i, i, 1));
    check_quotient(
        a, &dioph_result_part(result, DIOPH_PART_MATRIX)->store,
        dioph_matrix_view(&view, dioph_result_part(result, DIOPH_PART_DENOMINATOR), 0, 0), identity,
        NULL);
    dioph_matrix_free(identity);
}

static void check_square(dioph_context *ctx, const dioph_matrix *matrix, const fmpz_mat_t a,
                         const dioph_matrix *r)
{
    dioph_result *result = dioph_result_new();
    dioph_store x = {0};
    fmpz_mat_t found;
    fmpz_t det;
    mpz_t denominator;
    fmpz_init(det);
    mpz_init(denominator);
    fmpz_mat_det(det, a);
    CHECK_OK(dioph_det(ctx, result, matrix));
    to_flint(found, dioph_result_part(result, DIOPH_PART_SCALAR));
    CHECK(fmpz_equal(fmpz_mat_entry(found, 0, 0), det));
    const bool singular = fmpz_is_zero(det);
    if (a->r <= 70)
        check_inverse(ctx, result, matrix, a, singular);
    for (int least = 0; least < 2; least++) {
        CHECK_STATUS((least ? dioph_rational_solve : dioph_adjugate_solve)(
                         ctx, denominator, &x, &matrix->store, &r->store),
                     singular ? DIOPH_ERR_SINGULAR : DIOPH_OK);
        if (!singular)
            check_quotient(a, &x, denominator, r, least ? NULL : det);
    }
    /* The guess at the size is right for some families, and far off for others. */
    if (!singular) {
        CHECK_OK(dioph_short_solve(ctx, denominator, &x, &matrix->store, &r->store, 20));
        check_quotient(a, &x, denominator, r, NULL);
    }
    dioph_result_free(result);
    dioph_store_free(&x);
    fmpz_mat_clear(found);
    fmpz_clear(det);
    mpz_clear(denominator);
}

static void check_matrix(dioph_context *ctx, uint64_t seed, size_t m, size_t n, size_t bits)
{
    static const uint32_t primes[] = {2, 3, 5, 101, 16777199};
    const family kind = (family)(seed % FAMILY_COUNT);
    describe("matrix, seed %lu: family %d, %zu x %zu, %zu bits", seed, kind, m, n, bits);
    uint64_t state = seed;
    dioph_matrix *matrix = matrix_of_family(&state, kind, m, n, bits);
    dioph_matrix *r = random_matrix(&state, m, seed % 4, seed % 7 ? 5 : 2500);
    fmpz_mat_t a;
    to_flint(a, matrix);
    check_echelon(ctx, matrix, a);
    if (m > 0 && n > 0)
        check_echelon_mod(ctx, matrix, a, primes[seed % (sizeof primes / sizeof *primes)]);
    if (m == n)
        check_square(ctx, matrix, a, r);
    fmpz_mat_clear(a);
    dioph_matrix_free(matrix);
    dioph_matrix_free(r);
}

/* The lattice is the projection of the kernel of [W | d I], so the rows (0 | basis) end the Hermite
 * form of [W^T I; d I 0], if the unknowns are taken in reverse. */
static void check_congruences(dioph_context *ctx, uint64_t seed)
{
    describe("congruences, seed %lu", seed);
    uint64_t state = seed;
    const slong m = random_between(&state, 0, 6), k = random_between(&state, 1, 7);
    dioph_matrix *w =
        matrix_of_family(&state, seed % 2 ? MANY_FACTORS : SPARSE, m, k, 1 + seed % 80);
    dioph_store basis = {0};
    mpz_t d;
    mpz_init(d);
    mpz_fac_ui(d, seed % 40);
    CHECK_OK(dioph_congruence_lattice(ctx, &basis, &w->store, d));
    fmpz_mat_t rows, stacked, form, found;
    to_flint(rows, w);
    store_to_flint(found, &basis);
    fmpz_mat_init(stacked, m + k, m + k);
    fmpz_mat_init(form, m + k, m + k);
    for (slong j = 0; j < k; j++) {
        for (slong i = 0; i < m; i++)
            fmpz_set(fmpz_mat_entry(stacked, j, i), fmpz_mat_entry(rows, i, j));
        fmpz_one(fmpz_mat_entry(stacked, j, m + k - 1 - j));
    }
    for (slong i = 0; i < m; i++)
        fmpz_set_mpz(fmpz_mat_entry(stacked, k + i, i), d);
    fmpz_mat_hnf(form, stacked);
    for (slong i = 0; i < k; i++)
        for (slong j = 0; j < k; j++)
            CHECK(fmpz_equal(fmpz_mat_entry(found, i, j),
                             fmpz_mat_entry(form, m + k - 1 - i, m + k - 1 - j)));
    fmpz_mat_struct *used[] = {rows, stacked, form, found};
    for (size_t i = 0; i < sizeof used / sizeof *used; i++)
        fmpz_mat_clear(used[i]);
    dioph_store_free(&basis);
    dioph_matrix_free(w);
    mpz_clear(d);
}

/* Modulo 10007, these residues are 5, -1/3 and 2/7. */
static void test_fractions(dioph_context *ctx)
{
    describe("fractions");
    dioph_store x = {0}, expected = {0};
    dioph_fractions work;
    dioph_fractions_init(&work);
    mpz_set_ui(work.modulus, 10007);
    for (size_t bits = 4; bits <= 5; bits++) {
        bool found;
        CHECK_OK(dioph_store_import_i64(&x, 1, 3, (int64_t[]){5, -3336, 4289}));
        CHECK_OK(dioph_fractions_reconstruct(ctx, &work, &found, &x, 7, bits));
        CHECK(found == (bits == 5));
    }
    CHECK_OK(dioph_store_import_i64(&expected, 1, 3, (int64_t[]){105, -7, 6}));
    CHECK(dioph_store_equal(&x, &expected) && mpz_cmp_ui(work.denominator, 21) == 0);
    dioph_fractions_clear(&work);
    dioph_store_free(&x);
    dioph_store_free(&expected);
}

static void test_requests(void)
{
    describe("methods and refusals");
    dioph_matrix *square = matrix_of(2, 2, (int64_t[]){2, 4, 6, 8}), *wide = dioph_matrix_new(2, 3);
    dioph_result *result = dioph_result_new();
    fmpz_mat_t a;
    to_flint(a, square);
    for (dioph_method method = DIOPH_METHOD_AUTO; dioph_method_name(method); method++) {
        dioph_context *ctx = context_with((dioph_options){.method = method});
        int64_t det;
        if (method == DIOPH_METHOD_AUTO || method == DIOPH_METHOD_MODULAR ||
            method == DIOPH_METHOD_BRADLEY) {
            CHECK_OK(dioph_det(ctx, result, square));
            CHECK_OK(
                dioph_matrix_get_i64(&det, dioph_result_part(result, DIOPH_PART_SCALAR), 0, 0));
            CHECK(det == -8 && dioph_result_method(result) != DIOPH_METHOD_AUTO);
            check_inverse(ctx, result, square, a, false);
            CHECK_STATUS(dioph_det(ctx, result, wide), DIOPH_ERR_ARGUMENT);
            CHECK(strstr(dioph_context_message(ctx), "2 x 3"));
            CHECK_STATUS(dioph_inverse(ctx, result, NULL), DIOPH_ERR_ARGUMENT);
        } else {
            CHECK_STATUS(dioph_det(ctx, result, square), DIOPH_ERR_UNSUPPORTED);
            CHECK_STATUS(dioph_inverse(ctx, result, square), DIOPH_ERR_UNSUPPORTED);
        }
        dioph_context_free(ctx);
    }
    fmpz_mat_clear(a);
    dioph_matrix_free(square);
    dioph_matrix_free(wide);
    dioph_result_free(result);
}

/* Its answer is short, so it takes a fraction of the primes that the bound asks for. */
static void test_loose_bound(dioph_context *ctx, uint64_t seed)
{
    describe("loose bound, seed %lu", seed);
    enum { RANK = 24, BOUND_PRIMES = RANK * 150 / 24 };
    uint64_t state = seed;
    dioph_matrix *core = matrix_of_family(&state, seed % 2 ? MANY_FACTORS : DENSE, RANK, 120, 2);
    dioph_matrix *left = random_matrix(&state, RANK + seed % 3, RANK, 150);
    dioph_matrix *matrix = matrix_product(left, core);
    fmpz_mat_t a;
    to_flint(a, matrix);
    const uint64_t before = dioph_context_counter(ctx, DIOPH_COUNTER_PRIMES);
    check_echelon(ctx, matrix, a);
    CHECK(dioph_context_counter(ctx, DIOPH_COUNTER_PRIMES) - before < BOUND_PRIMES / 2);
    fmpz_mat_clear(a);
    dioph_matrix_free(core);
    dioph_matrix_free(left);
    dioph_matrix_free(matrix);
}

void test_matrices(void)
{
    static const size_t sizes[] = {1, 7, 23, 30, 63, 130};
    const contexts all = contexts_new(0);
    test_requests();
    test_fractions(all.list[0]);
    for (uint64_t seed = 0; seed < scaled(360); seed++) {
        uint64_t state = ~seed;
        dioph_context *ctx = all.list[random_next(&state) % all.count];
        const size_t m = random_between(&state, 0, 13);
        const size_t n = random_next(&state) % 2 ? m : (size_t)random_between(&state, 0, 15);
        check_matrix(ctx, seed, m, n, sizes[random_next(&state) % (sizeof sizes / sizeof *sizes)]);
        check_congruences(ctx, seed);
    }
    for (uint64_t seed = 0; seed < scaled(LOOSE_BOUND); seed++) {
        const size_t n = seed % FAMILY_COUNT < MANY_FACTORS ? 130 + seed % 16 : 48 + seed % 16;
        check_matrix(all.list[seed % all.count], seed, n, n, 3);
    }
    for (uint64_t seed = 0; seed < scaled(2); seed++)
        test_loose_bound(all.list[seed % all.count], seed);
    contexts_free(&all);
}
