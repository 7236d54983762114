/* Algorithm S. The tableau is the matrix bordered by its two transforms, so that subroutine-column
 * is subroutine-row on the transposed tableau. */
#include "solver/bradley/bradley.h"
#include "solver/bradley/subroutine.h"

typedef struct bordered {
    dioph_tableau *t;
    size_t count, length; /* of the matrix within the tableau, as that lies now */
    bool transposed;
} bordered;

static dioph_status transpose(bordered *d)
{
    DIOPH_TRY(dioph_store_transpose(&d->t->spare, &d->t->columns));
    dioph_store_exchange(&d->t->spare, &d->t->columns);
    *d = (bordered){d->t, d->length, d->count, !d->transposed};
    return DIOPH_OK;
}

/* Brings a row that is not zero to place i, if one is left. */
static bool find_row(bordered *d, size_t i)
{
    for (size_t row = i; row < d->length; row++)
        if (dioph_tableau_least(d->t, i, d->count, row) < d->count) {
            dioph_store_swap_entries(&d->t->columns, i, row);
            return true;
        }
    return false;
}

static bool pivot_divides_column(const bordered *d, size_t i)
{
    dioph_view x, y;
    for (size_t row = i + 1; row < d->length; row++)
        if (!mpz_divisible_p(dioph_store_view(&x, &d->t->columns, i, row),
                             dioph_store_view(&y, &d->t->columns, i, i)))
            return false;
    return true;
}

/* Steps 2 to 8: leaves entry (i, i) alone in its row and column. */
static dioph_status isolate_pivot(bordered *d, size_t i)
{
    for (;;) {
        bool found;
        DIOPH_TRY(dioph_bradley_gather(d->t, &found, i, d->count, i));
        if (pivot_divides_column(d, i))
            break;
        DIOPH_TRY(transpose(d));
    }
    DIOPH_TRY(dioph_bradley_clear(d->t, i, d->count, i));
    DIOPH_TRY(transpose(d));
    return dioph_bradley_clear(d->t, i, d->count, i);
}

/* Steps 12 and 13. `right` holds the columns of its transform. */
static dioph_status order_pair(dioph_context *ctx, dioph_store *factors, dioph_store *left,
                               dioph_store *right, size_t i, size_t k)
{
    dioph_view a, b;
    if (mpz_divisible_p(dioph_store_view(&b, factors, 0, k), dioph_store_view(&a, factors, 0, i)))
        return DIOPH_OK;
    DIOPH_TRY(dioph_poll(ctx));
    return dioph_merge_factors(&ctx->arith, factors, left, right, i, k);
}

/* Part I. Leaves the diagonal in `factors`, and the columns of the right transform in `right`. */
static dioph_status diagonalize(bordered *d, dioph_store *factors, dioph_store *left,
                                dioph_store *right)
{
    dioph_tableau *t = d->t;
    size_t rank = 0;
    for (; find_row(d, rank); rank++) {
        DIOPH_TRY(dioph_progress(t->ctx, "diagonal form", rank, dioph_min(d->count, d->length)));
        DIOPH_TRY(isolate_pivot(d, rank));
    }
    DIOPH_TRY(dioph_store_start(&t->ctx->arith, factors, 1, rank));
    for (size_t i = 0; i < rank; i++)
        DIOPH_TRY(dioph_store_copy_entries(factors, 0, i, &t->columns, i, i, 1));
    for (int side = 0; side < 2; side++) {
        dioph_store *transform = d->transposed ? right : left;
        if (transform)
            DIOPH_TRY(dioph_tableau_take(t, transform, 0, d->count, d->length, d->count));
        if (side == 0)
            DIOPH_TRY(transpose(d));
    }
    return DIOPH_OK;
}

dioph_status dioph_bradley_smith(dioph_context *ctx, dioph_store *factors, dioph_store *left,
                                 dioph_store *right, const dioph_store *a)
{
    const size_t m = a->count, n = a->length, left_order = left ? m : 0,
                 right_order = right ? n : 0;
    dioph_tableau *t;
    DIOPH_TRY(dioph_tableau_open(ctx, &t, m + right_order, n + left_order, a));
    dioph_tableau_put_identity(t, 0, n, left_order);
    dioph_tableau_put_identity(t, m, 0, right_order);
    DIOPH_TRY(diagonalize(&(bordered){t, m, n, false}, factors, left, right));
    for (size_t i = 0; i < factors->length; i++)
        for (size_t k = i + 1; k < factors->length; k++)
            DIOPH_TRY(order_pair(ctx, factors, left, right, i, k));
    return DIOPH_OK;
}
