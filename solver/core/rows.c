#include "solver/core/rows.h"

dioph_status dioph_copy_entries(const dioph_arith *arith, dioph_store *out, size_t to,
                                size_t to_offset, const dioph_store *store, size_t from,
                                size_t from_offset, size_t n)
{
    if (out->width == DIOPH_WIDTH_64 && store->width != DIOPH_WIDTH_64 &&
        dioph_store_range_bits(store, from, from_offset, n) >= 64)
        DIOPH_TRY(dioph_check_memory(arith, out->count, out->length, sizeof(dioph_i128)));
    return dioph_store_copy_entries(out, to, to_offset, store, from, from_offset, n);
}

dioph_status dioph_select(dioph_arith *arith, dioph_store *out, const dioph_store *a,
                          dioph_indices rows, dioph_indices cols)
{
    DIOPH_TRY(dioph_store_start(arith, out, rows.count, cols.count));
    for (size_t i = 0; i < rows.count; i++)
        for (size_t j = 0; j < cols.count; j++) {
            const size_t row = dioph_index(rows, i), col = dioph_index(cols, j);
            if (a->width == DIOPH_WIDTH_64 && out->width == DIOPH_WIDTH_64)
                dioph_store_i64(out, i)[j] = dioph_store_i64(a, row)[col];
            else if (dioph_store_sign(a, row, col))
                DIOPH_TRY(dioph_copy_entries(arith, out, i, j, a, row, col, 1));
        }
    return DIOPH_OK;
}

dioph_status dioph_scatter(dioph_arith *arith, dioph_store *out, dioph_indices rows,
                           dioph_indices cols, const dioph_store *block)
{
    for (size_t i = 0; i < rows.count; i++)
        for (size_t j = 0; j < cols.count; j++) {
            dioph_view view;
            if (dioph_store_sign(block, i, j))
                DIOPH_TRY(dioph_store_assign(arith, out, dioph_index(rows, i), dioph_index(cols, j),
                                             dioph_store_view(&view, block, i, j)));
        }
    return DIOPH_OK;
}

dioph_status dioph_multiply(dioph_context *ctx, dioph_store *out, const dioph_store *x,
                            const dioph_store *y)
{
    DIOPH_TRY(dioph_store_start(&ctx->arith, out, x->count, y->length));
    while (out->width < y->width)
        DIOPH_TRY(dioph_store_overflowed(&ctx->arith, out));
    for (size_t i = 0; i < x->count; i++) {
        DIOPH_TRY(dioph_progress(ctx, "matrix product", i, x->count));
        for (size_t k = dioph_leading(x, i, 0); k < x->length; k = dioph_leading(x, i, k + 1)) {
            dioph_view view;
            DIOPH_TRY(
                dioph_store_submul(&ctx->arith, out, i, y, k, dioph_store_view(&view, x, i, k)));
        }
        dioph_store_negate(out, i);
    }
    return DIOPH_OK;
}

dioph_status dioph_transpose_in_place(dioph_store *store)
{
    DIOPH_SCOPED_STORE(transposed);
    DIOPH_TRY(dioph_store_transpose(&transposed, store));
    dioph_store_exchange(store, &transposed);
    return DIOPH_OK;
}

void dioph_reverse(dioph_store *store, bool rows)
{
    for (size_t j = 0; j < store->length / 2; j++)
        dioph_store_swap_entries(store, j, store->length - 1 - j);
    for (size_t i = 0; rows && i < store->count / 2; i++)
        dioph_store_swap(store, i, store->count - 1 - i);
}

dioph_status dioph_row_mod(dioph_arith *arith, dioph_store *store, size_t i, mpz_srcptr modulus)
{
    while (store->width < dioph_mpz_width(modulus))
        DIOPH_TRY(dioph_store_overflowed(arith, store));
    for (size_t j = 0; j < store->length; j++) {
        if (dioph_store_sign(store, i, j) == 0)
            continue;
        if (store->width == DIOPH_WIDTH_GMP) {
            mpz_mod(dioph_store_mpz(store, i) + j, dioph_store_mpz(store, i) + j, modulus);
            continue;
        }
        const dioph_i128 word = dioph_mpz_get_i128(modulus);
        const dioph_i128 rest = store->width == DIOPH_WIDTH_64
                                    ? dioph_store_i64(store, i)[j] % (dioph_i64)word
                                    : dioph_store_i128(store, i)[j] % word;
        dioph_view view;
        dioph_store_put(store, i, j, dioph_view_i128(&view, rest < 0 ? rest + word : rest));
    }
    return DIOPH_OK;
}

void dioph_row_gcd(mpz_ptr gcd, const dioph_store *store, size_t i)
{
    for (size_t j = 0; j < store->length && mpz_cmp_ui(gcd, 1) != 0; j++) {
        dioph_view view;
        mpz_gcd(gcd, gcd, dioph_store_view(&view, store, i, j));
    }
}

void dioph_row_lowest_terms(dioph_store *store, size_t i, mpz_ptr denominator)
{
    DIOPH_SCOPED_MPZ(gcd);
    mpz_set(gcd, denominator);
    dioph_row_gcd(gcd, store, i);
    dioph_store_divexact(store, i, gcd);
    mpz_divexact(denominator, denominator, gcd);
}

dioph_status dioph_merge_factors(dioph_arith *arith, dioph_store *factors, dioph_store *left,
                                 dioph_store *right, size_t i, size_t k)
{
    DIOPH_SCOPED_MPZ(a);
    DIOPH_SCOPED_MPZ(b);
    DIOPH_SCOPED_MPZ(g);
    DIOPH_SCOPED_MPZ(u);
    DIOPH_SCOPED_MPZ(v);
    dioph_store_get(a, factors, 0, i);
    dioph_store_get(b, factors, 0, k);
    mpz_gcdext(g, u, v, a, b);
    DIOPH_TRY(dioph_store_assign(arith, factors, 0, i, g));
    mpz_divexact(a, a, g);
    mpz_divexact(b, b, g);
    mpz_mul(g, g, a);
    mpz_mul(g, g, b);
    DIOPH_TRY(dioph_store_assign(arith, factors, 0, k, g));
    mpz_neg(b, b);
    if (left)
        DIOPH_TRY(dioph_store_combine(arith, left, i, k, u, v, b, a));
    if (!right)
        return DIOPH_OK;
    mpz_mul(v, v, b);
    mpz_mul(u, u, a);
    mpz_set_ui(g, 1);
    return dioph_store_combine(arith, right, i, k, g, g, v, u);
}

dioph_status dioph_scalar(dioph_store *out, mpz_srcptr value)
{
    DIOPH_TRY(dioph_store_reset(out, 1, 1, DIOPH_WIDTH_64));
    return dioph_store_set(out, 0, 0, value);
}

dioph_status dioph_scrambled(dioph_store *out, size_t count, size_t length, unsigned bits,
                             uint64_t seed)
{
    DIOPH_TRY(dioph_store_reset(out, count, length, DIOPH_WIDTH_64));
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < length; j++) {
            seed = (seed ^ seed >> 29) * 6364136223846793005U + 1442695040888963407U;
            dioph_store_i64(out, i)[j] = (dioph_i64)(seed >> (64 - bits));
        }
    return DIOPH_OK;
}
