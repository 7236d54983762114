/* Starting a working store, and operations that change its vectors. */
#include "fallback/store_ops.h"

#include "kernels/columns/columns.h"

dioph_status dioph_check_memory(const dioph_arith *arith, size_t count, size_t length, size_t size)
{
    size_t bytes;
    if (arith->memory_limit &&
        (__builtin_mul_overflow(count, length, &bytes) ||
         __builtin_mul_overflow(bytes, size, &bytes) || bytes > arith->memory_limit))
        return DIOPH_ERR_LIMIT;
    return DIOPH_OK;
}

dioph_status dioph_store_start(dioph_arith *arith, dioph_store *store, size_t count, size_t length)
{
    DIOPH_TRY(dioph_check_memory(arith, count, length, dioph_entry_size(arith->min_width)));
    dioph_note_width(arith, arith->min_width);
    return dioph_store_reset(store, count, length, arith->min_width);
}

dioph_status dioph_store_identity(dioph_arith *arith, dioph_store *store, size_t count,
                                  size_t length)
{
    DIOPH_TRY(dioph_store_start(arith, store, count, length));
    dioph_view view;
    mpz_srcptr one = dioph_view_i128(&view, 1);
    for (size_t i = 0; i < dioph_min(count, length); i++)
        dioph_store_put(store, i, i, one);
    return DIOPH_OK;
}

dioph_status dioph_store_start_copy(dioph_arith *arith, dioph_store *out, const dioph_store *store)
{
    DIOPH_TRY(
        dioph_check_memory(arith, store->count, store->length, dioph_entry_size(arith->min_width)));
    DIOPH_TRY(dioph_store_copy(out, store));
    DIOPH_TRY(dioph_store_narrow(out, arith->min_width));
    DIOPH_TRY(dioph_check_memory(arith, out->count, out->length, dioph_entry_size(out->width)));
    DIOPH_TRY(dioph_store_widen(out, arith->min_width));
    dioph_note_width(arith, out->width);
    return DIOPH_OK;
}

dioph_status dioph_store_overflowed(dioph_arith *arith, dioph_store *store)
{
    DIOPH_TRY(dioph_check_memory(arith, store->count, store->length, sizeof(dioph_i128)));
    DIOPH_TRY(dioph_store_widen(store, store->width == DIOPH_WIDTH_64 ? DIOPH_WIDTH_128
                                                                      : DIOPH_WIDTH_GMP));
    arith->widenings++;
    dioph_note_width(arith, store->width);
    return DIOPH_OK;
}

dioph_status dioph_store_assign(dioph_arith *arith, dioph_store *store, size_t i, size_t j,
                                mpz_srcptr value)
{
    while (dioph_mpz_width(value) > store->width)
        DIOPH_TRY(dioph_store_overflowed(arith, store));
    dioph_store_put(store, i, j, value);
    return DIOPH_OK;
}

/* y -= q x on n GMP integers. Unit quotients, the common case, need no multiplication. */
static void submul_gmp(mpz_ptr y, mpz_srcptr x, size_t n, mpz_srcptr q)
{
    const bool unit = mpz_size(q) == 1 && mpz_getlimbn(q, 0) == 1;
    for (size_t j = 0; j < n; j++) {
        if (mpz_sgn(x + j) == 0)
            continue;
        if (!unit)
            mpz_submul(y + j, x + j, q);
        else if (mpz_sgn(q) > 0)
            mpz_sub(y + j, y + j, x + j);
        else
            mpz_add(y + j, y + j, x + j);
    }
}

/* Updates entries of a fixed-width y from `first` on, and returns where it stopped: at `end` or
 * beyond, or else at an entry that y's width cannot do. */
static size_t submul_words(dioph_arith *arith, dioph_store *y, size_t i, const dioph_store *x,
                           size_t k, mpz_srcptr q, size_t first, size_t end)
{
    if (dioph_mpz_width(q) > y->width)
        return first;
    const dioph_i128 factor = dioph_mpz_get_i128(q);
    const bool forced = arith->forced_overflow && --arith->forced_overflow == 0;
    if (forced)
        end = first + (end - first) / 2;
    if (x->width == y->width && first % DIOPH_LANES == 0 && !forced) {
        const size_t n = dioph_round_up(end, DIOPH_LANES) - first;
        if (y->width == DIOPH_WIDTH_64)
            return first + arith->kernels->submul_i64(dioph_store_i64(y, i) + first,
                                                      dioph_store_i64(x, k) + first, n,
                                                      (dioph_i64)factor);
        return first + arith->kernels->submul_i128(dioph_store_i128(y, i) + first,
                                                   dioph_store_i128(x, k) + first, n, factor);
    }
    for (; first < end; first++) {
        dioph_view view;
        mpz_srcptr entry = dioph_store_view(&view, x, k, first);
        dioph_i128 value = dioph_store_word(y, i, first);
        if (dioph_mpz_width(entry) == DIOPH_WIDTH_GMP ||
            !dioph_checked_submul_i128(&value, factor, dioph_mpz_get_i128(entry)) ||
            (y->width == DIOPH_WIDTH_64 && !dioph_fits_i64(value)))
            break;
        dioph_store_put(y, i, first, dioph_view_i128(&view, value));
    }
    return first;
}

dioph_status dioph_store_submul_range(dioph_arith *arith, dioph_store *y, size_t i,
                                      const dioph_store *x, size_t k, mpz_srcptr q, size_t first,
                                      size_t end)
{
    if (mpz_sgn(q) == 0 || first == end)
        return DIOPH_OK;
    dioph_note_width(arith, y->width);
    while (y->width != DIOPH_WIDTH_GMP) {
        first = submul_words(arith, y, i, x, k, q, first, end);
        if (first >= end)
            return DIOPH_OK;
        DIOPH_TRY(dioph_store_overflowed(arith, y));
    }
    if (x->width == DIOPH_WIDTH_GMP) {
        submul_gmp(dioph_store_mpz(y, i) + first, dioph_store_mpz(x, k) + first, end - first, q);
        return DIOPH_OK;
    }
    for (size_t j = first; j < end; j++) {
        dioph_view view;
        submul_gmp(dioph_store_mpz(y, i) + j, dioph_store_view(&view, x, k, j), 1, q);
    }
    return DIOPH_OK;
}

dioph_status dioph_store_submul(dioph_arith *arith, dioph_store *y, size_t i, const dioph_store *x,
                                size_t k, mpz_srcptr q)
{
    arith->column_operations += mpz_sgn(q) != 0;
    return dioph_store_submul_range(arith, y, i, x, k, q, 0, y->length);
}

dioph_status dioph_store_submul_i64(dioph_arith *arith, dioph_store *y, size_t i,
                                    const dioph_store *x, size_t k, int64_t q)
{
    size_t done = 0;
    arith->column_operations += q != 0;
    if (y->width == DIOPH_WIDTH_64 && x->width == DIOPH_WIDTH_64 && y->length > 0 &&
        !arith->forced_overflow) {
        done =
            arith->kernels->submul_i64(dioph_store_i64(y, i), dioph_store_i64(x, k), y->stride, q);
        if (DIOPH_LIKELY(done == y->stride))
            return DIOPH_OK;
    }
    dioph_view view;
    return dioph_store_submul_range(arith, y, i, x, k, dioph_view_i128(&view, q), done, y->length);
}

/* *out = a x + b y, unless a value on the way leaves 128 bits. */
static bool combine_words(dioph_i128 *out, mpz_srcptr a, mpz_srcptr x, mpz_srcptr b, mpz_srcptr y)
{
    *out = 0;
    return dioph_mpz_width(a) != DIOPH_WIDTH_GMP && dioph_mpz_width(b) != DIOPH_WIDTH_GMP &&
           dioph_checked_submul_i128(out, -dioph_mpz_get_i128(a), dioph_mpz_get_i128(x)) &&
           dioph_checked_submul_i128(out, -dioph_mpz_get_i128(b), dioph_mpz_get_i128(y));
}

dioph_status dioph_store_combine(dioph_arith *arith, dioph_store *store, size_t i, size_t k,
                                 mpz_srcptr a, mpz_srcptr b, mpz_srcptr c, mpz_srcptr d)
{
    arith->column_operations += 2;
    dioph_note_width(arith, store->width);
    size_t j = 0;
    while (j < store->length && store->width != DIOPH_WIDTH_GMP) {
        dioph_view first, second;
        mpz_srcptr x = dioph_store_view(&first, store, i, j),
                   y = dioph_store_view(&second, store, k, j);
        dioph_i128 new_x, new_y;
        if (combine_words(&new_x, a, x, b, y) && combine_words(&new_y, c, x, d, y)) {
            DIOPH_TRY(dioph_store_assign(arith, store, i, j, dioph_view_i128(&first, new_x)));
            DIOPH_TRY(dioph_store_assign(arith, store, k, j++, dioph_view_i128(&second, new_y)));
        } else {
            DIOPH_TRY(dioph_store_overflowed(arith, store));
        }
    }
    mpz_t new_x;
    mpz_init(new_x);
    for (; j < store->length; j++) {
        mpz_ptr x = dioph_store_mpz(store, i) + j, y = dioph_store_mpz(store, k) + j;
        mpz_mul(new_x, a, x);
        mpz_addmul(new_x, b, y);
        mpz_mul(y, y, d);
        mpz_addmul(y, c, x);
        mpz_swap(x, new_x);
    }
    mpz_clear(new_x);
    return DIOPH_OK;
}

dioph_status dioph_store_scale(dioph_arith *arith, dioph_store *store, size_t i, mpz_srcptr factor)
{
    arith->column_operations++;
    dioph_note_width(arith, store->width);
    size_t j = 0;
    while (j < store->length && store->width != DIOPH_WIDTH_GMP) {
        dioph_view view;
        dioph_i128 product = 0;
        if (dioph_mpz_width(factor) != DIOPH_WIDTH_GMP &&
            dioph_checked_submul_i128(&product, -dioph_mpz_get_i128(factor),
                                      dioph_store_word(store, i, j)))
            DIOPH_TRY(dioph_store_assign(arith, store, i, j++, dioph_view_i128(&view, product)));
        else
            DIOPH_TRY(dioph_store_overflowed(arith, store));
    }
    for (; j < store->length; j++)
        mpz_mul(dioph_store_mpz(store, i) + j, dioph_store_mpz(store, i) + j, factor);
    return DIOPH_OK;
}

void dioph_store_divexact(dioph_store *store, size_t i, mpz_srcptr divisor)
{
    if (dioph_mpz_width(divisor) > store->width) /* it divides zero alone */
        return;
    for (size_t j = 0; j < store->length; j++) {
        if (store->width == DIOPH_WIDTH_64)
            dioph_store_i64(store, i)[j] /= (dioph_i64)dioph_mpz_get_i128(divisor);
        else if (store->width == DIOPH_WIDTH_128)
            dioph_store_i128(store, i)[j] /= dioph_mpz_get_i128(divisor);
        else
            mpz_divexact(dioph_store_mpz(store, i) + j, dioph_store_mpz(store, i) + j, divisor);
    }
}
