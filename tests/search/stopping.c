/* Bad arguments, limits, cancellation and failed allocations. */
#include "tests/search/suite.h"

#include "solver/search/search.h"

#include <string.h>

static atomic_long allocations_left; /* counts down to one failure; 0 or less is off */

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_aligned_alloc(size_t alignment, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size);

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    return atomic_fetch_sub(&allocations_left, 1) == 1 ? NULL
                                                       : __real_aligned_alloc(alignment, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void check_refused(dioph_context *ctx, dioph_search *search,
                          const dioph_search_problem *problem, const char *cause)
{
    describe("refusing: %s", cause);
    CHECK_STATUS(dioph_search_prepare(ctx, search, problem), DIOPH_ERR_ARGUMENT);
    CHECK(strstr(dioph_context_message(ctx), cause));
    CHECK_STATUS(dioph_search_run(ctx, search, NULL, NULL), DIOPH_ERR_ARGUMENT);
}

static void test_arguments(dioph_search *search)
{
    dioph_context *ctx = dioph_context_new();
    instance p = instance_from(1, 2, "1 1  3  0 0  3 3");
    const dioph_search_problem good = problem_of(&p, DIOPH_GOAL_COUNT);
    dioph_search_problem bad[] = {good, good, good, good, good};
    bad[0].size = 8;
    bad[1].a = NULL;
    bad[2].goal = (dioph_goal)4;
    bad[3].upper = p.b;
    bad[4].b = p.upper;
    const char *const causes[] = {"problem", "matrix", "goal", "upper", "b is"};
    for (size_t k = 0; k < sizeof bad / sizeof *bad; k++)
        check_refused(ctx, search, bad + k, causes[k]);
    check_refused(ctx, search, NULL, "problem");
    check_refused(ctx, NULL, &good, "null");
    CHECK_STATUS(dioph_search_prepare(NULL, search, &good), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_search_run(NULL, search, NULL, NULL), DIOPH_ERR_ARGUMENT);
    CHECK(!dioph_search_count(NULL) && !dioph_search_solution(NULL));
    CHECK(search_for(ctx, search, &good, NULL) == 4);
    CHECK_STATUS(dioph_search_run_part(ctx, search, 2, 2, NULL, NULL), DIOPH_ERR_ARGUMENT);
    CHECK_OK(dioph_search_run_part(ctx, search, SIZE_MAX - 1, SIZE_MAX, NULL, NULL));
    put(p.moduli, 0, 0, -2);
    check_refused(ctx, search, &good, "negative");
    dioph_context_free(ctx);
    ctx = context_with((dioph_options){.method = DIOPH_METHOD_MGRA});
    CHECK_STATUS(dioph_search_prepare(ctx, search, &good), DIOPH_ERR_UNSUPPORTED);
    dioph_context_free(ctx);
    instance_free(&p);
}

static void test_callback_stops(dioph_search *search)
{
    instance p = instance_from(1, 4, "1 2 3 4  1000000000000000  0 0 0 0  _ _ _ _");
    const dioph_search_problem problem = problem_of(&p, DIOPH_GOAL_ALL);
    uint64_t in_order = 0;
    for (size_t threads = 1; threads <= 2; threads++) {
        dioph_context *ctx = context_with((dioph_options){.threads = threads});
        listing listed = {.problem = &problem, .stop_after = 1000};
        CHECK_OK(dioph_search_prepare(ctx, search, &problem));
        CHECK_STATUS(dioph_search_run(ctx, search, list_solution, &listed), DIOPH_ERR_CANCELLED);
        CHECK(listed.count == 1000 && entry(dioph_search_count(search), 0, 0) == 1000);
        CHECK(threads == 1 || listed.in_order == in_order);
        in_order = listed.in_order;
        dioph_context_free(ctx);
    }
    instance_free(&p);
}

/* Doubles the limit until something has been found, so that no speed is assumed. */
static void check_time_limit(dioph_search *search, const instance *p, dioph_goal goal)
{
    const dioph_search_problem problem = problem_of(p, goal);
    dioph_context *ctx = dioph_context_new();
    CHECK_OK(dioph_search_prepare(ctx, search, &problem));
    dioph_cancel(ctx);
    CHECK_STATUS(dioph_search_run(ctx, search, NULL, NULL), DIOPH_ERR_CANCELLED);
    dioph_context_free(ctx);
    for (unsigned k = 0; dioph_matrix_max_bits(dioph_search_count(search)) == 0; k++) {
        describe("goal %d, time limit number %u", (int)goal, k);
        CHECK(k < 12);
        listing listed = {.problem = &problem};
        ctx = context_with((dioph_options){.threads = 2, .time_limit = 0.01 * (1 << k)});
        CHECK_STATUS(dioph_search_run(ctx, search, list_solution, &listed), DIOPH_ERR_TIME_LIMIT);
        if (goal == DIOPH_GOAL_ALL)
            CHECK(entry(dioph_search_count(search), 0, 0) == (int64_t)listed.count);
        dioph_context_free(ctx);
    }
    CHECK(goal != DIOPH_GOAL_SHORTEST || solves(&problem, dioph_search_solution(search)));
}

static void test_limits(dioph_search *search)
{
    uint64_t state = 1;
    instance p = planted_instance(&state, 1, MAX_UNKNOWNS, 4, 1);
    check_time_limit(search, &p, DIOPH_GOAL_COUNT);
    check_time_limit(search, &p, DIOPH_GOAL_ALL);
    const dioph_search_problem problem = problem_of(&p, DIOPH_GOAL_COUNT);
    dioph_context *ctx = context_with((dioph_options){.memory_limit = 100000});
    CHECK_STATUS(dioph_search_prepare(ctx, search, &problem), DIOPH_ERR_LIMIT);
    dioph_context_free(ctx);
    instance_free(&p);
}

static void check_failed_allocations(const instance *p, dioph_goal goal, size_t threads)
{
    const dioph_search_problem problem = problem_of(p, goal);
    for (long failing = 1, left = 0; left <= 0; failing++) {
        describe("goal %d, allocation %ld fails", (int)goal, failing);
        dioph_context *ctx = context_with((dioph_options){.threads = threads});
        dioph_search *search = dioph_search_new();
        search->plan.grain = 4;
        atomic_store(&allocations_left, failing);
        dioph_status status = dioph_search_prepare(ctx, search, &problem);
        if (status == DIOPH_OK)
            status = dioph_search_run(ctx, search, NULL, NULL);
        left = atomic_exchange(&allocations_left, 0);
        CHECK_STATUS(status, left > 0 ? DIOPH_OK : DIOPH_ERR_MEMORY);
        CHECK(left <= 0 || failing > 20);
        CHECK(failing % 8 != 0 || search_for(ctx, search, &problem, NULL) > 0);
        dioph_search_free(search);
        dioph_context_free(ctx);
    }
}

void test_stopping(void)
{
    dioph_search *search = dioph_search_new();
    test_arguments(search);
    test_callback_stops(search);
    test_limits(search);
    dioph_search_free(search);
    uint64_t state = 1;
    instance closed = planted_instance(&state, 1, 11, 6, 1);
    instance open = instance_from(1, 3, "12 -35 41  1234  0 20 0  _ _ _");
    check_failed_allocations(&closed, DIOPH_GOAL_ALL, 2);
    check_failed_allocations(&open, DIOPH_GOAL_SHORTEST, 1);
    instance_free(&closed);
    instance_free(&open);
}
