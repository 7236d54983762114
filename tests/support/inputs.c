/* Conversions and random inputs. */
#include "tests/support/oracle.h"

#include <stdio.h>

void to_flint(fmpz_mat_t out, const dioph_matrix *matrix)
{
    const slong rows = (slong)dioph_matrix_rows(matrix), cols = (slong)dioph_matrix_cols(matrix);
    mpz_t value;
    mpz_init(value);
    fmpz_mat_init(out, rows, cols);
    for (slong i = 0; i < rows; i++)
        for (slong j = 0; j < cols; j++) {
            CHECK_OK(dioph_matrix_get_mpz(value, matrix, i, j));
            fmpz_set_mpz(fmpz_mat_entry(out, i, j), value);
        }
    mpz_clear(value);
}

dioph_matrix *from_flint(const fmpz_mat_t matrix)
{
    dioph_matrix *out = dioph_matrix_new(matrix->r, matrix->c);
    CHECK(out);
    mpz_t value;
    mpz_init(value);
    for (slong i = 0; i < matrix->r; i++)
        for (slong j = 0; j < matrix->c; j++) {
            fmpz_get_mpz(value, fmpz_mat_entry(matrix, i, j));
            CHECK_OK(dioph_matrix_set_mpz(out, i, j, value));
        }
    mpz_clear(value);
    return out;
}

dioph_matrix *matrix_of(size_t rows, size_t cols, const int64_t *entries)
{
    dioph_matrix *matrix = dioph_matrix_new(0, 0);
    CHECK_OK(dioph_matrix_import_i64(matrix, rows, cols, entries));
    return matrix;
}

dioph_matrix *matrix_product(const dioph_matrix *a, const dioph_matrix *b)
{
    CHECK(dioph_matrix_cols(a) == dioph_matrix_rows(b));
    fmpz_mat_t x, y, product;
    to_flint(x, a);
    to_flint(y, b);
    fmpz_mat_init(product, x->r, y->c);
    fmpz_mat_mul(product, x, y);
    dioph_matrix *out = from_flint(product);
    fmpz_mat_clear(x);
    fmpz_mat_clear(y);
    fmpz_mat_clear(product);
    return out;
}

void print_matrix(const char *name, const dioph_matrix *matrix)
{
    fmpz_mat_t copy;
    to_flint(copy, matrix);
    printf("%s (%ld x %ld): ", name, copy->r, copy->c);
    if (copy->r * copy->c <= 400)
        fmpz_mat_print_pretty(copy);
    puts("");
    fmpz_mat_clear(copy);
}

dioph_matrix *random_matrix(uint64_t *state, size_t m, size_t n, size_t bits)
{
    dioph_matrix *matrix = dioph_matrix_new(m, n);
    mpz_t value;
    mpz_init(value);
    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < n; j++) {
            random_mpz(value, state, bits);
            CHECK_OK(dioph_matrix_set_mpz(matrix, i, j, value));
        }
    mpz_clear(value);
    return matrix;
}

static dioph_matrix *candidate_of_rank(uint64_t *state, size_t m, size_t n, size_t rank,
                                       size_t bits)
{
    if (rank == m || rank == n)
        return random_matrix(state, m, n, bits);
    dioph_matrix *left = random_matrix(state, m, rank, bits < 4 ? 1 : 2);
    dioph_matrix *right = random_matrix(state, rank, n, bits < 4 ? bits : bits - 2);
    dioph_matrix *product = matrix_product(left, right);
    dioph_matrix_free(left);
    dioph_matrix_free(right);
    return product;
}

dioph_matrix *random_matrix_of_rank(uint64_t *state, size_t m, size_t n, size_t rank, size_t bits)
{
    CHECK(rank <= m && rank <= n && bits > 0);
    for (;;) {
        dioph_matrix *matrix = candidate_of_rank(state, m, n, rank, bits);
        fmpz_mat_t copy;
        to_flint(copy, matrix);
        const bool found = (size_t)fmpz_mat_rank(copy) == rank;
        fmpz_mat_clear(copy);
        if (found)
            return matrix;
        dioph_matrix_free(matrix);
    }
}

dioph_matrix *planted_rhs(uint64_t *state, const dioph_matrix *a, size_t bits)
{
    dioph_matrix *x = random_matrix(state, dioph_matrix_cols(a), 1, bits),
                 *b = matrix_product(a, x);
    CHECK_OK(dioph_matrix_transpose(b, b));
    dioph_matrix_free(x);
    return b;
}

/* Multiplies one row and one column by small factors, which may be zero. */
static void scale_at_random(dioph_matrix *a, uint64_t *state)
{
    const size_t m = dioph_matrix_rows(a), n = dioph_matrix_cols(a);
    const size_t row = random_next(state) % m, col = random_next(state) % n;
    const unsigned long row_factor = random_next(state) % 7, col_factor = random_next(state) % 5;
    mpz_t value;
    mpz_init(value);
    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < n; j++) {
            CHECK_OK(dioph_matrix_get_mpz(value, a, i, j));
            mpz_mul_ui(value, value, (i == row ? row_factor : 1) * (j == col ? col_factor : 1));
            CHECK_OK(dioph_matrix_set_mpz(a, i, j, value));
        }
    mpz_clear(value);
}

void random_system(dioph_matrix **a, dioph_matrix **b, uint64_t *state, size_t max_m, size_t max_n,
                   size_t bits)
{
    const size_t m = random_next(state) % (max_m + 1), n = random_next(state) % (max_n + 1);
    const size_t full = m < n ? m : n;
    const size_t rank = random_next(state) % 2 ? full : random_next(state) % (full + 1);
    *a = random_matrix_of_rank(state, m, n, rank, bits);
    while (full > 0 && random_next(state) % 3 == 0)
        scale_at_random(*a, state);
    *b = random_next(state) % 3 ? planted_rhs(state, *a, 4) : random_matrix(state, 1, m, bits);
}
