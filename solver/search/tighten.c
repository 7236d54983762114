#include "solver/search/tighten.h"

#include "solver/search/simplex.h"

enum {
    MAX_ROUNDS = 8,      /* propagation can creep by one in each round */
    WIDE_BITS = 7,       /* a range of this many bits is worth a linear program, */
    CHEAP_SIZE = 1 << 20 /* if rows x unknowns^2 is at most this */
};

/* The side at which coefficient * x is least, or greatest. */
static dioph_side extreme_side(mpz_srcptr coefficient, bool greatest)
{
    return (mpz_sgn(coefficient) > 0) == greatest ? DIOPH_UPPER : DIOPH_LOWER;
}

/* With every other term at its least (or greatest), what is left of b bounds each term. */
static bool propagate_row(dioph_box *box, const dioph_region *region, size_t i, bool greatest,
                          mpz_ptr rest, mpz_ptr value)
{
    dioph_view view;
    size_t open = 0;
    dioph_store_get(rest, &region->b, 0, i);
    for (size_t j = 0; j < box->n; j++) {
        mpz_srcptr a = dioph_store_view(&view, &region->a, i, j);
        mpz_srcptr bound = dioph_box_side(box, extreme_side(a, greatest), j);
        if (bound)
            mpz_submul(rest, a, bound);
        else
            open += mpz_sgn(a) != 0;
    }
    bool moved = false;
    for (size_t j = 0; j < box->n && open <= 1; j++) {
        mpz_srcptr a = dioph_store_view(&view, &region->a, i, j);
        const dioph_side side = extreme_side(a, greatest);
        mpz_srcptr bound = dioph_box_side(box, side, j);
        if (mpz_sgn(a) == 0 || (open == 1 && bound))
            continue;
        (side == DIOPH_LOWER ? mpz_fdiv_q : mpz_cdiv_q)(value, rest, a);
        if (bound)
            mpz_add(value, value, bound);
        moved |= dioph_box_narrow(box, !side, j, value);
    }
    return moved;
}

static void propagate(dioph_box *box, const dioph_region *region)
{
    mpz_t rest, value;
    mpz_inits(rest, value, NULL);
    bool moved = true;
    for (size_t round = 0; moved && round < MAX_ROUNDS; round++) {
        moved = false;
        for (size_t i = 0; i < region->a.count && !box->empty; i++)
            if (dioph_store_sign(&region->moduli, 0, i) == 0) {
                moved |= propagate_row(box, region, i, false, rest, value);
                moved |= propagate_row(box, region, i, true, rest, value);
            }
    }
    mpz_clears(rest, value, NULL);
}

static bool needs_simplex(const dioph_box *box, size_t rows)
{
    if (dioph_box_first_open(box) < box->n) {
        for (size_t j = 0; j < box->n; j++)
            if (dioph_box_side(box, DIOPH_LOWER, j) || dioph_box_side(box, DIOPH_UPPER, j))
                return true;
        return false;
    }
    mpz_t range;
    mpz_init(range);
    dioph_box_widest(range, box);
    const bool wide = dioph_mpz_bits(range) >= WIDE_BITS;
    mpz_clear(range);
    return wide && (double)rows * (double)box->n * (double)box->n <= CHEAP_SIZE;
}

dioph_status dioph_tighten(dioph_context *ctx, dioph_box *box, dioph_store *interior,
                           const dioph_region *region)
{
    DIOPH_TRY(dioph_store_reset(interior, 0, box->n, DIOPH_WIDTH_GMP));
    propagate(box, region);
    if (box->empty || !needs_simplex(box, region->a.count))
        return DIOPH_OK;
    return dioph_simplex_bounds(ctx, box, interior, region);
}
