#include "solver/tableau/tableau.h"

size_t dioph_growth_bound(size_t entries, size_t order, size_t bits)
{
    /* 256 MB in all, and no number so long that one gcd overruns a time limit by much. */
    const size_t affordable = dioph_min(((size_t)1 << 31) / (entries + 1), (size_t)1 << 22);
    const size_t hadamard = (order + 1) * (bits + dioph_bits_u64(order));
    return dioph_max(affordable, 16 * hadamard);
}

dioph_status dioph_check_growth(dioph_context *ctx, mpz_srcptr x, size_t bound)
{
    if (DIOPH_LIKELY(dioph_mpz_bits(x) <= bound))
        return DIOPH_OK;
    return dioph_fail(ctx, DIOPH_ERR_LIMIT,
                      "this method's numbers grow exponentially and have passed %zu bits; "
                      "method auto keeps them small",
                      bound);
}

static void init_tableau(void *memory)
{
    dioph_tableau *t = memory;
    mpz_inits(t->quotient, t->scalars[0], t->scalars[1], t->scalars[2], t->scalars[3], NULL);
}

static void release_tableau(void *memory)
{
    dioph_tableau *t = memory;
    mpz_clears(t->quotient, t->scalars[0], t->scalars[1], t->scalars[2], t->scalars[3], NULL);
    dioph_store_free(&t->columns);
    dioph_store_free(&t->spare);
}

static const dioph_workspace_type tableau_type = {sizeof(dioph_tableau), init_tableau,
                                                  release_tableau};

static dioph_status open_blank(dioph_context *ctx, dioph_tableau **out, size_t count, size_t length,
                               const dioph_store *input, size_t more_bits)
{
    dioph_tableau *t = *out = dioph_workspace(ctx, &tableau_type);
    if (!t)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_store_start(&ctx->arith, &t->columns, count, length));
    t->ctx = ctx;
    t->sign = 1;
    t->bound = dioph_growth_bound(count * length, dioph_min(input->count, input->length),
                                  dioph_store_bits(input) + more_bits);
    return DIOPH_OK;
}

dioph_status dioph_tableau_open(dioph_context *ctx, dioph_tableau **out, size_t count,
                                size_t length, const dioph_store *corner)
{
    DIOPH_TRY(open_blank(ctx, out, count, length, corner, 0));
    dioph_store *columns = &(*out)->columns;
    for (size_t j = 0; j < corner->count; j++)
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, columns, j, 0, corner, j, 0, corner->length));
    dioph_note_width(&ctx->arith, columns->width);
    return DIOPH_OK;
}

dioph_status dioph_tableau_open_system(dioph_context *ctx, dioph_tableau **out,
                                       const dioph_store *a, const dioph_store *b)
{
    const size_t m = a->count, n = a->length;
    DIOPH_TRY(open_blank(ctx, out, n + 1, m + n, a, dioph_store_bits(b)));
    dioph_store *columns = &(*out)->columns;
    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < n; j++)
            DIOPH_TRY(dioph_copy_entries(&ctx->arith, columns, j, i, a, i, j, 1));
    DIOPH_TRY(dioph_copy_entries(&ctx->arith, columns, n, 0, b, 0, 0, m));
    dioph_store_negate(columns, n);
    dioph_tableau_put_identity(*out, 0, m, n);
    dioph_note_width(&ctx->arith, columns->width);
    return DIOPH_OK;
}

void dioph_tableau_put_identity(dioph_tableau *t, size_t column, size_t row, size_t count)
{
    dioph_view view;
    for (size_t k = 0; k < count; k++)
        dioph_store_put(&t->columns, column + k, row + k, dioph_view_i128(&view, 1));
}

dioph_status dioph_tableau_take(const dioph_tableau *t, dioph_store *out, size_t column,
                                size_t count, size_t row, size_t length)
{
    DIOPH_TRY(dioph_store_start(&t->ctx->arith, out, count, length));
    for (size_t k = 0; k < count; k++)
        DIOPH_TRY(dioph_store_copy_entries(out, k, 0, &t->columns, column + k, row, length));
    return DIOPH_OK;
}

dioph_status dioph_tableau_row(const dioph_tableau *t, dioph_store *out, size_t row)
{
    DIOPH_TRY(dioph_store_start(&t->ctx->arith, out, 1, t->columns.count));
    dioph_view view;
    for (size_t j = 0; j < t->columns.count; j++)
        DIOPH_TRY(dioph_store_set(out, 0, j, dioph_store_view(&view, &t->columns, j, row)));
    return DIOPH_OK;
}

dioph_status dioph_tableau_answer(const dioph_tableau *t, dioph_solution *out, size_t column,
                                  size_t count, size_t n)
{
    const size_t row = t->columns.length - n;
    out->solvable = true;
    out->rank = n - count;
    DIOPH_TRY(dioph_tableau_take(t, &out->particular, t->columns.count - 1, 1, row, n));
    return dioph_tableau_take(t, &out->kernel, column, count, row, n);
}

void dioph_tableau_swap(dioph_tableau *t, size_t i, size_t k)
{
    if (i == k)
        return;
    dioph_store_swap(&t->columns, i, k);
    t->sign = -t->sign;
}

void dioph_tableau_negate(dioph_tableau *t, size_t i)
{
    dioph_store_negate(&t->columns, i);
    t->sign = -t->sign;
}

dioph_status dioph_tableau_subtract(dioph_tableau *t, size_t target, size_t source, mpz_srcptr q)
{
    if (mpz_sgn(q) == 0)
        return DIOPH_OK;
    DIOPH_TRY(dioph_poll(t->ctx));
    DIOPH_TRY(dioph_check_growth(t->ctx, q, t->bound));
    return dioph_store_submul(&t->ctx->arith, &t->columns, target, &t->columns, source, q);
}

dioph_status dioph_tableau_reduce(dioph_tableau *t, size_t target, size_t source, size_t row,
                                  dioph_rounding rounding)
{
    if (dioph_store_sign(&t->columns, target, row) == 0)
        return DIOPH_OK;
    dioph_view x, y;
    dioph_divide_rounded(t->quotient, dioph_store_view(&x, &t->columns, target, row),
                         dioph_store_view(&y, &t->columns, source, row), rounding);
    return dioph_tableau_subtract(t, target, source, t->quotient);
}

bool dioph_tableau_divides(const dioph_tableau *t, size_t divisor, size_t multiple, size_t row)
{
    dioph_view x, y;
    return mpz_divisible_p(dioph_store_view(&x, &t->columns, multiple, row),
                           dioph_store_view(&y, &t->columns, divisor, row));
}

size_t dioph_tableau_least(const dioph_tableau *t, size_t first, size_t end, size_t row)
{
    size_t least = end;
    dioph_view x, y;
    for (size_t j = first; j < end; j++)
        if (dioph_store_sign(&t->columns, j, row) != 0 &&
            (least == end || mpz_cmpabs(dioph_store_view(&x, &t->columns, j, row),
                                        dioph_store_view(&y, &t->columns, least, row)) < 0))
            least = j;
    return least;
}
