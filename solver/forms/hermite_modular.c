/* The Hermite form by exact linear algebra.
 *
 * Let B be a nonsingular submatrix on the pivot columns. Its rows generate the lattice
 * {x : x B^-1 integral}, a system of congruences. The other rows of A are then added to that
 * lattice, and the other columns follow from the rational echelon form. */
#include "solver/forms/hermite.h"

#include "solver/forms/plain_residue.h"
#include "solver/modular/congruences.h"
#include "solver/modular/modular.h"

enum {
    WORD_MODULUS_BITS = 26, /* dioph_hermite_mod stays in int64 */
    FIRST_PROBES = 4, /* these miss a factor of 2, which costs another round, once in 16 times */
    SMALL_ORDER = 32,
    PROBE_BITS = 6
};

dioph_status dioph_hermite_congruences(dioph_context *ctx, dioph_store *form, dioph_store *w,
                                       mpz_srcptr d)
{
    dioph_reverse(w, false);
    DIOPH_TRY(dioph_congruence_lattice(ctx, form, w, d));
    dioph_reverse(form, true);
    return DIOPH_OK;
}

/* The Hermite basis of {y : y X = 0 mod d}. */
static dioph_status annihilator(dioph_context *ctx, dioph_store *form, const dioph_store *x,
                                mpz_srcptr d)
{
    DIOPH_SCOPED_STORE(w);
    DIOPH_TRY(dioph_store_transpose(&w, x));
    return dioph_hermite_congruences(ctx, form, &w, d);
}

/* The same for X = adj(B) R and d = |det B|. That lattice contains the rows of B, so its index
 * divides d: once the index is d, the other columns of X can add nothing. */
static dioph_status adjugate_annihilator(dioph_context *ctx, dioph_store *form,
                                         const dioph_store *x, mpz_srcptr d)
{
    DIOPH_SCOPED_STORE(w);
    dioph_congruences *lattice;
    DIOPH_TRY(dioph_store_transpose(&w, x));
    dioph_reverse(&w, false);
    DIOPH_TRY(dioph_congruences_start(ctx, &lattice, w.length, d, true));
    for (size_t row = 0; row < w.count && !dioph_congruences_complete(lattice); row++) {
        bool changed;
        DIOPH_TRY(dioph_congruences_add(ctx, lattice, &changed, &w, row));
    }
    DIOPH_TRY(dioph_store_start(&ctx->arith, form, w.length, w.length));
    while (form->width < dioph_mpz_width(lattice->index))
        DIOPH_TRY(dioph_store_overflowed(&ctx->arith, form));
    dioph_congruences_write(lattice, form, NULL, w.length);
    dioph_reverse(form, true);
    return DIOPH_OK;
}

/* Right sides R. The lattice {y : y B^-1 R integral} contains that of B, is seldom much larger,
 * and is the same once R is the identity. */
static dioph_status make_probes(dioph_context *ctx, dioph_store *r, size_t n, size_t probes)
{
    return probes < n ? dioph_scrambled(r, n, probes, PROBE_BITS, probes)
                      : dioph_store_identity(&ctx->arith, r, n, n);
}

/* The Hermite basis of some lattice that contains that of B, whose determinant is `index`. */
static dioph_status enclose(dioph_context *ctx, dioph_store *form, const dioph_store *b,
                            mpz_srcptr index, size_t probes)
{
    if (dioph_mpz_bits(index) <= WORD_MODULUS_BITS)
        return dioph_hermite_mod(ctx, form, b, index);
    DIOPH_SCOPED_STORE(r);
    DIOPH_SCOPED_STORE(x);
    DIOPH_SCOPED_MPZ(denominator);
    DIOPH_TRY(make_probes(ctx, &r, b->count, probes));
    DIOPH_TRY(dioph_rational_solve(ctx, denominator, &x, b, &r));
    /* A large index with a small denominator means many invariant factors: take them at once. */
    return dioph_mpz_bits(denominator) <= WORD_MODULUS_BITS
               ? dioph_hermite_mod(ctx, form, b, denominator)
               : annihilator(ctx, form, &x, denominator);
}

/* As Pauderis and Storjohann do, divides triangular factors out of B from the right until the
 * determinant shows that the rest is unimodular. After each division the given B is
 * `b` times `form`, so `form` is reduced only at the end. */
static dioph_status nonsingular_form(dioph_context *ctx, dioph_store *form, dioph_store *b)
{
    DIOPH_SCOPED_STORE(factor);
    DIOPH_SCOPED_STORE(work);
    DIOPH_SCOPED_MPZ(index);
    DIOPH_SCOPED_MPZ(found);
    DIOPH_TRY(make_probes(ctx, &factor, b->count, FIRST_PROBES));
    DIOPH_TRY(dioph_adjugate_solve(ctx, index, &work, b, &factor));
    mpz_abs(index, index);
    DIOPH_TRY(adjugate_annihilator(ctx, form, &work, index));
    const dioph_store *latest = form;
    for (size_t probes = 2 * FIRST_PROBES;; probes = dioph_min(2 * probes, b->count)) {
        dioph_pivot_product(found, latest);
        mpz_divexact(index, index, found);
        if (mpz_cmp_ui(index, 1) == 0)
            return latest == form ? DIOPH_OK : dioph_reduce_above(ctx, form, NULL, false);
        DIOPH_TRY(dioph_divide(ctx, &work, b, latest));
        dioph_store_exchange(b, &work);
        DIOPH_TRY(enclose(ctx, &factor, b, index, probes));
        DIOPH_TRY(dioph_multiply(ctx, &work, &factor, form));
        dioph_store_exchange(form, &work);
        latest = &factor;
    }
}

/* Adds `rows`, which are used up, to the lattice of a square Hermite form. Once reduced, they are
 * zero under every unit pivot, so only the other rows and columns change. */
static dioph_status absorb(dioph_context *ctx, dioph_store *form, dioph_store *rows)
{
    DIOPH_SCOPED_BUFFER(memory);
    size_t *at = dioph_buffer_reserve(&memory, form->count, sizeof *at);
    if (!at)
        return DIOPH_ERR_MEMORY;
    dioph_indices large = {at, 0};
    for (size_t j = 0; j < form->count; j++) {
        dioph_view view;
        if (mpz_cmp_ui(dioph_store_view(&view, form, j, j), 1) != 0)
            at[large.count++] = j;
    }
    DIOPH_SCOPED_STORE(generators);
    DIOPH_SCOPED_STORE(block);
    DIOPH_SCOPED_MPZ(det);
    DIOPH_TRY(dioph_divide(ctx, NULL, rows, form));
    const size_t extra = rows->count;
    DIOPH_TRY(dioph_store_resize(rows, extra + large.count, rows->length));
    for (size_t k = 0; k < large.count; k++)
        DIOPH_TRY(
            dioph_copy_entries(&ctx->arith, rows, extra + k, 0, form, at[k], 0, form->length));
    DIOPH_TRY(dioph_select(&ctx->arith, &generators, rows, dioph_first(rows->count), large));
    dioph_pivot_product(det, form);
    DIOPH_TRY(dioph_hermite_mod(ctx, &block, &generators, det));
    for (size_t i = 0; i < large.count; i++)
        for (size_t j = i; j < large.count; j++)
            DIOPH_TRY(dioph_store_copy_entries(form, at[i], at[j], &block, i, j, 1));
    DIOPH_TRY(dioph_reduce_above(ctx, form, NULL, false));
    return dioph_store_narrow(form, ctx->arith.min_width);
}

/* A on its pivot columns: the nonsingular `b` and the `others` rows. */
typedef struct split_matrix {
    dioph_profile profile;
    dioph_store b, others;
    dioph_store echelon; /* B^-1 times the other columns, times the denominator */
    mpz_t denominator;
} split_matrix;

static void split_free(split_matrix *split)
{
    dioph_profile_free(&split->profile);
    dioph_store_free(&split->b);
    dioph_store_free(&split->others);
    dioph_store_free(&split->echelon);
    mpz_clear(split->denominator);
}

static dioph_status split_up(dioph_context *ctx, split_matrix *split, const dioph_store *a)
{
    const dioph_profile *profile = &split->profile;
    DIOPH_TRY(dioph_echelon(ctx, &split->profile, split->denominator, &split->echelon, a));
    const size_t rank = profile->rank;
    const dioph_indices cols = {profile->cols, rank};
    DIOPH_TRY(dioph_select(&ctx->arith, &split->b, a, (dioph_indices){profile->rows, rank}, cols));
    return dioph_select(&ctx->arith, &split->others, a,
                        (dioph_indices){profile->rows + rank, a->count - rank}, cols);
}

/* out = x y / divisor, which is exact. */
static dioph_status exact_product(dioph_context *ctx, dioph_store *out, const dioph_store *x,
                                  const dioph_store *y, mpz_srcptr divisor)
{
    DIOPH_TRY(dioph_multiply(ctx, out, x, y));
    for (size_t i = 0; i < out->count; i++) {
        DIOPH_TRY(dioph_poll(ctx));
        dioph_store_divexact(out, i, divisor);
    }
    return dioph_store_narrow(out, ctx->arith.min_width);
}

/* The matrix M = [B 0; others I] is nonsingular, and the first columns of its inverse are
 * C / d = [B^-1; -others B^-1]. Its Hermite form H' holds that of the pivot columns, and
 * U = H' M^-1. So no entry of U is much larger than the minors of A. */
static dioph_status form_with_transform(dioph_context *ctx, dioph_store *form,
                                        dioph_store *transform, const split_matrix *split)
{
    dioph_arith *arith = &ctx->arith;
    const size_t rank = split->b.count, extra = split->others.count, m = rank + extra;
    DIOPH_SCOPED_STORE(c);
    DIOPH_SCOPED_STORE(work);
    DIOPH_SCOPED_STORE(whole);
    DIOPH_SCOPED_MPZ(d);
    DIOPH_TRY(dioph_store_identity(arith, &work, rank, rank));
    DIOPH_TRY(dioph_rational_solve(ctx, d, &c, &split->b, &work));
    DIOPH_TRY(dioph_multiply(ctx, &work, &split->others, &c));
    DIOPH_TRY(dioph_store_resize(&c, m, rank));
    for (size_t i = 0; i < extra; i++) {
        dioph_store_negate(&work, i);
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, &c, rank + i, 0, &work, i, 0, rank));
    }
    DIOPH_TRY(annihilator(ctx, &whole, &c, d));
    DIOPH_TRY(dioph_select(arith, form, &whole, dioph_first(rank), dioph_first(rank)));

    const size_t *rows = split->profile.rows;
    DIOPH_TRY(exact_product(ctx, &work, &whole, &c, d));
    DIOPH_TRY(dioph_store_start(arith, transform, m, m));
    DIOPH_TRY(dioph_scatter(arith, transform, dioph_first(m), (dioph_indices){rows, rank}, &work));
    for (size_t i = 0; i < m; i++)
        for (size_t j = dioph_leading(&whole, i, rank); j < m; j = dioph_leading(&whole, i, j + 1))
            DIOPH_TRY(dioph_copy_entries(&ctx->arith, transform, i, rows[j], &whole, i, j, 1));
    return DIOPH_OK;
}

/* A saturated lattice is all y whose other columns y X / d are integral. A determinant modulo a
 * prime confirms that the rows given were a basis of it. */
static dioph_status saturated_form(dioph_context *ctx, dioph_store *form, const split_matrix *split)
{
    DIOPH_SCOPED_MPZ(det);
    dioph_plain_residue residue;
    DIOPH_TRY(annihilator(ctx, form, &split->echelon, split->denominator));
    DIOPH_TRY(dioph_plain_eliminate(ctx, &residue, &split->b));
    dioph_pivot_product(det, form);
    const unsigned long expected = mpz_fdiv_ui(det, DIOPH_PLAIN_PRIME);
    if (residue.det != expected && residue.det + expected != DIOPH_PLAIN_PRIME)
        return dioph_fail(ctx, DIOPH_ERR_INTERNAL, "a basis does not span the whole kernel");
    return DIOPH_OK;
}

/* Extends the square form of the pivot columns to all n. */
static dioph_status add_other_columns(dioph_context *ctx, dioph_store *form,
                                      const split_matrix *split, size_t n)
{
    DIOPH_SCOPED_STORE(square);
    DIOPH_SCOPED_STORE(rest);
    const size_t rank = form->count, *cols = split->profile.cols;
    dioph_store_exchange(form, &square);
    DIOPH_TRY(exact_product(ctx, &rest, &square, &split->echelon, split->denominator));
    DIOPH_TRY(dioph_store_start(&ctx->arith, form, rank, n));
    DIOPH_TRY(
        dioph_scatter(&ctx->arith, form, dioph_first(rank), (dioph_indices){cols, rank}, &square));
    return dioph_scatter(&ctx->arith, form, dioph_first(rank),
                         (dioph_indices){cols + rank, n - rank}, &rest);
}

dioph_status dioph_hermite_modular(dioph_context *ctx, dioph_store *form, dioph_store *transform,
                                   const dioph_store *a, bool saturated)
{
    DIOPH_SCOPED(split_free) split_matrix split = {0};
    mpz_init(split.denominator);
    /* A square matrix is seldom singular, and on a small one the rank profile is dear. */
    if (!transform && !saturated && a->count == a->length && a->count > 0 &&
        a->count <= SMALL_ORDER) {
        DIOPH_TRY(dioph_store_start_copy(&ctx->arith, &split.b, a));
        const dioph_status status = nonsingular_form(ctx, form, &split.b);
        if (status != DIOPH_ERR_SINGULAR)
            return status;
    }
    DIOPH_TRY(split_up(ctx, &split, a));
    if (split.profile.rank == 0) {
        DIOPH_TRY(dioph_store_start(&ctx->arith, form, 0, a->length));
        return transform ? dioph_store_identity(&ctx->arith, transform, a->count, a->count)
                         : DIOPH_OK;
    }
    if (transform) {
        DIOPH_TRY(form_with_transform(ctx, form, transform, &split));
    } else if (saturated) {
        DIOPH_TRY(saturated_form(ctx, form, &split));
    } else {
        DIOPH_TRY(nonsingular_form(ctx, form, &split.b));
        if (split.others.count > 0)
            DIOPH_TRY(absorb(ctx, form, &split.others));
    }
    return form->count < a->length ? add_other_columns(ctx, form, &split, a->length) : DIOPH_OK;
}
