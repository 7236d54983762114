/* Threads and parts give the answer of one thread on the whole tree. */
#include "tests/search/suite.h"

#include "solver/search/search.h"

typedef struct answer {
    int64_t count;
    uint64_t listed, solution; /* hashes */
} answer;

/* Puts the parts' findings together as the header says. */
static answer run_parts(dioph_context *ctx, dioph_search *search, dioph_goal goal, size_t parts)
{
    answer all = {0};
    listing listed = {0};
    mpz_t norm, least;
    mpz_inits(norm, least, NULL);
    for (size_t part = 0; part < parts && !(goal == DIOPH_GOAL_FIRST && all.count); part++) {
        CHECK_OK(dioph_search_run_part(ctx, search, part, parts, list_solution, &listed));
        const dioph_matrix *x = dioph_search_solution(search);
        if (!x) {
            all.count += entry(dioph_search_count(search), 0, 0);
            continue;
        }
        norm_of(norm, x);
        if (all.count == 0 || mpz_cmp(norm, least) < 0) {
            all = (answer){.count = 1, .solution = hash_of(x)};
            mpz_set(least, norm);
        }
    }
    mpz_clears(norm, least, NULL);
    all.listed = listed.in_order;
    return all;
}

static void check_sharing(const instance *p, dioph_goal goal, double grain, bool expect_pieces)
{
    static const size_t ways[][2] = {{1, 1}, {3, 1}, {1, 7}, {2, 100}};
    const dioph_search_problem problem = problem_of(p, goal);
    answer first = {0};
    uint64_t fingerprint = 0;
    for (size_t k = 0; k < sizeof ways / sizeof *ways; k++) {
        describe("%zu x %zu, goal %d, %zu threads, %zu parts", p->m, p->n, (int)goal, ways[k][0],
                 ways[k][1]);
        dioph_context *ctx = context_with((dioph_options){.threads = ways[k][0]});
        dioph_search *search = dioph_search_new();
        search->plan.grain = grain;
        CHECK_OK(dioph_search_prepare(ctx, search, &problem));
        CHECK(!expect_pieces || (search->one_tree && dioph_plan_tasks(&search->plan) > 4));
        const answer found = run_parts(ctx, search, goal, ways[k][1]);
        if (k == 0) {
            first = found;
            fingerprint = dioph_search_fingerprint(search);
        }
        CHECK(found.count > 0 && found.count == first.count);
        CHECK(found.listed == first.listed && found.solution == first.solution);
        CHECK(dioph_search_fingerprint(search) == fingerprint);
        dioph_search_free(search);
        dioph_context_free(ctx);
    }
}

static void test_fingerprints_differ(instance *p)
{
    dioph_context *ctx = dioph_context_new();
    dioph_search *search = dioph_search_new();
    const dioph_search_problem problem = problem_of(p, DIOPH_GOAL_COUNT);
    CHECK_OK(dioph_search_prepare(ctx, search, &problem));
    const uint64_t fingerprint = dioph_search_fingerprint(search);
    put(p->b, 0, 0, entry(p->b, 0, 0) + 1);
    CHECK_OK(dioph_search_prepare(ctx, search, &problem));
    CHECK(dioph_search_fingerprint(search) != fingerprint);
    dioph_search_free(search);
    dioph_context_free(ctx);
}

void test_sharing(void)
{
    for (uint64_t seed = 0; seed < scaled(2); seed++) {
        uint64_t state = seed;
        instance p = seed % 2 ? planted_instance(&state, 3, 11, 5, 6)
                              : planted_instance(&state, 4, 30, 4, 1);
        for (dioph_goal goal = DIOPH_GOAL_FIRST; goal <= DIOPH_GOAL_SHORTEST; goal++)
            check_sharing(&p, goal, goal == DIOPH_GOAL_FIRST ? 1 : 32, goal != DIOPH_GOAL_FIRST);
        test_fingerprints_differ(&p);
        instance_free(&p);
    }
    /* More solutions than may wait for their turn; the fixed unknowns make each one long. */
    instance many = instance_new(0, MAX_UNKNOWNS);
    put(many.upper, 0, 0, 150);
    put(many.upper, 0, 1, 12);
    put(many.upper, 0, 2, 12);
    check_sharing(&many, DIOPH_GOAL_ALL, 1, true);
    instance_free(&many);
    instance open = instance_from(1, 5, "12 -35 41 -7 90  1234  0 0 0 0 0  _ _ _ _ _");
    check_sharing(&open, DIOPH_GOAL_FIRST, 1, false);
    check_sharing(&open, DIOPH_GOAL_SHORTEST, 1, false);
    instance_free(&open);
}
