/* Answers checked with FLINT. */
#include "tests/support/oracle.h"

#include <stdio.h>

/* Initialises `out` to the Hermite form of the rows, without its zero rows. */
static void hermite_basis(fmpz_mat_t out, const fmpz_mat_t rows)
{
    fmpz_mat_t form;
    fmpz_mat_init(form, rows->r, rows->c);
    slong rank = 0;
    if (!fmpz_mat_is_zero(rows)) {
        fmpz_mat_hnf(form, rows);
        while (rank < form->r && !fmpz_mat_is_zero_row(form, rank))
            rank++;
    }
    fmpz_mat_init(out, rank, rows->c);
    for (slong i = 0; i < rank; i++)
        for (slong j = 0; j < rows->c; j++)
            fmpz_set(fmpz_mat_entry(out, i, j), fmpz_mat_entry(form, i, j));
    fmpz_mat_clear(form);
}

static bool same_row_lattice(const fmpz_mat_t a, const fmpz_mat_t b)
{
    fmpz_mat_t x, y;
    hermite_basis(x, a);
    hermite_basis(y, b);
    const bool same = fmpz_mat_equal(x, y);
    fmpz_mat_clear(x);
    fmpz_mat_clear(y);
    return same;
}

bool same_lattice(const dioph_matrix *a, const dioph_matrix *b)
{
    fmpz_mat_t x, y;
    to_flint(x, a);
    to_flint(y, b);
    const bool same = same_row_lattice(x, y);
    fmpz_mat_clear(x);
    fmpz_mat_clear(y);
    return same;
}

/* Initialises `out` to the transpose of `matrix`, with `extra` zero rows below. */
static void columns_of(fmpz_mat_t out, const dioph_matrix *matrix, slong extra)
{
    fmpz_mat_t rows;
    to_flint(rows, matrix);
    fmpz_mat_init(out, rows->c + extra, rows->r);
    for (slong i = 0; i < rows->r; i++)
        for (slong j = 0; j < rows->c; j++)
            fmpz_set(fmpz_mat_entry(out, j, i), fmpz_mat_entry(rows, i, j));
    fmpz_mat_clear(rows);
}

/* Whether b, one row, lies in the lattice of A's columns. */
static bool is_solvable(const dioph_matrix *a, const dioph_matrix *b)
{
    fmpz_mat_t plain, extended, rhs;
    columns_of(plain, a, 0);
    columns_of(extended, a, 1);
    to_flint(rhs, b);
    for (slong i = 0; i < rhs->c; i++)
        fmpz_set(fmpz_mat_entry(extended, plain->r, i), fmpz_mat_entry(rhs, 0, i));
    const bool solvable = same_row_lattice(plain, extended);
    fmpz_mat_clear(plain);
    fmpz_mat_clear(extended);
    fmpz_mat_clear(rhs);
    return solvable;
}

/* k independent vectors span every integer point of their span exactly when the columns of their
 * matrix generate Z^k. */
static bool is_saturated(const dioph_matrix *basis)
{
    fmpz_mat_t columns, form;
    columns_of(columns, basis, 0);
    hermite_basis(form, columns);
    const bool saturated = form->r == form->c && fmpz_mat_is_one(form);
    fmpz_mat_clear(columns);
    fmpz_mat_clear(form);
    return saturated;
}

static size_t rank_of(const dioph_matrix *a)
{
    fmpz_mat_t copy;
    to_flint(copy, a);
    const slong rank = fmpz_mat_rank(copy);
    fmpz_mat_clear(copy);
    return (size_t)rank;
}

/* Whether A maps each row of `vectors` to that row of `images`, or to zero if that is NULL. */
static bool maps_to(const dioph_matrix *a, const dioph_matrix *vectors, const dioph_matrix *images)
{
    dioph_matrix *transposed = dioph_matrix_new(0, 0);
    CHECK_OK(dioph_matrix_transpose(transposed, a));
    dioph_matrix *product = matrix_product(vectors, transposed);
    const bool same =
        images ? dioph_matrix_equal(product, images) : dioph_matrix_max_bits(product) == 0;
    dioph_matrix_free(transposed);
    dioph_matrix_free(product);
    return same;
}

const char *answer_fault(const dioph_matrix *particular, const dioph_matrix *kernel, size_t rank,
                         const dioph_matrix *a, const dioph_matrix *b)
{
    const size_t n = dioph_matrix_cols(a);
    if (!kernel)
        return !b || is_solvable(a, b) ? "a solvable system is called unsolvable" : NULL;
    if (rank != rank_of(a))
        return "wrong rank";
    if (dioph_matrix_rows(kernel) != n - rank || dioph_matrix_cols(kernel) != n)
        return "the kernel has the wrong shape";
    if (b && !particular)
        return "no particular solution";
    if (particular && (dioph_matrix_rows(particular) != 1 || dioph_matrix_cols(particular) != n))
        return "the particular solution has the wrong shape";
    if (particular && !maps_to(a, particular, b))
        return "A x differs from b";
    if (!maps_to(a, kernel, NULL))
        return "a basis vector is outside the kernel";
    return is_saturated(kernel) ? NULL : "the basis does not span the whole kernel";
}

const char *solution_fault(const dioph_result *result, const dioph_matrix *a, const dioph_matrix *b)
{
    const dioph_matrix *kernel = dioph_result_part(result, DIOPH_PART_KERNEL);
    if (dioph_result_status(result) != DIOPH_OK)
        return dioph_status_text(dioph_result_status(result));
    if (dioph_result_solvable(result) != (kernel != NULL))
        return "the kernel's presence contradicts the status";
    dioph_matrix *row = NULL;
    if (b && dioph_matrix_rows(b) != 1) {
        row = dioph_matrix_new(0, 0);
        CHECK_OK(dioph_matrix_transpose(row, b));
    }
    const char *fault = answer_fault(dioph_result_part(result, DIOPH_PART_PARTICULAR), kernel,
                                     dioph_result_rank(result), a, row ? row : b);
    dioph_matrix_free(row);
    return fault;
}

void check_solution(const dioph_result *result, const dioph_matrix *a, const dioph_matrix *b)
{
    const char *fault = solution_fault(result, a, b);
    if (!fault)
        return;
    print_matrix("A", a);
    print_matrix("b", b);
    check_failed(__FILE__, __LINE__, "wrong answer:", fault);
}
