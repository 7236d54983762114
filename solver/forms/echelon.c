#include "solver/forms/echelon.h"

/* The pivot column of each row, in `memory`; NULL when memory is short. */
static size_t *find_pivots(dioph_buffer *memory, const dioph_store *basis)
{
    size_t *pivots = dioph_buffer_reserve(memory, basis->count, sizeof *pivots);
    for (size_t i = 0; pivots && i < basis->count; i++)
        pivots[i] = dioph_leading(basis, i, i ? pivots[i - 1] + 1 : 0);
    return pivots;
}

void dioph_pivot_product(mpz_ptr product, const dioph_store *basis)
{
    mpz_set_ui(product, 1);
    for (size_t i = 0, j = 0; i < basis->count; i++, j++) {
        dioph_view view;
        j = dioph_leading(basis, i, j);
        mpz_mul(product, product, dioph_store_view(&view, basis, i, j));
    }
}

dioph_status dioph_reduce_above(dioph_context *ctx, dioph_store *basis, dioph_store *transform,
                                bool negative)
{
    DIOPH_SCOPED_BUFFER(memory);
    DIOPH_SCOPED_MPZ(q);
    const size_t *pivots = find_pivots(&memory, basis);
    if (!pivots)
        return DIOPH_ERR_MEMORY;
    /* From the last row up: a reduced row is zero above every unit pivot, and small elsewhere. */
    for (size_t i = basis->count; i-- > 0;) {
        DIOPH_TRY(dioph_poll(ctx));
        for (size_t k = i + 1; k < basis->count; k++) {
            const size_t j = pivots[k];
            if (dioph_store_sign(basis, i, j) == 0)
                continue;
            dioph_view entry, pivot;
            (negative ? mpz_cdiv_q : mpz_fdiv_q)(q, dioph_store_view(&entry, basis, i, j),
                                                 dioph_store_view(&pivot, basis, k, j));
            DIOPH_TRY(dioph_store_submul_range(&ctx->arith, basis, i, basis, k, q,
                                               j - j % DIOPH_LANES, basis->length));
            if (transform)
                DIOPH_TRY(dioph_store_submul(&ctx->arith, transform, i, transform, k, q));
        }
    }
    return DIOPH_OK;
}

/* The nonzero columns of each row of a basis; in a Hermite form they are usually few. */
typedef struct pattern {
    dioph_buffer starts, columns;
} pattern;

static void pattern_free(pattern *nonzeros)
{
    dioph_buffer_free(&nonzeros->starts);
    dioph_buffer_free(&nonzeros->columns);
}

static dioph_status find_pattern(pattern *nonzeros, const dioph_store *basis)
{
    size_t *starts = dioph_buffer_reserve(&nonzeros->starts, basis->count + 1, sizeof *starts);
    if (!starts)
        return DIOPH_ERR_MEMORY;
    size_t used = starts[0] = 0;
    for (size_t i = 0; i < basis->count; i++) {
        size_t *columns =
            dioph_buffer_grow(&nonzeros->columns, used + basis->length, sizeof *columns);
        if (!columns)
            return DIOPH_ERR_MEMORY;
        for (size_t j = i; j < basis->length; j++)
            if (dioph_store_sign(basis, i, j))
                columns[used++] = j;
        starts[i + 1] = used;
    }
    return DIOPH_OK;
}

static dioph_status divide_row(dioph_arith *arith, dioph_store *quotients, size_t i, mpz_ptr row,
                               const dioph_store *basis, const pattern *nonzeros)
{
    const size_t *starts = nonzeros->starts.data, *columns = nonzeros->columns.data;
    DIOPH_SCOPED_MPZ(q);
    for (size_t k = 0; k < basis->count; k++) {
        const size_t pivot = columns[starts[k]];
        if (mpz_sgn(row + pivot) == 0)
            continue;
        dioph_view view;
        mpz_fdiv_qr(q, row + pivot, row + pivot, dioph_store_view(&view, basis, k, pivot));
        for (size_t at = starts[k] + 1; at < starts[k + 1]; at++)
            mpz_submul(row + columns[at], dioph_store_view(&view, basis, k, columns[at]), q);
        if (quotients)
            DIOPH_TRY(dioph_store_assign(arith, quotients, i, k, q));
    }
    return DIOPH_OK;
}

dioph_status dioph_divide(dioph_context *ctx, dioph_store *quotients, dioph_store *rows,
                          const dioph_store *basis)
{
    DIOPH_SCOPED(pattern_free) pattern nonzeros = {0};
    DIOPH_SCOPED_STORE(work);
    DIOPH_TRY(find_pattern(&nonzeros, basis));
    DIOPH_TRY(dioph_store_reset(&work, 1, rows->length, DIOPH_WIDTH_GMP));
    if (quotients)
        DIOPH_TRY(dioph_store_start(&ctx->arith, quotients, rows->count, basis->count));
    for (size_t i = 0; i < rows->count; i++) {
        DIOPH_TRY(dioph_poll(ctx));
        DIOPH_TRY(dioph_store_copy_entries(&work, 0, 0, rows, i, 0, rows->length));
        DIOPH_TRY(
            divide_row(&ctx->arith, quotients, i, dioph_store_mpz(&work, 0), basis, &nonzeros));
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, rows, i, 0, &work, 0, 0, rows->length));
    }
    return DIOPH_OK;
}
