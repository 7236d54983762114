#include "solver/search/region.h"

#include "solver/core/rows.h"
#include "solver/lattice/lll.h"
#include "solver/search/tighten.h"

void dioph_region_free(dioph_region *region)
{
    dioph_store_free(&region->a);
    dioph_store_free(&region->b);
    dioph_store_free(&region->moduli);
    dioph_box_free(&region->box);
    dioph_solution_free(&region->lattice);
    dioph_store_free(&region->interior);
}

bool dioph_region_satisfied(const dioph_context *ctx, const dioph_region *region,
                            const dioph_store *x, mpz_ptr scratch)
{
    for (size_t i = 0; i < region->a.count; i++) {
        dioph_view b, modulus;
        dioph_store_dot(&ctx->arith, scratch, &region->a, i, x, 0);
        if (!mpz_congruent_p(scratch, dioph_store_view(&b, &region->b, 0, i),
                             dioph_store_view(&modulus, &region->moduli, 0, i)))
            return false;
    }
    return true;
}

static dioph_status read_equations(dioph_context *ctx, dioph_region *region,
                                   const dioph_search_problem *problem)
{
    if (!problem->a)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "the problem has no matrix");
    const dioph_store *rows;
    DIOPH_TRY(dioph_matrix_dense(&ctx->arith, &rows, &region->a, problem->a));
    if (rows != &region->a)
        DIOPH_TRY(dioph_store_copy(&region->a, rows));
    DIOPH_TRY(dioph_matrix_copy_vector(ctx, &region->b, problem->b, rows->count, "b"));
    DIOPH_TRY(
        dioph_matrix_copy_vector(ctx, &region->moduli, problem->moduli, rows->count, "moduli"));
    for (size_t i = 0; i < rows->count; i++)
        if (dioph_store_sign(&region->moduli, 0, i) < 0)
            return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "the modulus of equation %zu is negative",
                              i + 1);
    return DIOPH_OK;
}

static dioph_status read_side(dioph_context *ctx, dioph_box *box, dioph_side side,
                              const dioph_matrix *bounds, const bool *absent)
{
    if (!bounds)
        return DIOPH_OK;
    dioph_store values = {0};
    const dioph_status status = dioph_matrix_copy_vector(ctx, &values, bounds, box->n,
                                                         side == DIOPH_LOWER ? "lower" : "upper");
    for (size_t j = 0; status == DIOPH_OK && j < box->n; j++) {
        dioph_view view;
        if (!absent || !absent[j])
            dioph_box_narrow(box, side, j, dioph_store_view(&view, &values, 0, j));
    }
    dioph_store_free(&values);
    return status;
}

/* A plain system for the lattice: a further unknown for each congruence, and x_j = value for each
 * fixed unknown. */
static dioph_status extend_system(dioph_context *ctx, dioph_store *a, dioph_store *b,
                                  const dioph_region *region)
{
    const size_t m = region->a.count, n = region->a.length;
    size_t rows = m, columns = n;
    for (size_t i = 0; i < m; i++)
        columns += dioph_store_sign(&region->moduli, 0, i) != 0;
    for (size_t j = 0; j < n; j++)
        rows += dioph_box_fixed(&region->box, j);
    DIOPH_TRY(dioph_store_start(&ctx->arith, a, rows, columns));
    DIOPH_TRY(dioph_store_start(&ctx->arith, b, 1, rows));
    DIOPH_TRY(dioph_store_copy_entries(b, 0, 0, &region->b, 0, 0, m));
    for (size_t i = 0, column = n; i < m; i++) {
        DIOPH_TRY(dioph_copy_entries(&ctx->arith, a, i, 0, &region->a, i, 0, n));
        if (dioph_store_sign(&region->moduli, 0, i) != 0)
            DIOPH_TRY(dioph_copy_entries(&ctx->arith, a, i, column++, &region->moduli, 0, i, 1));
    }
    for (size_t j = 0, row = m; j < n; j++)
        if (dioph_box_fixed(&region->box, j)) {
            DIOPH_TRY(dioph_store_set_i64(a, row, j, 1));
            DIOPH_TRY(dioph_store_set(b, 0, row++, dioph_box_side(&region->box, DIOPH_LOWER, j)));
        }
    return DIOPH_OK;
}

static dioph_status find_lattice(dioph_context *ctx, dioph_region *region)
{
    dioph_solution *lattice = &region->lattice;
    dioph_store a = {0}, b = {0};
    dioph_status status = extend_system(ctx, &a, &b, region);
    if (status == DIOPH_OK)
        status = dioph_auto_solve(ctx, lattice, &a, &b);
    dioph_store_free(&a);
    dioph_store_free(&b);
    DIOPH_TRY(status);
    if (!lattice->solvable) {
        region->box.empty = true;
        return DIOPH_OK;
    }
    /* x determines the further unknowns, so the basis stays independent without them. */
    const dioph_lll_options quick = {.unproved = true};
    DIOPH_TRY(dioph_store_resize(&lattice->particular, 1, region->box.n));
    DIOPH_TRY(dioph_store_resize(&lattice->kernel, lattice->kernel.count, region->box.n));
    DIOPH_TRY(dioph_lll_reduce(ctx, &lattice->kernel, &quick));
    return dioph_nearest_plane(ctx, &lattice->particular, &lattice->kernel, &quick);
}

/* On the lattice, x_j moves in steps of the gcd of its column: rounds its sides inwards to values
 * that it takes. Tells whether that fixed an unknown which the lattice still moves. */
static bool round_to_steps(dioph_box *box, const dioph_solution *lattice, size_t j, mpz_ptr step,
                           mpz_ptr value)
{
    dioph_view view;
    mpz_set_ui(step, 0);
    for (size_t i = 0; i < lattice->kernel.count && mpz_cmp_ui(step, 1) != 0; i++)
        mpz_gcd(step, step, dioph_store_view(&view, &lattice->kernel, i, j));
    mpz_srcptr taken = dioph_store_view(&view, &lattice->particular, 0, j);
    for (dioph_side side = DIOPH_LOWER; side <= DIOPH_UPPER; side++) {
        mpz_srcptr bound = dioph_box_side(box, side, j);
        if (mpz_sgn(step) == 0) {
            dioph_box_narrow(box, side, j, taken);
        } else if (bound) {
            mpz_sub(value, taken, bound);
            (side == DIOPH_LOWER ? mpz_fdiv_r : mpz_cdiv_r)(value, value, step);
            mpz_add(value, value, bound);
            dioph_box_narrow(box, side, j, value);
        }
    }
    return mpz_sgn(step) != 0 && dioph_box_fixed(box, j);
}

static bool round_box(dioph_box *box, const dioph_solution *lattice)
{
    mpz_t step, value;
    mpz_inits(step, value, NULL);
    bool fixed = false;
    for (size_t j = 0; j < box->n; j++)
        fixed |= round_to_steps(box, lattice, j, step, value);
    mpz_clears(step, value, NULL);
    return fixed;
}

dioph_status dioph_region_read(dioph_context *ctx, dioph_region *region,
                               const dioph_search_problem *problem)
{
    dioph_box *box = &region->box;
    DIOPH_TRY(read_equations(ctx, region, problem));
    DIOPH_TRY(dioph_box_reset(box, region->a.length));
    DIOPH_TRY(read_side(ctx, box, DIOPH_LOWER, problem->lower, problem->no_lower));
    DIOPH_TRY(read_side(ctx, box, DIOPH_UPPER, problem->upper, problem->no_upper));
    /* Each further round has fixed another unknown. */
    for (bool again = true; again && !box->empty;) {
        DIOPH_TRY(dioph_tighten(ctx, box, &region->interior, region));
        if (!box->empty)
            DIOPH_TRY(find_lattice(ctx, region));
        again = !box->empty && round_box(box, &region->lattice);
    }
    return DIOPH_OK;
}
