#include "solver/search/box.h"

#include <string.h>

void dioph_box_free(dioph_box *box)
{
    dioph_store_free(&box->sides);
    dioph_buffer_free(&box->finite);
}

dioph_status dioph_box_reset(dioph_box *box, size_t n)
{
    DIOPH_TRY(dioph_store_reset(&box->sides, 2, n, DIOPH_WIDTH_GMP));
    if (!dioph_buffer_reserve(&box->finite, n, 2 * sizeof(bool)))
        return DIOPH_ERR_MEMORY;
    memset(box->finite.data, 0, 2 * n * sizeof(bool));
    box->n = n;
    box->empty = false;
    return DIOPH_OK;
}

dioph_status dioph_box_copy(dioph_box *out, const dioph_box *box)
{
    DIOPH_TRY(dioph_box_reset(out, box->n));
    memcpy(out->finite.data, box->finite.data, 2 * box->n * sizeof(bool));
    out->empty = box->empty;
    return dioph_store_copy(&out->sides, &box->sides);
}

void dioph_box_widest(mpz_ptr out, const dioph_box *box)
{
    mpz_t range;
    mpz_init(range);
    mpz_set_ui(out, 0);
    for (size_t j = 0; j < box->n; j++)
        if (dioph_box_closed(box, j)) {
            dioph_box_range(range, box, j);
            if (mpz_cmp(range, out) > 0)
                mpz_swap(out, range);
        }
    mpz_clear(range);
}

bool dioph_box_fixed(const dioph_box *box, size_t j)
{
    return dioph_box_closed(box, j) &&
           mpz_cmp(dioph_box_side(box, DIOPH_LOWER, j), dioph_box_side(box, DIOPH_UPPER, j)) == 0;
}

size_t dioph_box_first_open(const dioph_box *box)
{
    size_t j = 0;
    while (j < box->n && dioph_box_closed(box, j))
        j++;
    return j;
}

/* Positive when `value` lies beyond the side, negative when it lies strictly within. */
static int beyond(const dioph_box *box, dioph_side side, size_t j, mpz_srcptr value)
{
    mpz_srcptr bound = dioph_box_side(box, side, j);
    if (!bound)
        return -1;
    return side == DIOPH_UPPER ? mpz_cmp(value, bound) : mpz_cmp(bound, value);
}

bool dioph_box_narrow(dioph_box *box, dioph_side side, size_t j, mpz_srcptr value)
{
    if (beyond(box, side, j, value) >= 0)
        return false;
    mpz_set(dioph_store_mpz(&box->sides, side) + j, value);
    ((bool *)box->finite.data)[side * box->n + j] = true;
    box->empty |= beyond(box, !side, j, value) > 0;
    return true;
}

void dioph_box_release(dioph_box *box, size_t j)
{
    bool *finite = box->finite.data;
    finite[j] = finite[box->n + j] = false;
}

bool dioph_box_contains(const dioph_box *box, const dioph_store *points, size_t i)
{
    for (size_t j = 0; j < box->n; j++) {
        dioph_view view;
        mpz_srcptr x = dioph_store_view(&view, points, i, points->length - box->n + j);
        if (beyond(box, DIOPH_LOWER, j, x) > 0 || beyond(box, DIOPH_UPPER, j, x) > 0)
            return false;
    }
    return true;
}
