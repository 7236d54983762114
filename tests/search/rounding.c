/* Trees too large for brute force, where floats do the work. In a 0/1 box every solution lies
 * exactly on the sphere, so any margin that is too small loses some. */
#include "tests/search/suite.h"

#include "solver/search/search.h"

#include <stdlib.h>

/* The solutions of one equation with nonnegative data, by dynamic programming. */
static int64_t count_by_sums(const instance *p)
{
    const int64_t b = entry(p->b, 0, 0);
    int64_t *ways = calloc((size_t)b + 1, sizeof *ways);
    CHECK(ways);
    ways[0] = 1;
    for (size_t j = 0; j < p->n; j++) {
        const int64_t a = entry(p->a, 0, j), upper = entry(p->upper, 0, j);
        for (int64_t sum = b; sum >= 0; sum--) {
            int64_t total = 0;
            for (int64_t x = 0; x <= upper && x * a <= sum; x++)
                total += ways[sum - x * a];
            ways[sum] = total;
        }
    }
    const int64_t count = ways[b];
    free(ways);
    return count;
}

static void test_against_sums(dioph_search *search)
{
    static const struct {
        size_t n, bits;
        int64_t range;
    } shapes[] = {{24, 10, 1}, {17, 2, 1}, {28, 14, 1}, {14, 9, 2}, {9, 8, 7}, {5, 5, 150}};
    dioph_context *ctx = dioph_context_new();
    for (uint64_t seed = 0; seed < scaled(12); seed++) {
        uint64_t state = seed;
        const size_t k = seed % 6;
        instance p = planted_instance(&state, 1, shapes[k].n, shapes[k].bits, shapes[k].range);
        put(p.b, 0, 0, entry(p.b, 0, 0) / (seed / 6 % 2 ? 3 : 1));
        describe("one equation, seed %zu", (size_t)seed);
        const dioph_search_problem problem = problem_of(&p, DIOPH_GOAL_COUNT);
        CHECK(search_for(ctx, search, &problem, NULL) == count_by_sums(&p));
        instance_free(&p);
    }
    dioph_context_free(ctx);
}

/* One prepared tree gives the same list, in the same order, from every kernel set. */
static void test_against_exact_walk(dioph_search *search)
{
    for (uint64_t seed = 0; seed < scaled(8); seed++) {
        uint64_t state = seed;
        instance p = seed % 2
                         ? planted_instance(&state, 3, 27, 5, 1)
                         : planted_instance(&state, 10 + seed % 8 * 6, 40 + seed % 8 * 4, 4, 1);
        describe("exact walk, seed %zu", (size_t)seed);
        const dioph_search_problem problem = problem_of(&p, DIOPH_GOAL_ALL);
        listing exact, rounded;
        dioph_context *ctx = context_with((dioph_options){.min_width = DIOPH_WIDTH_GMP});
        CHECK(search_for(ctx, search, &problem, &exact) > 0 && search->plan.rounded.levels == 0);
        dioph_context_free(ctx);
        ctx = dioph_context_new();
        search_for(ctx, search, &problem, &rounded);
        CHECK(rounded.as_set == exact.as_set && search->plan.rounded.levels > 0);
        dioph_context_free(ctx);
        for (dioph_isa isa = DIOPH_ISA_PORTABLE; dioph_isa_supported(isa); isa++) {
            listing again = {0};
            ctx = context_with((dioph_options){.isa = isa});
            CHECK_OK(dioph_search_run(ctx, search, list_solution, &again));
            CHECK(again.in_order == rounded.in_order);
            dioph_context_free(ctx);
        }
        instance_free(&p);
    }
}

/* A huge modulus makes a level that floats cannot resolve: it is walked exactly, the rest not. */
static void test_mixed_levels(dioph_search *search)
{
    uint64_t state = 1;
    instance p = planted_instance(&state, 1, 18, 6, 1);
    dioph_context *ctx = dioph_context_new();
    const int64_t expected = count_by_sums(&p), heavy = (int64_t)1 << 50;
    put(p.moduli, 0, 0, heavy);
    const dioph_search_problem problem = problem_of(&p, DIOPH_GOAL_COUNT);
    describe("a huge modulus");
    CHECK(search_for(ctx, search, &problem, NULL) == expected);
    CHECK(search->plan.rounded.levels + 1 == search->plan.tree.levels);
    dioph_context_free(ctx);
    instance_free(&p);
}

void test_rounding(void)
{
    dioph_search *search = dioph_search_new();
    test_against_sums(search);
    test_against_exact_walk(search);
    test_mixed_levels(search);
    dioph_search_free(search);
}
