/* Random operations on the widening store, mirrored on FLINT's integers. */
#include "tests/core/api.h"

#include "solver/core/matrix.h"

#include <flint/fmpz_vec.h>

enum { MOST = 20 };

typedef struct mirror {
    dioph_arith *arith;
    dioph_store *store;
    fmpz_mat_t copy; /* MOST x MOST, zero outside the store's shape */
    mpz_t scalars[4];
    fmpz factors[4];
    uint64_t state;
} mirror;

static void resize(mirror *m)
{
    const size_t count = 2 + random_next(&m->state) % (MOST - 1),
                 length = random_next(&m->state) % (MOST + 1);
    CHECK_OK(dioph_store_resize(m->store, count, length));
    for (size_t i = 0; i < MOST; i++)
        for (size_t j = i < count ? length : 0; j < MOST; j++)
            fmpz_zero(m->copy->rows[i] + j);
}

static void operate(mirror *m, size_t i, size_t k)
{
    fmpz *x = m->copy->rows[i], *y = m->copy->rows[k], *held = _fmpz_vec_init(MOST);
    switch (random_next(&m->state) % 7) {
    case 0:
        CHECK_OK(dioph_store_submul(m->arith, m->store, i, m->store, k, m->scalars[0]));
        _fmpz_vec_scalar_submul_fmpz(x, y, MOST, m->factors);
        break;
    case 1:
        CHECK_OK(dioph_store_combine(m->arith, m->store, i, k, m->scalars[0], m->scalars[1],
                                     m->scalars[2], m->scalars[3]));
        _fmpz_vec_scalar_mul_fmpz(held, x, MOST, m->factors + 2);
        _fmpz_vec_scalar_addmul_fmpz(held, y, MOST, m->factors + 3);
        _fmpz_vec_scalar_mul_fmpz(x, x, MOST, m->factors);
        _fmpz_vec_scalar_addmul_fmpz(x, y, MOST, m->factors + 1);
        _fmpz_vec_set(y, held, MOST);
        break;
    case 2:
        CHECK_OK(dioph_store_scale(m->arith, m->store, i, m->scalars[0]));
        if (mpz_sgn(m->scalars[0]))
            dioph_store_divexact(m->store, i, m->scalars[0]);
        else
            _fmpz_vec_zero(x, MOST);
        CHECK_OK(dioph_store_narrow(m->store, DIOPH_WIDTH_64));
        CHECK(m->store->width == dioph_width_for_bits(dioph_store_bits(m->store)));
        break;
    case 3:
        dioph_store_dot(m->arith, m->scalars[0], m->store, i, m->store, k);
        fmpz_set_mpz(m->factors, m->scalars[0]);
        _fmpz_vec_dot(held, x, y, MOST);
        CHECK(fmpz_equal(held, m->factors));
        break;
    case 4:
        dioph_store_swap(m->store, i, k);
        dioph_store_negate(m->store, i);
        _fmpz_vec_swap(x, y, MOST);
        _fmpz_vec_neg(x, x, MOST);
        break;
    case 5:
        resize(m);
        break;
    default:
        for (size_t j = 0; j < m->store->length; j++) {
            CHECK_OK(dioph_store_set(m->store, i, j, m->scalars[j % 4]));
            fmpz_set(x + j, m->factors + j % 4);
        }
    }
    _fmpz_vec_clear(held, MOST);
}

static void compare(mirror *m)
{
    for (size_t i = 0; i < m->store->count; i++)
        for (size_t j = 0; j < m->store->stride; j++) {
            dioph_view view;
            fmpz_set_mpz(m->factors, dioph_store_view(&view, m->store, i, j));
            CHECK(j < m->store->length ? fmpz_equal(m->factors, m->copy->rows[i] + j)
                                       : fmpz_is_zero(m->factors));
        }
}

static void check_products(dioph_arith *arith, const dioph_matrix *x)
{
    dioph_matrix *transposed = dioph_matrix_new(0, 0), *product = dioph_matrix_new(0, 0);
    CHECK_OK(dioph_matrix_transpose(transposed, x));
    dioph_matrix *expected = matrix_product(x, transposed);
    CHECK_OK(dioph_store_mul(arith, &product->store, &x->store, &transposed->store));
    CHECK(dioph_matrix_equal(product, expected));
    CHECK_OK(dioph_store_mul_transposed(arith, &product->store, &x->store, &x->store));
    CHECK(dioph_matrix_equal(product, expected));
    dioph_matrix_free(transposed);
    dioph_matrix_free(product);
    dioph_matrix_free(expected);
}

void test_store(void)
{
    dioph_context *ctx = dioph_context_new();
    dioph_matrix *matrix = dioph_matrix_new(0, 0);
    mirror m = {.arith = &ctx->arith, .store = &matrix->store};
    fmpz_mat_init(m.copy, MOST, MOST);
    mpz_inits(m.scalars[0], m.scalars[1], m.scalars[2], m.scalars[3], NULL);
    for (uint64_t seed = 0; seed < scaled(260); seed++) {
        m.state = seed;
        CHECK_OK(dioph_store_reset(m.store, 2, 9, DIOPH_WIDTH_64));
        fmpz_mat_zero(m.copy);
        for (size_t step = 0; step < 25; step++) {
            describe("store operations, seed %lu, step %zu", seed, step);
            for (size_t k = 0; k < 4; k++) {
                random_mpz(m.scalars[k], &m.state, 1 + seed % 130 / (1 + seed % 2));
                fmpz_set_mpz(m.factors + k, m.scalars[k]);
            }
            const size_t i = random_next(&m.state) % m.store->count;
            operate(&m, i, (i + 1) % m.store->count);
            compare(&m);
        }
        check_products(m.arith, matrix);
    }
    for (size_t k = 0; k < 4; k++) {
        mpz_clear(m.scalars[k]);
        fmpz_clear(m.factors + k);
    }
    fmpz_mat_clear(m.copy);
    dioph_matrix_free(matrix);
    dioph_context_free(ctx);
}
