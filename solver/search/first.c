/* In a tightened box that stays open, some kernel vector leads every unknown that has one side away
 * from it, and leaves those with two where they are. So there is a solution as soon as there is one
 * for the closed unknowns alone, which a finite tree decides. With those fixed, the room around a
 * point well inside a growing box grows too, until rounding that point to the lattice stays inside.
 */
#include "solver/search/first.h"

#include "solver/search/simplex.h"

dioph_status dioph_plan_box(dioph_context *ctx, dioph_plan *plan, const dioph_region *region,
                            const dioph_store *interior)
{
    DIOPH_TRY(dioph_tree_start(&plan->tree, region, &region->box));
    if (!region->box.empty)
        dioph_tree_fit_box(&plan->tree);
    plan->tree.hint = interior;
    return dioph_plan_build(ctx, plan, interior != NULL);
}

/* Closed unknowns take their values in `point`, and infinite sides become -2^bits and 2^bits. */
static void close_box(dioph_box *box, const dioph_store *point, size_t bits)
{
    mpz_t far[2];
    mpz_inits(far[DIOPH_LOWER], far[DIOPH_UPPER], NULL);
    mpz_setbit(far[DIOPH_UPPER], bits);
    mpz_neg(far[DIOPH_LOWER], far[DIOPH_UPPER]);
    for (size_t j = 0; j < box->n; j++) {
        const bool closed = dioph_box_closed(box, j);
        for (dioph_side side = DIOPH_LOWER; side <= DIOPH_UPPER; side++) {
            dioph_view view;
            dioph_box_narrow(box, side, j,
                             closed ? dioph_store_view(&view, point, 0, j) : far[side]);
        }
    }
    mpz_clears(far[DIOPH_LOWER], far[DIOPH_UPPER], NULL);
}

typedef struct growth {
    dioph_box box;
    dioph_store point, interior; /* `point` is right in the closed unknowns */
} growth;

static dioph_status grow_boxes(dioph_context *ctx, dioph_findings *findings, dioph_plan *plan,
                               const dioph_region *region, growth *g)
{
    size_t bits = dioph_max(dioph_store_bits(&region->lattice.particular),
                            dioph_store_bits(&region->lattice.kernel));
    bits = dioph_max(bits, dioph_store_bits(&region->box.sides));
    for (size_t round = 1; mpz_sgn(findings->count) == 0; round++) {
        bits += round;
        DIOPH_TRY(dioph_poll(ctx));
        DIOPH_TRY(dioph_box_copy(&g->box, &region->box));
        close_box(&g->box, &g->point, bits);
        DIOPH_TRY(dioph_simplex_bounds(ctx, &g->box, &g->interior, region));
        DIOPH_TRY(dioph_tree_start(&plan->tree, region, &g->box));
        if (g->box.empty)
            continue;
        dioph_tree_fit_box(&plan->tree);
        DIOPH_TRY(dioph_tree_guess(ctx, &plan->tree, &g->interior));
        if (plan->tree.guess.count > 0)
            DIOPH_TRY(dioph_findings_set(findings, &plan->tree.guess));
    }
    return DIOPH_OK;
}

dioph_status dioph_find_one(dioph_context *ctx, dioph_findings *findings, dioph_plan *plan,
                            const dioph_region *region)
{
    if (dioph_box_contains(&region->box, &region->lattice.particular, 0))
        return dioph_findings_set(findings, &region->lattice.particular);
    DIOPH_TRY(dioph_plan_box(ctx, plan, region, &region->interior));
    dioph_status status =
        dioph_run_tasks(ctx, findings, plan, DIOPH_GOAL_FIRST, 0, dioph_plan_tasks(plan));
    if (mpz_sgn(findings->count) == 0 ||
        dioph_box_contains(&region->box, &findings->solution.store, 0))
        return status;
    mpz_set_ui(findings->count, 0);
    growth g = {0};
    dioph_store_exchange(&g.point, &findings->solution.store);
    if (status == DIOPH_OK)
        status = grow_boxes(ctx, findings, plan, region, &g);
    dioph_box_free(&g.box);
    dioph_store_free(&g.point);
    dioph_store_free(&g.interior);
    return status;
}
