/* Every algorithm substitutes new variables until a coefficient is 1 or -1, and then eliminates its
 * variable. They differ in the substitution, and in the equations that they start from. */
#include "solver/smarandache/smarandache.h"

#include "solver/gra/gra.h"
#include "solver/smarandache/system.h"

/* Makes a coefficient smaller than *least, the smallest so far, and points *least at a smallest. */
typedef dioph_status shrink_fn(dioph_equations *e, dioph_place *least);

/* Steps 6 to 8 of algorithm 4, which allows either remainder. */
static dioph_status by_division(dioph_equations *e, dioph_place *least)
{
    DIOPH_TRY(dioph_smarandache_divide(e, *least, DIOPH_ROUND_NEAREST));
    *least = dioph_smarandache_least(e);
    return DIOPH_OK;
}

/* Steps 7 to 9 of the first algorithm for one equation: integer parts, and x = ... - t. With that
 * change of sign, coefficients N + 1 and N would fall by 1 a step; so a step that cuts the least
 * coefficient by under a quarter is followed by one with least remainders. */
static dioph_status by_floor_division(dioph_equations *e, dioph_place *least)
{
    const dioph_place pivot = *least;
    DIOPH_TRY(dioph_smarandache_divide(e, pivot, DIOPH_ROUND_DOWN));
    dioph_tableau_negate(e->t, pivot.column);
    *least = dioph_smarandache_least(e);
    mpz_ptr before = e->t->scalars[0], after = e->t->scalars[1];
    dioph_view view;
    mpz_mul_ui(before, dioph_store_view(&view, &e->t->columns, pivot.column, pivot.row), 3);
    mpz_mul_ui(after, dioph_store_view(&view, &e->t->columns, least->column, least->row), 4);
    return mpz_cmpabs(after, before) > 0 ? by_division(e, least) : DIOPH_OK;
}

static bool is_unit(const dioph_equations *e, dioph_place place)
{
    dioph_view view;
    return mpz_cmpabs_ui(dioph_store_view(&view, &e->t->columns, place.column, place.row), 1) == 0;
}

/* Steps 5 to 7 of algorithm 2: a remainder of 1 is eliminated before any other unit. */
static dioph_status by_congruence(dioph_equations *e, dioph_place *least)
{
    DIOPH_TRY(dioph_smarandache_least_remainder(e, least));
    if (!is_unit(e, *least))
        *least = dioph_smarandache_least(e);
    return DIOPH_OK;
}

/* The variables that remain are the parameters. */
static dioph_status read_answer(dioph_equations *e, dioph_solution *out)
{
    size_t count = 0;
    for (size_t column = 0; column < e->n; column++)
        if (!dioph_store_is_zero(&e->t->columns, column))
            dioph_tableau_swap(e->t, count++, column);
    return dioph_tableau_answer(e->t, out, 0, count, e->n);
}

/* A substitution keeps the gcd of every equation, so only an elimination calls for simplifying
 * again. A repeated equation needs no search: it becomes an identity when its twin is solved. */
static dioph_status eliminate_all(dioph_equations *e, dioph_solution *out, shrink_fn *shrink)
{
    for (size_t done = 0;; done++) {
        if (e->m > 1)
            DIOPH_TRY(dioph_progress(e->t->ctx, "equations", done, e->m));
        if (e->main)
            DIOPH_TRY(dioph_smarandache_split(e));
        DIOPH_TRY(dioph_smarandache_simplify(e, &out->solvable));
        if (!out->solvable)
            return DIOPH_OK;
        dioph_place least = dioph_smarandache_least(e);
        if (least.row == e->m)
            return read_answer(e, out);
        e->changed = e->n;
        while (!is_unit(e, least))
            DIOPH_TRY(shrink(e, &least));
        DIOPH_TRY(dioph_smarandache_eliminate(e, least));
    }
}

static dioph_status solve_system(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                 const dioph_store *b, shrink_fn *shrink)
{
    dioph_equations e = {.m = a->count, .n = a->length};
    DIOPH_TRY(dioph_tableau_open_system(ctx, &e.t, a, b));
    return eliminate_all(&e, out, shrink);
}

static dioph_status solve_fractions(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                    const dioph_store *b, shrink_fn *shrink)
{
    dioph_equations e = {.m = a->count, .n = a->length};
    DIOPH_TRY(dioph_tableau_open_system(ctx, &e.t, a, b));
    e.main = dioph_alloc(e.m, sizeof *e.main);
    dioph_status status = e.main ? dioph_smarandache_solve_rationally(&e) : DIOPH_ERR_MEMORY;
    if (status == DIOPH_OK)
        status = eliminate_all(&e, out, shrink);
    dioph_free(e.main);
    return status;
}

static dioph_status solve_equation(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                   const dioph_store *b, shrink_fn *shrink)
{
    if (a->count > 1)
        return dioph_fail(ctx, DIOPH_ERR_UNSUPPORTED,
                          "this method solves one equation, and the system has %zu; "
                          "smarandache-1 to smarandache-5 solve systems",
                          a->count);
    return solve_system(ctx, out, a, b, shrink);
}

dioph_status dioph_smarandache_division_solve(dioph_context *ctx, dioph_solution *out,
                                              const dioph_store *a, const dioph_store *b)
{
    return solve_equation(ctx, out, a, b, by_floor_division);
}

dioph_status dioph_smarandache_congruence_solve(dioph_context *ctx, dioph_solution *out,
                                                const dioph_store *a, const dioph_store *b)
{
    return solve_equation(ctx, out, a, b, by_congruence);
}

/* The statements are composed as they come, which gives the digits of the paper's reverse way
 * without keeping them all. */
dioph_status dioph_smarandache_1_solve(dioph_context *ctx, dioph_solution *out,
                                       const dioph_store *a, const dioph_store *b)
{
    return dioph_solve_by_rows(ctx, out, a, b, dioph_smarandache_division_solve);
}

dioph_status dioph_smarandache_2_solve(dioph_context *ctx, dioph_solution *out,
                                       const dioph_store *a, const dioph_store *b)
{
    return solve_system(ctx, out, a, b, by_congruence);
}

dioph_status dioph_smarandache_3_solve(dioph_context *ctx, dioph_solution *out,
                                       const dioph_store *a, const dioph_store *b)
{
    return solve_fractions(ctx, out, a, b, by_congruence);
}

dioph_status dioph_smarandache_4_solve(dioph_context *ctx, dioph_solution *out,
                                       const dioph_store *a, const dioph_store *b)
{
    return solve_system(ctx, out, a, b, by_division);
}

dioph_status dioph_smarandache_5_solve(dioph_context *ctx, dioph_solution *out,
                                       const dioph_store *a, const dioph_store *b)
{
    return solve_fractions(ctx, out, a, b, by_division);
}
