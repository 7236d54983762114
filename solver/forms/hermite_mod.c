/* The Hermite form modulo a number D, after Domich, Kannan and Trotter.
 *
 * Before column j, the finished rows, the live rows and the vectors D e_k for k >= j generate the
 * lattice, so entries may be reduced modulo D at will. Only the pivot row and column are: the other
 * entries gain less than D^2 a step, and so stay in int64 for a D of about 26 bits. */
#include "solver/forms/echelon.h"

typedef struct pool {
    dioph_arith *arith;
    dioph_store rows; /* the live rows come first; the last row is spare */
    size_t live;
    mpz_srcptr modulus;
    mpz_t entry, gcd, u, v, x, y;
} pool;

/* Leaves the gcd of the two entries in column j in row `pivot`, and zero in row i. */
static dioph_status merge_rows(pool *p, size_t pivot, size_t i, size_t j)
{
    DIOPH_TRY(dioph_row_mod(p->arith, &p->rows, pivot, p->modulus));
    DIOPH_TRY(dioph_row_mod(p->arith, &p->rows, i, p->modulus));
    dioph_store_get(p->y, &p->rows, pivot, j);
    dioph_store_get(p->x, &p->rows, i, j);
    mpz_gcdext(p->entry, p->u, p->v, p->y, p->x);
    mpz_divexact(p->y, p->y, p->entry);
    mpz_divexact(p->x, p->x, p->entry);
    mpz_neg(p->x, p->x);
    return dioph_store_combine(p->arith, &p->rows, pivot, i, p->u, p->v, p->x, p->y);
}

static void read_residue(pool *p, size_t i, size_t j)
{
    dioph_view view;
    mpz_mod(p->entry, dioph_store_view(&view, &p->rows, i, j), p->modulus);
}

/* Makes one row's entry generate all of column j modulo D. *pivot is p->live if that is zero. */
static dioph_status gather_pivot(pool *p, size_t *pivot, size_t j)
{
    *pivot = p->live;
    mpz_set(p->gcd, p->modulus);
    for (size_t i = 0; i < p->live && mpz_cmp_ui(p->gcd, 1) != 0; i++) {
        read_residue(p, i, j);
        if (mpz_divisible_p(p->entry, p->gcd))
            continue;
        mpz_gcd(p->x, p->entry, p->modulus);
        if (mpz_divisible_p(p->gcd, p->x))
            *pivot = i;
        else
            DIOPH_TRY(merge_rows(p, *pivot, i, j));
        mpz_gcd(p->gcd, p->gcd, p->entry);
    }
    return DIOPH_OK;
}

/* Trades the pivot row r and D e_j for u r, which holds the gcd g and goes to the spare row, and
 * (D / g) r, which is zero in column j. */
static dioph_status split_pivot(pool *p, size_t pivot, size_t j)
{
    dioph_store *rows = &p->rows;
    const size_t spare = rows->count - 1;
    DIOPH_TRY(dioph_row_mod(p->arith, rows, pivot, p->modulus));
    read_residue(p, pivot, j);
    mpz_gcdext(p->gcd, p->u, NULL, p->entry, p->modulus);
    DIOPH_TRY(dioph_store_copy_entries(rows, spare, 0, rows, pivot, 0, rows->length));
    if (mpz_cmp_ui(p->u, 1) != 0) {
        DIOPH_TRY(dioph_store_scale(p->arith, rows, spare, p->u));
        DIOPH_TRY(dioph_row_mod(p->arith, rows, spare, p->modulus));
    }
    if (mpz_cmp_ui(p->gcd, 1) == 0) {
        dioph_store_swap(rows, pivot, --p->live);
        return DIOPH_OK;
    }
    mpz_divexact(p->x, p->modulus, p->gcd);
    DIOPH_TRY(dioph_store_scale(p->arith, rows, pivot, p->x));
    return dioph_row_mod(p->arith, rows, pivot, p->modulus);
}

/* Makes column j of the live rows a multiple of D. */
static dioph_status clear_column(pool *p, size_t j)
{
    dioph_store *rows = &p->rows;
    for (size_t i = 0; i < p->live; i++) {
        if (dioph_store_sign(rows, i, j) == 0)
            continue;
        read_residue(p, i, j);
        if (mpz_cmp_ui(p->gcd, 1) != 0)
            mpz_divexact(p->entry, p->entry, p->gcd);
        DIOPH_TRY(dioph_store_submul_range(p->arith, rows, i, rows, rows->count - 1, p->entry,
                                           j - j % DIOPH_LANES, rows->length));
    }
    return DIOPH_OK;
}

static dioph_status triangularise(dioph_context *ctx, dioph_store *form, pool *p,
                                  const dioph_store *a)
{
    const size_t n = a->length;
    DIOPH_TRY(dioph_store_start_copy(p->arith, &p->rows, a));
    DIOPH_TRY(dioph_store_resize(&p->rows, a->count + 1, n));
    if (dioph_store_bits(a) > dioph_mpz_bits(p->modulus))
        for (size_t i = 0; i < a->count; i++)
            DIOPH_TRY(dioph_row_mod(p->arith, &p->rows, i, p->modulus));
    DIOPH_TRY(dioph_store_narrow(&p->rows, p->arith->min_width));
    DIOPH_TRY(dioph_store_start(p->arith, form, n, n));
    for (size_t j = 0; j < n; j++) {
        size_t pivot;
        DIOPH_TRY(dioph_progress(ctx, "Hermite form", j, n));
        DIOPH_TRY(gather_pivot(p, &pivot, j));
        if (pivot == p->live) {
            DIOPH_TRY(dioph_store_assign(p->arith, form, j, j, p->modulus));
            continue;
        }
        DIOPH_TRY(split_pivot(p, pivot, j));
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, form, j, j, &p->rows, a->count, j, n - j));
        DIOPH_TRY(clear_column(p, j));
    }
    return DIOPH_OK;
}

dioph_status dioph_hermite_mod(dioph_context *ctx, dioph_store *form, const dioph_store *a,
                               mpz_srcptr modulus)
{
    pool p = {.arith = &ctx->arith, .live = a->count, .modulus = modulus};
    mpz_inits(p.entry, p.gcd, p.u, p.v, p.x, p.y, NULL);
    const dioph_status status = triangularise(ctx, form, &p, a);
    mpz_clears(p.entry, p.gcd, p.u, p.v, p.x, p.y, NULL);
    dioph_store_free(&p.rows);
    return status == DIOPH_OK ? dioph_reduce_above(ctx, form, NULL, false) : status;
}
