/* A pivot that is alone in its column and divides its row splits off as a diagonal entry. Every
 * unit pivot of a Hermite form does, so the first form usually leaves a tiny core. In each later
 * one the first pivot splits off or is at least halved. */
#include "solver/forms/smith.h"

#include "solver/forms/units.h"
#include "solver/lattice/lll.h"
#include "solver/modular/modular.h"

/* With at most this many columns, elimination modulo the determinant beats residues on wide
 * numbers. */
enum { FEW_COLUMNS = 12 };

/* U A V holds the `found` diagonal entries, then the core or its transpose, and else zeros. */
typedef struct smith {
    dioph_context *ctx;
    const dioph_smith_options *options;
    dioph_store *factors;
    size_t found;
    dioph_store core;
    dioph_store *row_side, *column_side; /* the transforms of the core's rows and columns */
    dioph_store form, transform, work, product;
    dioph_buffer order;
    mpz_t det; /* a multiple of the core lattice's determinant, or 0 if none is known */
} smith;

static void smith_init(void *memory)
{
    mpz_init(((smith *)memory)->det);
}

static void smith_release(void *memory)
{
    smith *s = memory;
    dioph_store_free(&s->core);
    dioph_store_free(&s->form);
    dioph_store_free(&s->transform);
    dioph_store_free(&s->work);
    dioph_store_free(&s->product);
    dioph_buffer_free(&s->order);
    mpz_clear(s->det);
}

static const dioph_workspace_type smith_workspace = {sizeof(smith), smith_init, smith_release};

/* The rows of `side` from s->found on become those of `rows`. */
static dioph_status replace_rows(smith *s, dioph_store *side, const dioph_store *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        DIOPH_TRY(
            dioph_copy_entries(&s->ctx->arith, side, s->found + i, 0, rows, i, 0, rows->length));
    return DIOPH_OK;
}

static dioph_status apply_transform(smith *s)
{
    DIOPH_TRY(dioph_store_copy_range(&s->work, s->row_side, s->found, s->transform.count));
    DIOPH_TRY(dioph_multiply(s->ctx, &s->product, &s->transform, &s->work));
    return replace_rows(s, s->row_side, &s->product);
}

static dioph_status permute(smith *s, dioph_store *side, const size_t *order, size_t count)
{
    DIOPH_TRY(dioph_store_copy_range(&s->work, side, s->found, count));
    for (size_t i = 0; i < count; i++)
        DIOPH_TRY(dioph_copy_entries(&s->ctx->arith, side, s->found + i, 0, &s->work, order[i], 0,
                                     side->length));
    return DIOPH_OK;
}

static void trade_sides(smith *s)
{
    dioph_store *const side = s->row_side;
    s->row_side = s->column_side;
    s->column_side = side;
}

static bool splits_off(const dioph_store *form, size_t i, size_t j)
{
    dioph_view pivot_view, view;
    mpz_srcptr pivot = dioph_store_view(&pivot_view, form, i, j);
    if (mpz_cmp_ui(pivot, 1) == 0)
        return true;
    for (size_t above = 0; above < i; above++)
        if (dioph_store_sign(form, above, j))
            return false;
    for (size_t col = j + 1; col < form->length; col++)
        if (!mpz_divisible_p(dioph_store_view(&view, form, i, col), pivot))
            return false;
    return true;
}

/* The column operations that clear row i of the form, by its pivot in column j. */
static dioph_status clear_row(smith *s, size_t i, size_t j)
{
    const dioph_store *form = &s->form;
    DIOPH_SCOPED_MPZ(q);
    for (size_t col = dioph_leading(form, i, j + 1); col < form->length;
         col = dioph_leading(form, i, col + 1)) {
        dioph_view entry, pivot;
        mpz_divexact(q, dioph_store_view(&entry, form, i, col),
                     dioph_store_view(&pivot, form, i, j));
        DIOPH_TRY(dioph_store_submul(&s->ctx->arith, s->column_side, s->found + col, s->column_side,
                                     s->found + j, q));
    }
    return dioph_poll(s->ctx);
}

/* `order` starts with `taken` ascending indices; the others below `count` follow them. */
static void append_others(size_t *order, size_t taken, size_t count)
{
    for (size_t k = 0, next = 0, end = taken; k < count; k++)
        if (next < taken && order[next] == k)
            next++;
        else
            order[end++] = k;
}

/* Splits off what it can of the form. The transpose of the rest is the new core. */
static dioph_status split_form(smith *s)
{
    const dioph_store *form = &s->form;
    size_t *rows = dioph_buffer_reserve(&s->order, form->count + form->length, sizeof *rows);
    if (!rows)
        return DIOPH_ERR_MEMORY;
    size_t *cols = rows + form->count, taken = 0;
    mpz_set_ui(s->det, 1);
    for (size_t i = 0, j = 0; i < form->count; i++, j++) {
        dioph_view view;
        j = dioph_leading(form, i, j);
        if (!splits_off(form, i, j)) {
            mpz_mul(s->det, s->det, dioph_store_view(&view, form, i, j));
            continue;
        }
        DIOPH_TRY(dioph_store_copy_entries(s->factors, 0, s->found + taken, form, i, j, 1));
        if (s->column_side)
            DIOPH_TRY(clear_row(s, i, j));
        rows[taken] = i;
        cols[taken++] = j;
    }
    append_others(rows, taken, form->count);
    append_others(cols, taken, form->length);
    if (s->row_side) {
        DIOPH_TRY(permute(s, s->row_side, rows, form->count));
        DIOPH_TRY(permute(s, s->column_side, cols, form->length));
    }
    s->found += taken;
    trade_sides(s);
    DIOPH_TRY(dioph_select(&s->ctx->arith, &s->work, form,
                           (dioph_indices){rows + taken, form->count - taken},
                           (dioph_indices){cols + taken, form->length - taken}));
    return dioph_store_transpose(&s->core, &s->work);
}

static dioph_status hermite_step(smith *s, const dioph_matrix *core)
{
    if (!s->row_side && mpz_sgn(s->det) && s->core.width == DIOPH_WIDTH_GMP &&
        s->core.length <= FEW_COLUMNS)
        DIOPH_TRY(dioph_hermite_mod(s->ctx, &s->form, &s->core, s->det));
    else
        DIOPH_TRY(dioph_hermite(s->ctx, &s->form, s->row_side ? &s->transform : NULL, core,
                                s->options->route));
    if (s->row_side)
        DIOPH_TRY(apply_transform(s));
    if (s->options->witness)
        DIOPH_TRY(s->options->witness(s->ctx, &s->form, core));
    return split_form(s);
}

/* Starts from the tall one of `a` and its transpose: the form of a wide matrix has large entries
 * right of its pivots even when every invariant factor is 1. */
static dioph_status first_step(smith *s, const dioph_matrix *a)
{
    if (dioph_matrix_rows(a) >= dioph_matrix_cols(a))
        return hermite_step(s, a);
    DIOPH_SCOPED_MATRIX(tall);
    DIOPH_TRY(dioph_matrix_transpose(&tall, a));
    trade_sides(s);
    return hermite_step(s, &tall);
}

/* For the same reason, dependent rows first give way to a reduced basis of their lattice, unless
 * the columns are independent. */
static dioph_status reduced_first_step(smith *s, const dioph_matrix *a)
{
    dioph_context *ctx = s->ctx;
    DIOPH_SCOPED(dioph_profile_free) dioph_profile profile = {0};
    DIOPH_SCOPED_STORE(both);
    DIOPH_SCOPED_STORE(dropped);
    DIOPH_SCOPED_MATRIX(basis);
    const dioph_store *rows;
    DIOPH_TRY(dioph_matrix_dense(&ctx->arith, &rows, &s->work, a));
    DIOPH_TRY(dioph_rank_profile(ctx, &profile, rows));
    const size_t m = rows->count, n = rows->length, rank = profile.rank;
    if (rank == dioph_min(m, n))
        return first_step(s, a);
    DIOPH_TRY(dioph_store_start_copy(&ctx->arith, &both, rows));
    DIOPH_TRY(dioph_store_resize(&both, m, n + m));
    for (size_t i = 0; i < m; i++)
        DIOPH_TRY(dioph_store_set_i64(&both, i, n + i, 1));
    const dioph_lll_options options = {.measured = n, .unproved = true, .dropped = &dropped};
    DIOPH_TRY(dioph_lll_reduce(ctx, &both, &options));
    for (size_t i = 0; i < m; i++)
        DIOPH_TRY(dioph_copy_entries(&s->ctx->arith, s->row_side, i, 0, i < rank ? &both : &dropped,
                                     i < rank ? i : i - rank, n, m));
    DIOPH_TRY(dioph_select(&ctx->arith, &basis.store, &both, dioph_first(rank), dioph_first(n)));
    return first_step(s, &basis);
}

static dioph_status sparse_first_step(smith *s, const dioph_matrix *a)
{
    DIOPH_SCOPED(dioph_units_free) dioph_units units = {0};
    DIOPH_TRY(dioph_eliminate_units(s->ctx, &units, a, 0));
    for (; s->found < units.pivots; s->found++)
        DIOPH_TRY(dioph_store_set_i64(s->factors, 0, s->found, 1));
    const dioph_matrix core = dioph_borrow(&units.core);
    return first_step(s, &core);
}

static void swap_factors(smith *s, size_t i, size_t k)
{
    dioph_store_swap_entries(s->factors, i, k);
    if (s->row_side) {
        dioph_store_swap(s->row_side, i, k);
        dioph_store_swap(s->column_side, i, k);
    }
}

static int compare_factors(const smith *s, size_t i, size_t k)
{
    dioph_view first, second;
    return mpz_cmp(dioph_store_view(&first, s->factors, 0, i),
                   dioph_store_view(&second, s->factors, 0, k));
}

/* Makes each entry divide the next. Moving the least to the front first saves merges, which enlarge
 * the transforms. */
static dioph_status chain_factors(smith *s)
{
    for (size_t i = 0; i < s->found; i++) {
        dioph_view first, second;
        if (mpz_cmp_ui(dioph_store_view(&first, s->factors, 0, i), 1) == 0)
            continue;
        DIOPH_TRY(dioph_poll(s->ctx));
        for (size_t k = i + 1; k < s->found; k++)
            if (compare_factors(s, k, i) < 0)
                swap_factors(s, i, k);
        for (size_t k = i + 1; k < s->found; k++)
            if (!mpz_divisible_p(dioph_store_view(&second, s->factors, 0, k),
                                 dioph_store_view(&first, s->factors, 0, i)))
                DIOPH_TRY(dioph_merge_factors(&s->ctx->arith, s->factors, s->row_side,
                                              s->column_side, i, k));
    }
    return DIOPH_OK;
}

dioph_status dioph_smith(dioph_context *ctx, dioph_store *factors, const dioph_matrix *a,
                         const dioph_smith_options *options)
{
    const size_t m = dioph_matrix_rows(a), n = dioph_matrix_cols(a);
    smith *s = dioph_workspace(ctx, &smith_workspace);
    if (!s)
        return DIOPH_ERR_MEMORY;
    s->ctx = ctx;
    s->options = options;
    s->factors = factors;
    s->found = 0;
    s->row_side = options->left;
    s->column_side = options->right;
    mpz_set_ui(s->det, 0);
    DIOPH_TRY(dioph_store_start(&ctx->arith, factors, 1, dioph_min(m, n)));
    if (options->left) {
        DIOPH_TRY(dioph_store_identity(&ctx->arith, options->left, m, m));
        DIOPH_TRY(dioph_store_identity(&ctx->arith, options->right, n, n));
        DIOPH_TRY(options->reduce ? reduced_first_step(s, a) : first_step(s, a));
    } else if (options->route != DIOPH_ROUTE_MODULAR && dioph_mostly_zero(a)) {
        DIOPH_TRY(sparse_first_step(s, a));
    } else {
        DIOPH_TRY(first_step(s, a));
    }
    while (s->core.length > 0) {
        const dioph_matrix core = dioph_borrow(&s->core);
        DIOPH_TRY(hermite_step(s, &core));
    }
    DIOPH_TRY(chain_factors(s));
    return dioph_store_resize(factors, 1, s->found);
}
