/* MGRA as printed, on FLINT's integers: no tape, no queue and no bound. Row j of `c` is column j of
 * the paper's C, with its top entry last; row `live` is B. */
#include "tests/core/mgra.h"

#include <flint/fmpz_vec.h>

static fmpz *top_of(fmpz_mat_t c, slong j)
{
    return fmpz_mat_entry(c, j, c->c - 1);
}

/* The column that sorts first, leaving `skipped` out; -1 if there is none. */
static slong largest(fmpz_mat_t c, slong live, slong skipped)
{
    slong best = -1;
    for (slong j = 0; j < live; j++)
        if (j != skipped && (best < 0 || fmpz_cmp(top_of(c, j), top_of(c, best)) >= 0))
            best = j;
    return best;
}

static void reduce(fmpz_mat_t c, slong target, slong source)
{
    fmpz_t q;
    fmpz_init(q);
    fmpz_fdiv_q(q, top_of(c, target), top_of(c, source));
    _fmpz_vec_scalar_submul_fmpz(c->rows[target], c->rows[source], c->c, q);
    fmpz_clear(q);
}

/* Returns the number of columns left. */
static slong rosser(fmpz_mat_t c, slong live)
{
    for (slong j = 0; j < live; j++)
        if (fmpz_sgn(top_of(c, j)) < 0)
            _fmpz_vec_neg(c->rows[j], c->rows[j], c->c);
    slong first = largest(c, live, -1);
    if (first < 0 || fmpz_is_zero(top_of(c, first)))
        return live;
    for (;; first = largest(c, live, -1)) {
        const slong second = largest(c, live, first);
        reduce(c, live, first);
        if (second < 0 || fmpz_is_zero(top_of(c, second)))
            break;
        reduce(c, first, second);
    }
    _fmpz_vec_swap(c->rows[first], c->rows[live - 1], c->c);
    _fmpz_vec_swap(c->rows[live - 1], c->rows[live], c->c);
    return live - 1;
}

static void check_rows(const dioph_matrix *got, fmpz_mat_t c, slong first, slong count)
{
    fmpz_mat_t copy;
    to_flint(copy, got);
    CHECK(copy->r == count && copy->c == c->c - 1);
    for (slong i = 0; i < count && copy->c > 0; i++)
        CHECK(_fmpz_vec_equal(copy->rows[i], c->rows[first + i], copy->c));
    fmpz_mat_clear(copy);
}

void check_against_paper(const dioph_result *result, const dioph_matrix *a, const dioph_matrix *b)
{
    fmpz_mat_t rows, rhs, c;
    to_flint(rows, a);
    to_flint(rhs, b);
    const slong n = rows->c;
    slong live = n;
    bool solvable = true;
    fmpz_mat_init(c, n + 1, n + 1);
    for (slong j = 0; j < n; j++)
        fmpz_one(fmpz_mat_entry(c, j, j));
    for (slong i = 0; i < rows->r && solvable; i++) {
        for (slong j = 0; j <= live && n > 0; j++)
            _fmpz_vec_dot(top_of(c, j), c->rows[j], rows->rows[i], n);
        fmpz_sub(top_of(c, live), top_of(c, live), fmpz_mat_entry(rhs, 0, i));
        live = rosser(c, live);
        solvable = fmpz_is_zero(top_of(c, live));
    }
    CHECK(dioph_result_solvable(result) == solvable);
    if (solvable) {
        check_rows(dioph_result_part(result, DIOPH_PART_KERNEL), c, 0, live);
        check_rows(dioph_result_part(result, DIOPH_PART_PARTICULAR), c, live, 1);
    }
    fmpz_mat_clear(rows);
    fmpz_mat_clear(rhs);
    fmpz_mat_clear(c);
}
