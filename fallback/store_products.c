/* Sizes, dot products and matrix products of stores. */
#include "fallback/store_ops.h"

#include "kernels/columns/columns.h"

size_t dioph_store_bits_fast(const dioph_arith *arith, const dioph_store *store)
{
    const size_t entries = store->count * store->stride;
    if (store->width != DIOPH_WIDTH_64 || entries == 0)
        return dioph_store_bits(store);
    return dioph_bits_u64(arith->kernels->magnitude_i64(dioph_store_i64(store, 0), entries));
}

/* False when the product needs GMP. */
static bool dot_words(dioph_i128 *out, const dioph_store *x, size_t i, const dioph_store *y,
                      size_t k)
{
    const size_t n = x->length;
    *out = 0;
    if (n == 0)
        return true;
    if (x->width == DIOPH_WIDTH_GMP || y->width == DIOPH_WIDTH_GMP)
        return false;
    if (x->width == DIOPH_WIDTH_64 && y->width == DIOPH_WIDTH_64)
        return dioph_dot_i64_i64(out, dioph_store_i64(x, i), dioph_store_i64(y, k), n);
    if (y->width == DIOPH_WIDTH_64)
        return dioph_dot_i128_i64(out, dioph_store_i128(x, i), dioph_store_i64(y, k), n);
    if (x->width == DIOPH_WIDTH_64)
        return dioph_dot_i128_i64(out, dioph_store_i128(y, k), dioph_store_i64(x, i), n);
    return dioph_dot_i128_i128(out, dioph_store_i128(x, i), dioph_store_i128(y, k), n);
}

static void dot_gmp(mpz_ptr out, const dioph_store *x, size_t i, const dioph_store *y, size_t k)
{
    mpz_set_ui(out, 0);
    for (size_t j = 0; j < x->length; j++) {
        dioph_view left, right;
        if (dioph_store_sign(x, i, j) && dioph_store_sign(y, k, j))
            mpz_addmul(out, dioph_store_view(&left, x, i, j), dioph_store_view(&right, y, k, j));
    }
}

static bool dots_in_int64(const dioph_arith *arith, dioph_i64 *out, const dioph_store *x,
                          size_t first, size_t count, const dioph_store *y, size_t k)
{
    return x->width == DIOPH_WIDTH_64 && y->width == DIOPH_WIDTH_64 && x->length > 0 &&
           arith->kernels->dots_i64(out, dioph_store_i64(x, first), count, dioph_store_i64(y, k),
                                    x->stride);
}

void dioph_store_dot(const dioph_arith *arith, mpz_ptr out, const dioph_store *x, size_t i,
                     const dioph_store *y, size_t k)
{
    dioph_i64 narrow;
    dioph_i128 value;
    if (dots_in_int64(arith, &narrow, x, i, 1, y, k))
        mpz_set_si(out, narrow);
    else if (dot_words(&value, x, i, y, k))
        dioph_mpz_set_i128(out, value);
    else
        dot_gmp(out, x, i, y, k);
}

dioph_status dioph_store_dots(dioph_arith *arith, dioph_store *out, size_t to, const dioph_store *x,
                              size_t first, size_t count, const dioph_store *y, size_t k)
{
    if (count == 0)
        return DIOPH_OK;
    if (out->width == DIOPH_WIDTH_64) {
        dioph_i64 *values = dioph_store_i64(out, to);
        if (dots_in_int64(arith, values, x, first, count, y, k))
            return DIOPH_OK;
        for (size_t j = 0; j < count; j++) /* a wrapped sum may be INT64_MIN */
            values[j] = 0;
    }
    dioph_note_width(arith, out->width);
    dioph_status status = DIOPH_OK;
    mpz_t wide;
    mpz_init(wide);
    for (size_t j = 0; j < count && status == DIOPH_OK; j++) {
        dioph_i128 value;
        dioph_view view;
        if (dot_words(&value, x, first + j, y, k)) {
            status = dioph_store_assign(arith, out, to, j, dioph_view_i128(&view, value));
        } else if (out->width == DIOPH_WIDTH_GMP) {
            dot_gmp(dioph_store_mpz(out, to) + j, x, first + j, y, k);
        } else {
            dot_gmp(wide, x, first + j, y, k);
            status = dioph_store_assign(arith, out, to, j, wide);
        }
    }
    mpz_clear(wide);
    return status;
}

dioph_status dioph_store_mul_transposed(dioph_arith *arith, dioph_store *out, const dioph_store *x,
                                        const dioph_store *y)
{
    DIOPH_TRY(dioph_store_start(arith, out, x->count, y->count));
    for (size_t i = 0; i < x->count; i++)
        DIOPH_TRY(dioph_store_dots(arith, out, i, y, 0, y->count, x, i));
    return DIOPH_OK;
}

dioph_status dioph_store_mul(dioph_arith *arith, dioph_store *out, const dioph_store *x,
                             const dioph_store *y)
{
    DIOPH_TRY(dioph_store_start(arith, out, x->count, y->length));
    for (size_t i = 0; i < x->count; i++) {
        for (size_t k = 0; k < x->length; k++) {
            dioph_view view;
            DIOPH_TRY(dioph_store_submul(arith, out, i, y, k, dioph_store_view(&view, x, i, k)));
        }
        dioph_store_negate(out, i);
    }
    return DIOPH_OK;
}
