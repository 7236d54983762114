/* The choice of route to a Hermite form: machine words, unit pivots, or linear algebra. */
#include "solver/forms/hermite.h"

#include "kernels/hermite/hermite.h"
#include "solver/forms/units.h"

#include <string.h>

/* Euclid's algorithm is always tried up to the first rank. Up to the second it is tried while rank
 * times (entry bits + 2) is within the budget; past that it seldom stays in 128 bits. */
enum { SMALL_RANK = 10, EUCLID_MAX_RANK = 26, EUCLID_BUDGET = 80 };

static void release_store(void *store)
{
    dioph_store_free(store);
}

static const dioph_workspace_type augmented_workspace = {sizeof(dioph_store), NULL, release_store};

/* Runs the word kernels on the first n columns. *rank is SIZE_MAX if 128 bits are too few. */
static dioph_status run_euclid(dioph_arith *arith, size_t *rank, dioph_store *rows, size_t n)
{
    const dioph_hermite_shape shape = {rows->count, rows->stride, n, rows->length};
    if (rows->width == DIOPH_WIDTH_64) {
        if (dioph_hermite_i64(rank, dioph_store_i64(rows, 0), shape))
            return DIOPH_OK;
        DIOPH_TRY(dioph_store_overflowed(arith, rows));
    }
    if (rows->width == DIOPH_WIDTH_GMP ||
        !dioph_hermite_i128(rank, dioph_store_i128(rows, 0), shape))
        *rank = SIZE_MAX;
    return DIOPH_OK;
}

static dioph_status euclid_with_transform(dioph_context *ctx, size_t *rank, dioph_store *form,
                                          dioph_store *transform)
{
    const size_t m = form->count, n = form->length;
    dioph_store *both = dioph_workspace(ctx, &augmented_workspace);
    if (!both)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_store_start(&ctx->arith, both, m, n + m));
    for (size_t i = 0; i < m; i++) {
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, both, i, 0, form, i, 0, n));
        DIOPH_TRY(dioph_store_set_i64(both, i, n + i, 1));
    }
    DIOPH_TRY(run_euclid(&ctx->arith, rank, both, n));
    if (*rank == SIZE_MAX)
        return DIOPH_OK;
    DIOPH_TRY(dioph_store_start(&ctx->arith, transform, m, m));
    for (size_t i = 0; i < m; i++) {
        DIOPH_TRY(dioph_store_copy_entries(form, i, 0, both, i, 0, n));
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, transform, i, 0, both, i, n, m));
    }
    return DIOPH_OK;
}

static bool is_small(size_t m, size_t n)
{
    return dioph_min(m, n) <= SMALL_RANK;
}

static bool suits_euclid(const dioph_arith *arith, const dioph_store *a)
{
    const size_t rank = dioph_min(a->count, a->length);
    return rank > 0 && arith->min_width != DIOPH_WIDTH_GMP &&
           (rank <= SMALL_RANK ||
            (rank <= EUCLID_MAX_RANK && rank * (dioph_store_bits(a) + 2) <= EUCLID_BUDGET));
}

static dioph_status dense_form(dioph_context *ctx, dioph_store *form, dioph_store *transform,
                               const dioph_store *a, dioph_hermite_route route)
{
    if (route != DIOPH_ROUTE_MODULAR && suits_euclid(&ctx->arith, a)) {
        size_t rank;
        DIOPH_TRY(dioph_store_start_copy(&ctx->arith, form, a));
        DIOPH_TRY(transform ? euclid_with_transform(ctx, &rank, form, transform)
                            : run_euclid(&ctx->arith, &rank, form, a->length));
        if (rank != SIZE_MAX)
            return dioph_store_resize(form, rank, a->length);
    }
    return dioph_hermite_modular(ctx, form, transform, a, route == DIOPH_ROUTE_SATURATED);
}

/* place[k] is the row of the form that takes unit pivot k, or row k - pivots of the core's form. */
static dioph_status order_by_pivot(size_t *place, const dioph_units *units,
                                   const dioph_store *core_form, size_t n)
{
    DIOPH_SCOPED_BUFFER(memory);
    size_t *owner = dioph_buffer_reserve(&memory, n, sizeof *owner);
    if (!owner)
        return DIOPH_ERR_MEMORY;
    memset(owner, 0xff, n * sizeof *owner);
    for (size_t k = 0; k < units->pivots; k++)
        owner[units->cols[k]] = k;
    for (size_t k = 0; k < core_form->count; k++)
        owner[units->cols[units->pivots + dioph_leading(core_form, k, 0)]] = units->pivots + k;
    for (size_t j = 0, row = 0; j < n; j++)
        if (owner[j] != SIZE_MAX)
            place[owner[j]] = row++;
    return DIOPH_OK;
}

/* The steps, then the core's transform, with the rows put in their places. */
static dioph_status assemble_transform(dioph_context *ctx, dioph_store *transform,
                                       const dioph_units *units, const dioph_store *core_transform,
                                       dioph_indices places)
{
    dioph_arith *arith = &ctx->arith;
    const size_t m = places.count, pivots = units->pivots, core = units->core.count;
    DIOPH_SCOPED_STORE(steps);
    DIOPH_SCOPED_STORE(core_rows);
    DIOPH_SCOPED_STORE(product);
    DIOPH_TRY(dioph_store_identity(arith, &steps, m, m));
    for (size_t k = 0; k < units->step_count; k++) {
        const dioph_row_step step = units->steps[k];
        DIOPH_TRY(dioph_poll(ctx));
        DIOPH_TRY(
            dioph_store_submul_i64(arith, &steps, step.target, &steps, step.source, step.factor));
    }
    DIOPH_TRY(dioph_select(arith, &core_rows, &steps, (dioph_indices){units->rows + pivots, core},
                           dioph_first(m)));
    DIOPH_TRY(dioph_multiply(ctx, &product, core_transform, &core_rows));
    DIOPH_TRY(dioph_store_start(arith, transform, m, m));
    for (size_t k = 0; k < m; k++) {
        const bool in_core = k >= pivots && k < pivots + core;
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, transform, places.at[k], 0,
                                     in_core ? &product : &steps,
                                     in_core ? k - pivots : units->rows[k], 0, m));
    }
    return DIOPH_OK;
}

/* A row that leads with a unit is a row of the form, but for reduction. */
static dioph_status sparse_form(dioph_context *ctx, dioph_store *form, dioph_store *transform,
                                const dioph_matrix *a, dioph_hermite_route route)
{
    const size_t m = dioph_matrix_rows(a), n = dioph_matrix_cols(a);
    DIOPH_SCOPED(dioph_units_free) dioph_units units = {0};
    DIOPH_SCOPED_STORE(core_form);
    DIOPH_SCOPED_STORE(core_transform);
    DIOPH_SCOPED_BUFFER(memory);
    DIOPH_TRY(dioph_eliminate_units(ctx, &units, a,
                                    DIOPH_UNITS_LEADING | (transform ? DIOPH_UNITS_STEPS : 0)));
    DIOPH_TRY(dense_form(ctx, &core_form, transform ? &core_transform : NULL, &units.core, route));
    size_t *place = dioph_buffer_reserve(&memory, m, sizeof *place);
    if (!place)
        return DIOPH_ERR_MEMORY;
    for (size_t k = 0; k < m; k++)
        place[k] = k;
    DIOPH_TRY(order_by_pivot(place, &units, &core_form, n));
    if (transform)
        DIOPH_TRY(
            assemble_transform(ctx, transform, &units, &core_transform, (dioph_indices){place, m}));

    DIOPH_TRY(dioph_store_start(&ctx->arith, form, units.pivots + core_form.count, n));
    DIOPH_TRY(
        dioph_scatter(&ctx->arith, form, (dioph_indices){place + units.pivots, core_form.count},
                      (dioph_indices){units.cols + units.pivots, core_form.length}, &core_form));
    for (size_t k = 0; k < units.pivots; k++) {
        DIOPH_TRY(dioph_units_row(&ctx->arith, form, place[k], &units, units.rows[k]));
        if (dioph_store_sign(form, place[k], units.cols[k]) > 0)
            continue;
        dioph_store_negate(form, place[k]);
        if (transform)
            dioph_store_negate(transform, place[k]);
    }
    return dioph_reduce_above(ctx, form, transform, false);
}

dioph_status dioph_hermite(dioph_context *ctx, dioph_store *form, dioph_store *transform,
                           const dioph_matrix *a, dioph_hermite_route route)
{
    if (route != DIOPH_ROUTE_MODULAR && !is_small(dioph_matrix_rows(a), dioph_matrix_cols(a)) &&
        dioph_mostly_zero(a))
        return sparse_form(ctx, form, transform, a, route);
    if (!a->sparse)
        return dense_form(ctx, form, transform, &a->store, route);
    DIOPH_SCOPED_STORE(scratch);
    const dioph_store *rows;
    DIOPH_TRY(dioph_matrix_dense(&ctx->arith, &rows, &scratch, a));
    return dense_form(ctx, form, transform, rows, route);
}
