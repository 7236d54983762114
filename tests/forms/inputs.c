#include "tests/forms/suite.h"

#include <stdlib.h>

dioph_matrix *copy_of(const dioph_matrix *matrix)
{
    dioph_matrix *out = dioph_matrix_new(0, 0);
    CHECK_OK(dioph_matrix_copy(out, matrix));
    return out;
}

dioph_matrix *transpose_of(const dioph_matrix *matrix)
{
    dioph_matrix *out = dioph_matrix_new(0, 0);
    CHECK_OK(dioph_matrix_transpose(out, matrix));
    return out;
}

dioph_matrix *sparse_copy(const dioph_matrix *matrix)
{
    const size_t m = dioph_matrix_rows(matrix), n = dioph_matrix_cols(matrix);
    size_t *rows = calloc(m * n + 1, sizeof *rows), *cols = calloc(m * n + 1, sizeof *cols);
    dioph_matrix *values = dioph_matrix_new(1, m * n), *out = dioph_matrix_new(0, 0);
    mpz_t value;
    mpz_init(value);
    for (size_t k = 0; k < m * n; k++) {
        rows[k] = k / n;
        cols[k] = k % n;
        CHECK_OK(dioph_matrix_get_mpz(value, matrix, rows[k], cols[k]));
        CHECK_OK(dioph_matrix_set_mpz(values, 0, k, value));
    }
    CHECK_OK(dioph_matrix_import_sparse(out, m, n, m * n, rows, cols, values));
    mpz_clear(value);
    dioph_matrix_free(values);
    free(rows);
    free(cols);
    return out;
}

dioph_matrix *first_rows(const dioph_matrix *matrix, size_t count)
{
    fmpz_mat_t whole, part;
    to_flint(whole, matrix);
    fmpz_mat_window_init(part, whole, 0, 0, (slong)count, whole->c);
    dioph_matrix *out = from_flint(part);
    fmpz_mat_window_clear(part);
    fmpz_mat_clear(whole);
    return out;
}

void change_entry(dioph_matrix *matrix, size_t row, size_t col, long factor, long addend)
{
    mpz_t value, sum;
    mpz_init(value);
    mpz_init_set_si(sum, addend);
    CHECK_OK(dioph_matrix_get_mpz(value, matrix, row, col));
    mpz_mul_si(value, value, factor);
    mpz_add(sum, sum, value);
    CHECK_OK(dioph_matrix_set_mpz(matrix, row, col, sum));
    mpz_clears(value, sum, NULL);
}

void change_row(dioph_matrix *matrix, size_t row, long factor, size_t other, long multiple)
{
    mpz_t x, y;
    mpz_inits(x, y, NULL);
    for (size_t j = 0; j < dioph_matrix_cols(matrix); j++) {
        CHECK_OK(dioph_matrix_get_mpz(x, matrix, row, j));
        CHECK_OK(dioph_matrix_get_mpz(y, matrix, other, j));
        mpz_mul_si(x, x, factor);
        mpz_mul_si(y, y, multiple);
        mpz_add(x, x, y);
        CHECK_OK(dioph_matrix_set_mpz(matrix, row, j, x));
    }
    mpz_clears(x, y, NULL);
}

dioph_matrix *random_unimodular(uint64_t *state, size_t n, size_t steps)
{
    dioph_matrix *u = dioph_matrix_new(n, n);
    for (size_t i = 0; i < n; i++)
        CHECK_OK(dioph_matrix_set_i64(u, i, i, 1));
    for (size_t k = 0; k < steps && n > 1; k++) {
        const size_t row = random_next(state) % n;
        change_row(u, row, 1, (row + 1 + random_next(state) % (n - 1)) % n,
                   random_between(state, -2, 2));
    }
    return u;
}

bool is_unimodular(const dioph_matrix *matrix)
{
    fmpz_mat_t copy;
    fmpz_t det;
    to_flint(copy, matrix);
    CHECK(copy->r == copy->c);
    fmpz_init(det);
    fmpz_mat_det(det, copy);
    const bool unit = fmpz_is_pm1(det);
    fmpz_clear(det);
    fmpz_mat_clear(copy);
    return unit;
}

dioph_matrix *reference_hnf(const dioph_matrix *a, size_t *rank)
{
    fmpz_mat_t copy, form;
    to_flint(copy, a);
    fmpz_mat_init(form, copy->r, copy->c);
    *rank = (size_t)fmpz_mat_rank(copy);
    if (*rank > 0)
        fmpz_mat_hnf(form, copy);
    dioph_matrix *out = from_flint(form);
    fmpz_mat_clear(copy);
    fmpz_mat_clear(form);
    return out;
}

/* Invariant factors share small primes, one past the word modulus, and the engine's first. */
static dioph_matrix *with_many_factors(uint64_t *state, size_t m, size_t n)
{
    static const int64_t values[] = {0, 1, 1, 2, 2, 4, 6, 9, 12, 35, 4194301, 16777199, 3000000019};
    const size_t choices = 5 + random_next(state) % 9, first = random_next(state) % 2;
    dioph_matrix *d = dioph_matrix_new(m, n);
    for (size_t i = 0; i < m && i < n; i++)
        CHECK_OK(
            dioph_matrix_set_i64(d, i, i, values[first + random_next(state) % (choices - first)]));
    dioph_matrix *u = random_unimodular(state, m, 3 * m), *v = random_unimodular(state, n, 3 * n);
    dioph_matrix *ud = matrix_product(u, d), *out = matrix_product(ud, v);
    dioph_matrix_free(d);
    dioph_matrix_free(u);
    dioph_matrix_free(v);
    dioph_matrix_free(ud);
    return out;
}

static dioph_matrix *mostly_zero(uint64_t *state, size_t m, size_t n, bool huge)
{
    dioph_matrix *a = dioph_matrix_new(m, n);
    const int64_t range = random_between(state, 1, 3);
    for (size_t k = 0; k < m * n / 5; k++) {
        const size_t i = random_next(state) % m, j = random_next(state) % n;
        CHECK_OK(dioph_matrix_set_i64(a, i, j, random_between(state, -range, range)));
        for (int times = 0; huge && random_next(state) % (times ? 2 : 16) == 0; times++)
            change_entry(a, i, j, INT64_MAX, 1);
    }
    return a;
}

dioph_matrix *varied_matrix(uint64_t *state, size_t round, size_t size)
{
    static const size_t limits[] = {31, 32, 62, 63, 64, 126, 127, 128, 200};
    const size_t m = random_next(state) % (size + 1);
    const size_t n = random_next(state) % 3 ? random_next(state) % (size + 1) : m;
    const size_t full = m < n ? m : n;
    const size_t rank = random_next(state) % 2 ? full : random_next(state) % (full + 1);
    switch (round % 7) {
    case 0:
        return with_many_factors(state, m, n);
    case 1:
    case 2:
        return mostly_zero(state, m, n, round % 7 == 2);
    case 3: {
        dioph_matrix *dense = mostly_zero(state, m, n, false), *sparse = sparse_copy(dense);
        dioph_matrix_free(dense);
        return sparse;
    }
    case 4:
        return random_matrix_of_rank(state, m / 2, n / 2, rank / 2, limits[random_next(state) % 9]);
    default:
        return random_matrix_of_rank(state, m, n, rank, 1 + random_next(state) % 9);
    }
}
