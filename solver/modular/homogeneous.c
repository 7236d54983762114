/* With y the free unknowns and then s, the kernel of [A | -b] is x = -X y / d for each y with
 * X y = 0 mod d. A few rows of X usually imply the others. They give a lattice that contains every
 * such y, and it has no more if substitution divides exactly; rows that fail are added. */
#include "solver/modular/homogeneous.h"

#include "solver/modular/lifted.h"
#include "solver/modular/substitute.h"

/* Substitution is tried after this many rows in turn, plus one for each essential coordinate, have
 * added nothing. */
enum { IDLE_ROWS = 3 };

typedef struct kernel_search {
    dioph_system *system;
    dioph_congruences *lattice;
    bool *failed;
    bool integers; /* only s = 1 is of interest */
} kernel_search;

static bool is_refuted(const kernel_search *search)
{
    return search->integers && dioph_congruences_last_height(search->lattice);
}

/* Adds the rows that failed or, at first, rows until they stop adding anything. */
static dioph_status add_rows(dioph_context *ctx, const kernel_search *search, bool at_first)
{
    dioph_system *system = search->system;
    size_t idle = 0;
    for (size_t i = 0;
         i < system->rank && !dioph_congruences_complete(search->lattice) && !is_refuted(search);
         i++) {
        if (at_first && idle >= IDLE_ROWS + search->lattice->columns.count)
            break;
        if (!at_first && !search->failed[i])
            continue;
        bool changed;
        DIOPH_TRY(dioph_progress(ctx, "congruences", i, system->rank));
        DIOPH_TRY(dioph_system_row(ctx, &system->work, system, i));
        DIOPH_TRY(dioph_congruences_add(ctx, search->lattice, &changed, &system->work, 0));
        idle = changed ? 0 : idle + 1;
    }
    return DIOPH_OK;
}

static dioph_status find_kernel(dioph_context *ctx, dioph_store *kernel, kernel_search *search)
{
    dioph_system *system = search->system;
    search->failed = dioph_buffer_reserve(&system->failed, system->rank, sizeof(bool));
    if (!search->failed)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_congruences_start(ctx, &search->lattice, system->free + 1, system->denominator,
                                      system->is_determinant));
    for (bool at_first = true, exact = false; !exact; at_first = false) {
        DIOPH_TRY(add_rows(ctx, search, at_first));
        if (is_refuted(search))
            return DIOPH_OK;
        DIOPH_TRY(dioph_substitute(ctx, kernel, search->failed, system, search->lattice));
        exact = true;
        for (size_t i = 0; i < system->rank; i++)
            exact &= !search->failed[i];
    }
    return DIOPH_OK;
}

/* The kernel's last vector is the particular solution. */
static dioph_status finish(dioph_context *ctx, dioph_solution *out, dioph_store *denominator,
                           const kernel_search *search)
{
    const dioph_system *system = search->system;
    const dioph_width least = ctx->arith.min_width;
    out->rank = system->rank;
    dioph_congruences_write(search->lattice, &out->kernel, system->cols + system->rank,
                            system->free);
    DIOPH_TRY(dioph_store_copy_range(&out->particular, &out->kernel, system->free, 1));
    DIOPH_TRY(dioph_store_resize(&out->kernel, system->free, out->kernel.length));
    DIOPH_TRY(dioph_store_narrow(&out->particular, least));
    DIOPH_TRY(dioph_store_narrow(&out->kernel, least));
    if (!denominator)
        return DIOPH_OK;
    mpz_srcptr multiple = dioph_congruences_last_height(search->lattice);
    DIOPH_TRY(dioph_store_start(&ctx->arith, denominator, 1, 1));
    return multiple ? dioph_store_set(denominator, 0, 0, multiple)
                    : dioph_store_set_i64(denominator, 0, 0, 1);
}

/* With no free unknown, the solution is -X / d, and the least s is its least denominator. */
static dioph_status finish_unique(dioph_context *ctx, dioph_solution *out, dioph_store *denominator,
                                  dioph_system *system)
{
    const size_t n = system->rank;
    DIOPH_TRY(dioph_system_expand(ctx, system));
    mpz_neg(system->denominator, system->denominator);
    if (mpz_sgn(system->denominator) < 0)
        dioph_negate_fractions(&system->x, system->denominator);
    if (denominator) {
        DIOPH_TRY(dioph_lowest_terms(ctx, &system->x, system->denominator, system->t));
        DIOPH_TRY(dioph_store_start(&ctx->arith, denominator, 1, 1));
        DIOPH_TRY(dioph_store_set(denominator, 0, 0, system->denominator));
        mpz_set_ui(system->denominator, 1);
    }
    out->rank = n;
    DIOPH_TRY(dioph_store_start(&ctx->arith, &out->kernel, 0, n));
    DIOPH_TRY(dioph_store_start_for(ctx, &out->particular, 1, n, dioph_store_bits(&system->x)));
    for (size_t i = 0; i < n && out->solvable; i++) {
        dioph_view view;
        mpz_srcptr x = dioph_store_view(&view, &system->x, i, 0);
        if (mpz_cmp_ui(system->denominator, 1) != 0) {
            DIOPH_TRY(dioph_poll(ctx));
            mpz_tdiv_qr(system->t, system->u, x, system->denominator);
            out->solvable = mpz_sgn(system->u) == 0;
            x = system->t;
        }
        dioph_store_put(&out->particular, 0, system->cols[i], x);
    }
    return dioph_store_narrow(&out->particular, ctx->arith.min_width);
}

typedef struct request {
    dioph_solution *out;
    dioph_store *denominator;
} request;

static dioph_status solve(dioph_context *ctx, dioph_system *system, void *data)
{
    dioph_solution *out = ((const request *)data)->out;
    dioph_store *denominator = ((const request *)data)->denominator;
    kernel_search search = {.system = system, .integers = !denominator};
    const dioph_goal goal = search.integers ? DIOPH_GOAL_INTEGER : DIOPH_GOAL_RATIONAL;
    bool found = false;
    system->may_defer = true;
    DIOPH_TRY(dioph_system_solve(ctx, system, goal));
    if (system->deferred)
        DIOPH_TRY(
            dioph_lift_kernel(ctx, &found, &out->kernel, &search.lattice, system, search.integers));
    system->may_defer = false;
    if (system->deferred && !found)
        DIOPH_TRY(dioph_system_solve(ctx, system, goal));
    out->solvable = system->consistent;
    if (!out->solvable)
        return DIOPH_OK;
    if (system->free == 0)
        return finish_unique(ctx, out, denominator, system);
    if (!found)
        DIOPH_TRY(find_kernel(ctx, &out->kernel, &search));
    out->solvable = !is_refuted(&search);
    return out->solvable ? finish(ctx, out, denominator, &search) : DIOPH_OK;
}

dioph_status dioph_solve_homogeneous(dioph_context *ctx, dioph_solution *out,
                                     dioph_store *denominator, const dioph_store *a,
                                     const dioph_store *b)
{
    /* Until the end, the particular solution's store lends its room to the column -b. */
    dioph_store *column = &out->particular;
    DIOPH_TRY(dioph_store_transpose(column, b));
    for (size_t i = 0; i < column->count; i++)
        dioph_store_negate(column, i);
    return dioph_with_system(ctx, a, column, solve, &(request){out, denominator});
}
