/* The working matrix of the elimination methods, and its elementary column operations. A column is
 * a vector of the store, so entry (row, column) is dioph_store_view(columns, column, row). */
#ifndef DIOPH_SOLVER_TABLEAU_TABLEAU_H
#define DIOPH_SOLVER_TABLEAU_TABLEAU_H

#include "fallback/divide.h"
#include "solver/core/engine.h"
#include "solver/core/rows.h"

typedef struct dioph_tableau {
    dioph_context *ctx;
    dioph_store columns;
    size_t bound;   /* the bits of a multiplier at which the method gives up */
    int sign;       /* the determinant of the operations so far */
    mpz_t quotient; /* overwritten by every operation */
    /* For the method's own use. */
    dioph_store spare;
    mpz_t scalars[4];
} dioph_tableau;

/* Methods whose numbers grow exponentially stop with an error instead of exhausting memory inside
 * GMP. The bound is on the bits of one of `entries` numbers, and is far above what the answer to a
 * problem of this order, with `bits` in its input, needs. */
size_t dioph_growth_bound(size_t entries, size_t order, size_t bits);
DIOPH_MUST_CHECK dioph_status dioph_check_growth(dioph_context *ctx, mpz_srcptr x, size_t bound);

/* The context's one tableau, as `count` zero columns of `length` rows with the vectors of `corner`
 * at the top of the first ones. Opening it again ends the earlier use. */
DIOPH_MUST_CHECK dioph_status dioph_tableau_open(dioph_context *ctx, dioph_tableau **out,
                                                 size_t count, size_t length,
                                                 const dioph_store *corner);

/* The same for the m + n rows and n + 1 columns [A -b; I 0]. */
DIOPH_MUST_CHECK dioph_status dioph_tableau_open_system(dioph_context *ctx, dioph_tableau **out,
                                                        const dioph_store *a, const dioph_store *b);

/* Writes `count` ones down the diagonal that starts at this column and row. */
void dioph_tableau_put_identity(dioph_tableau *t, size_t column, size_t row, size_t count);

/* `out` becomes `count` columns from `column` on, with their `length` rows from `row` on. */
DIOPH_MUST_CHECK dioph_status dioph_tableau_take(const dioph_tableau *t, dioph_store *out,
                                                 size_t column, size_t count, size_t row,
                                                 size_t length);

/* `out` becomes one vector, a row of the tableau. */
DIOPH_MUST_CHECK dioph_status dioph_tableau_row(const dioph_tableau *t, dioph_store *out,
                                                size_t row);

/* Reads the solution from the last n rows: the kernel is `count` columns from `column` on, and the
 * particular solution is the last column. */
DIOPH_MUST_CHECK dioph_status dioph_tableau_answer(const dioph_tableau *t, dioph_solution *out,
                                                   size_t column, size_t count, size_t n);

void dioph_tableau_swap(dioph_tableau *t, size_t i, size_t k);
void dioph_tableau_negate(dioph_tableau *t, size_t i);

/* Column `target` loses q times column `source`. Polls, and keeps to the bound. */
DIOPH_MUST_CHECK dioph_status dioph_tableau_subtract(dioph_tableau *t, size_t target, size_t source,
                                                     mpz_srcptr q);

/* The same with q the quotient of their entries in `row`; that of `source` is not zero. */
DIOPH_MUST_CHECK dioph_status dioph_tableau_reduce(dioph_tableau *t, size_t target, size_t source,
                                                   size_t row, dioph_rounding rounding);

/* Whether, in `row`, the entry of column `divisor` divides that of column `multiple`. */
bool dioph_tableau_divides(const dioph_tableau *t, size_t divisor, size_t multiple, size_t row);

/* The first of the columns first..end-1 with the least nonzero magnitude in `row`, or `end`. */
size_t dioph_tableau_least(const dioph_tableau *t, size_t first, size_t end, size_t row);

#endif
