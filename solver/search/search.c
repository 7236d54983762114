#include "solver/search/search.h"

#include "solver/search/first.h"
#include "solver/search/shortest.h"

#include <math.h>

/* SHORTEST goes through every solution if it expects no more solutions, or nodes, than this. */
static const double few = 1e4;

dioph_search *dioph_search_new(void)
{
    dioph_search *search = dioph_alloc_zero(1, sizeof *search);
    if (!search)
        return NULL;
    dioph_plan_init(&search->plan);
    mpz_init(search->findings.count);
    if (dioph_store_reset(&search->count.store, 1, 1, DIOPH_WIDTH_64) == DIOPH_OK)
        return search;
    dioph_search_free(search);
    return NULL;
}

void dioph_search_free(dioph_search *search)
{
    if (!search)
        return;
    dioph_region_free(&search->region);
    dioph_plan_clear(&search->plan);
    mpz_clear(search->findings.count);
    dioph_matrix_release(&search->findings.solution);
    dioph_matrix_release(&search->count);
    dioph_free(search);
}

static bool wants_one(dioph_goal goal)
{
    return goal == DIOPH_GOAL_FIRST || goal == DIOPH_GOAL_SHORTEST;
}

static dioph_status forget_findings(dioph_search *search)
{
    mpz_set_ui(search->findings.count, 0);
    return dioph_store_reset(&search->count.store, 1, 1, DIOPH_WIDTH_64);
}

static dioph_status refuse_open(dioph_context *ctx, const dioph_box *box, size_t j)
{
    return dioph_fail(ctx, DIOPH_ERR_UNBOUNDED,
                      "the equations and bounds give unknown %zu no %s bound, so there are either "
                      "no solutions or infinitely many; bound it, or ask for the first or the "
                      "shortest",
                      j + 1, dioph_box_side(box, DIOPH_UPPER, j) ? "lower" : "upper");
}

static dioph_status prepare(dioph_context *ctx, dioph_search *search,
                            const dioph_search_problem *given)
{
    dioph_search_problem problem;
    DIOPH_TRY(dioph_read_sized(ctx, &problem, sizeof problem, sizeof problem, given, "problem"));
    if ((unsigned)problem.goal > DIOPH_GOAL_SHORTEST)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "there is no goal %d", (int)problem.goal);
    if (ctx->options.method != DIOPH_METHOD_AUTO && ctx->options.method != DIOPH_METHOD_LATTICE)
        return dioph_fail(ctx, DIOPH_ERR_UNSUPPORTED,
                          "method %s does not search; use auto or lattice",
                          dioph_method_name(ctx->options.method));
    search->goal = problem.goal;
    DIOPH_TRY(dioph_region_read(ctx, &search->region, &problem));
    const dioph_box *box = &search->region.box;
    const size_t open = dioph_box_first_open(box);
    search->one_tree = box->empty || open == box->n;
    if (!search->one_tree)
        return wants_one(problem.goal) ? DIOPH_OK : refuse_open(ctx, box, open);
    DIOPH_TRY(dioph_plan_box(ctx, &search->plan, &search->region,
                             problem.goal == DIOPH_GOAL_FIRST ? &search->region.interior : NULL));
    const dioph_tree *tree = &search->plan.tree;
    if (problem.goal == DIOPH_GOAL_SHORTEST && !tree->box.empty)
        search->one_tree = fmin(tree->log_solutions, tree->log_nodes) <= log(few);
    return DIOPH_OK;
}

static dioph_status enter(dioph_context *ctx, dioph_search *search)
{
    const dioph_status status = dioph_enter(ctx);
    if (!search)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "the search is a null pointer");
    DIOPH_TRY(forget_findings(search));
    return status;
}

dioph_status dioph_search_prepare(dioph_context *ctx, dioph_search *search,
                                  const dioph_search_problem *problem)
{
    if (!ctx)
        return DIOPH_ERR_ARGUMENT;
    dioph_status status = enter(ctx, search);
    if (status == DIOPH_OK)
        status = prepare(ctx, search, problem);
    if (search)
        search->prepared = status == DIOPH_OK;
    return dioph_leave(ctx, status);
}

static dioph_status run_sequence(dioph_context *ctx, dioph_search *search)
{
    dioph_findings *findings = &search->findings;
    DIOPH_TRY(dioph_find_one(ctx, findings, &search->plan, &search->region));
    if (search->goal == DIOPH_GOAL_FIRST || mpz_sgn(findings->count) == 0)
        return DIOPH_OK;
    return dioph_shorten(ctx, findings, &search->plan, &search->region);
}

/* Rounded up, so that part 0 has the first task. */
static size_t first_task(const dioph_plan *plan, size_t part, size_t parts)
{
    return (size_t)(((dioph_u128)dioph_plan_tasks(plan) * part + parts - 1) / parts);
}

static dioph_status run_part(dioph_context *ctx, dioph_search *search, size_t part, size_t parts)
{
    const dioph_plan *plan = &search->plan;
    if (!search->prepared)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "the search has not been prepared");
    if (part >= parts)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "there is no part %zu of %zu", part, parts);
    if (!search->one_tree)
        return part == 0 ? run_sequence(ctx, search) : DIOPH_OK;
    return dioph_run_tasks(ctx, &search->findings, plan, search->goal,
                           first_task(plan, part, parts), first_task(plan, part + 1, parts));
}

static dioph_status publish(dioph_search *search)
{
    DIOPH_TRY(dioph_store_set(&search->count.store, 0, 0, search->findings.count));
    if (!dioph_search_solution(search))
        return DIOPH_OK;
    return dioph_store_narrow(&search->findings.solution.store, DIOPH_WIDTH_64);
}

dioph_status dioph_search_run_part(dioph_context *ctx, dioph_search *search, size_t part,
                                   size_t parts, dioph_solution_fn found, void *data)
{
    if (!ctx)
        return DIOPH_ERR_ARGUMENT;
    dioph_status status = enter(ctx, search);
    if (status != DIOPH_OK)
        return dioph_leave(ctx, status);
    search->findings.found = found;
    search->findings.data = data;
    status = run_part(ctx, search, part, parts);
    const dioph_status published = publish(search);
    return dioph_leave(ctx, published == DIOPH_OK ? status : published);
}

dioph_status dioph_search_run(dioph_context *ctx, dioph_search *search, dioph_solution_fn found,
                              void *data)
{
    return dioph_search_run_part(ctx, search, 0, 1, found, data);
}

uint64_t dioph_search_fingerprint(const dioph_search *search)
{
    return search && search->prepared && search->one_tree ? dioph_plan_fingerprint(&search->plan)
                                                          : 0;
}

const dioph_matrix *dioph_search_count(const dioph_search *search)
{
    return search ? &search->count : NULL;
}

const dioph_matrix *dioph_search_solution(const dioph_search *search)
{
    const bool present = search && wants_one(search->goal) && mpz_sgn(search->findings.count) > 0;
    return present ? &search->findings.solution : NULL;
}
