/* Reducedness by fraction-free Gram-Schmidt. With d_j the Gram determinant of vectors 0..j, the
 * table holds the integers mu_ij d_j left of its diagonal, and d_i on it. */
#include "solver/lattice/cholesky.h"
#include "solver/lattice/precise.h"

/* Entries 0..end-1 of a row of the table, for vector i of `vectors`. */
static void fill_row(dioph_cholesky *table, size_t row, size_t end, dioph_span basis,
                     dioph_span vectors, size_t i)
{
    mpz_ptr x = dioph_cholesky_row(table, row);
    for (size_t j = 0; j < end; j++) {
        dioph_span_dot(x + j, vectors, i, basis, j);
        for (size_t l = 0; l < j; l++) {
            mpz_mul(table->left, x + j, dioph_cholesky_row(table, l) + l);
            mpz_submul(table->left, x + l, dioph_cholesky_row(table, j) + l);
            if (l > 0)
                mpz_divexact(x + j, table->left, dioph_cholesky_row(table, l - 1) + l - 1);
            else
                mpz_set(x + j, table->left);
        }
    }
}

static bool is_size_reduced(dioph_cholesky *table, size_t row)
{
    for (size_t j = 0; j < row; j++) {
        mpz_mul_ui(table->left, dioph_cholesky_row(table, row) + j, 100);
        mpz_mul_ui(table->right, dioph_cholesky_row(table, j) + j, 51);
        if (mpz_cmpabs(table->left, table->right) > 0)
            return false;
    }
    return true;
}

/* d_i d_i-2 + (mu_i,i-1 d_i-1)^2 >= delta d_i-1^2 */
static bool meets_lovasz(dioph_cholesky *table, size_t i, double delta)
{
    mpz_srcptr row = dioph_cholesky_row(table, i),
               before = dioph_cholesky_row(table, i - 1) + i - 1;
    mpz_set(table->left, row + i);
    if (i > 1)
        mpz_mul(table->left, table->left, dioph_cholesky_row(table, i - 2) + i - 2);
    mpz_addmul(table->left, row + i - 1, row + i - 1);
    mpz_mul_2exp(table->left, table->left, DIOPH_DELTA_BITS);
    mpz_mul(table->right, before, before);
    mpz_mul_ui(table->right, table->right, dioph_scaled_delta(delta));
    return mpz_cmp(table->left, table->right) >= 0;
}

static dioph_status decide(dioph_context *ctx, dioph_cholesky *table, dioph_reducedness *verdict,
                           dioph_span basis, dioph_span targets, double delta)
{
    *verdict = DIOPH_REDUCED;
    for (size_t i = 0; i < basis.count && *verdict != DIOPH_BASIS_DEPENDENT; i++) {
        DIOPH_TRY(dioph_progress(ctx, "checking reducedness", i, basis.count));
        fill_row(table, i, i + 1, basis, basis, i);
        if (mpz_sgn(dioph_cholesky_row(table, i) + i) == 0)
            *verdict = DIOPH_BASIS_DEPENDENT;
        else if (i > 0 && !(is_size_reduced(table, i) && meets_lovasz(table, i, delta)))
            *verdict = DIOPH_BASIS_NOT_REDUCED;
    }
    for (size_t i = 0; i < targets.count && *verdict == DIOPH_REDUCED; i++) {
        DIOPH_TRY(dioph_poll(ctx));
        fill_row(table, basis.count, basis.count, basis, targets, i);
        if (!is_size_reduced(table, basis.count))
            *verdict = DIOPH_TARGET_NOT_REDUCED;
    }
    return DIOPH_OK;
}

dioph_status dioph_exact_check(dioph_context *ctx, dioph_reducedness *verdict, dioph_span basis,
                               dioph_span targets, double delta)
{
    dioph_cholesky table;
    dioph_status status = dioph_cholesky_init(ctx, &table, basis);
    if (status == DIOPH_OK)
        status = decide(ctx, &table, verdict, basis, targets, delta);
    dioph_cholesky_clear(&table);
    return status;
}
