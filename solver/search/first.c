/* In a tightened box that stays open, some kernel vector leads every unknown that has one side away
 * from it, and leaves those with two where they are. So there is a solution as soon as there is one
 * for the closed unknowns alone, which a finite tree decides. Growing boxes then reach a small one.
 */
#include "solver/search/first.h"

#include "solver/search/tighten.h"

dioph_status dioph_plan_box(dioph_context *ctx, dioph_plan *plan, const dioph_region *region,
                            const dioph_box *box, bool one)
{
    DIOPH_TRY(dioph_tree_start(&plan->tree, region, box));
    if (!box->empty)
        dioph_tree_fit_box(&plan->tree);
    return dioph_plan_build(ctx, plan, one);
}

dioph_status dioph_guess(dioph_context *ctx, dioph_findings *findings, const dioph_tree *tree,
                         const dioph_store *interior)
{
    dioph_store *x = &findings->solution.store;
    if (tree->box.empty || interior->count == 0)
        return DIOPH_OK;
    DIOPH_TRY(dioph_tree_round(ctx, x, tree, interior));
    const bool solves = dioph_box_contains(&tree->box, x, 0) &&
                        dioph_region_satisfied(ctx, tree->region, x, findings->count);
    mpz_set_ui(findings->count, solves);
    return DIOPH_OK;
}

static dioph_status search_box(dioph_context *ctx, dioph_findings *findings, dioph_plan *plan,
                               const dioph_region *region, const dioph_box *box,
                               const dioph_store *interior)
{
    DIOPH_TRY(dioph_plan_box(ctx, plan, region, box, true));
    DIOPH_TRY(dioph_guess(ctx, findings, &plan->tree, interior));
    if (mpz_sgn(findings->count) > 0)
        return DIOPH_OK;
    return dioph_run_tasks(ctx, findings, plan, DIOPH_GOAL_FIRST, 0, dioph_plan_tasks(plan));
}

/* Infinite sides become -2^bits and 2^bits. */
static void close_box(dioph_box *box, size_t bits)
{
    mpz_t side;
    mpz_init(side);
    mpz_setbit(side, bits);
    for (size_t k = 0; k < 2 * box->n; k++) {
        if (!dioph_box_side(box, !(k % 2), k / 2))
            dioph_box_narrow(box, !(k % 2), k / 2, side);
        mpz_neg(side, side);
    }
    mpz_clear(side);
}

static dioph_status grow_boxes(dioph_context *ctx, dioph_findings *findings, dioph_plan *plan,
                               const dioph_region *region, dioph_box *box, dioph_store *interior)
{
    size_t bits = dioph_max(dioph_store_bits(&region->lattice.particular),
                            dioph_store_bits(&region->lattice.kernel));
    bits = dioph_max(bits, dioph_store_bits(&region->box.sides));
    for (size_t round = 1; mpz_sgn(findings->count) == 0; round++) {
        bits += round;
        DIOPH_TRY(dioph_poll(ctx));
        DIOPH_TRY(dioph_box_copy(box, &region->box));
        close_box(box, bits);
        DIOPH_TRY(dioph_tighten(ctx, box, interior, region));
        DIOPH_TRY(search_box(ctx, findings, plan, region, box, interior));
    }
    return DIOPH_OK;
}

dioph_status dioph_find_one(dioph_context *ctx, dioph_findings *findings, dioph_plan *plan,
                            const dioph_region *region)
{
    const dioph_store *nearest = &region->lattice.particular;
    if (dioph_box_contains(&region->box, nearest, 0)) {
        DIOPH_TRY(dioph_store_copy(&findings->solution.store, nearest));
        mpz_set_ui(findings->count, 1);
        return DIOPH_OK;
    }
    dioph_status status = search_box(ctx, findings, plan, region, &region->box, &region->interior);
    if (mpz_sgn(findings->count) == 0 ||
        dioph_box_contains(&region->box, &findings->solution.store, 0))
        return status;
    mpz_set_ui(findings->count, 0);
    dioph_box box = {0};
    dioph_store interior = {0};
    if (status == DIOPH_OK)
        status = grow_boxes(ctx, findings, plan, region, &box, &interior);
    dioph_box_free(&box);
    dioph_store_free(&interior);
    return status;
}
