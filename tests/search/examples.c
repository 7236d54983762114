/* Problems whose answers are known. */
#include "tests/search/suite.h"
#include "tests/support/cases.h"

#include <string.h>

#define E30 "1000000000000000000000000000000"

typedef struct example {
    size_t m, n;
    const char *text;
    const char *count; /* NULL if the region is unbounded */
    const char *least; /* the least squared norm, or NULL if there is no solution */
} example;

static const example examples[] = {
    {0, 0, "", "1", "0"},
    {1, 0, "1", "0", NULL},
    {0, 2, "-1 2  1 5", "12", "4"},
    {1, 2, "1 1  3  2 0  1 5", "0", NULL},
    {2, 2, "1 1 1 -1  10 2  _ _  _ _", "1", "52"},
    {2, 2, "1 1 1 -1  10 2  0 5  _ _", "0", NULL},
    {1, 3, "6 9 20  43  0 0 0  _ _ _", "0", NULL},
    {1, 3, "6 9 20  44  0 0 0  _ _ _", "2", "6"},
    {1, 2, "2 4  7  _ _  _ _", "0", NULL},
    {1, 2, "3 5  1  _ _  _ _", NULL, "5"},
    {1, 2, "3 -5  1  100 0  _ _", NULL, "14125"},
    /* Only the sum of the rows bounds the unknowns. */
    {2, 4, "2 -1 1 0  -1 2 0 1  4 4  0 0 0 0  _ _ _ _", "13", "16"},
    /* Unbounded, yet with no integer point: 268 is no sum of 31, 47, 59 and 73. */
    {2, 6, "31 47 59 73 1 -1  0 0 0 0 1 -1  268 0  0 0 0 0 0 0  _ _ _ _ _ _", NULL, NULL},
    /* Real solutions, but no nonnegative ones, by the sum of the rows. */
    {2, 4, "2 -1 1 0  -1 2 0 1  -1 -1  0 0 0 0  _ _ _ _", "0", NULL},
    {1, 2, "1 1  " E30 "  0 0  _ _", "1000000000000000000000000000001",
     "500000000000000000000000000000000000000000000000000000000000"},
    {1, 3, "1 1 1  3000  0 0 0  _ _ _", "4504501", "3000000"},
    /* The shortest real solution is far outside the box. */
    {1, 3, "1 1 -1  " E30 "  0 0 0  _ _ _", NULL,
     "500000000000000000000000000000000000000000000000000000000000"},
    {1, 4, "1 1 1 1  0  3000000000000 _ _ _  _ _ _ _", NULL, "12000000000000000000000000"},
    /* Very unequal ranges. */
    {1, 4, "1 1 1 -1  0  0 0 0 0  1 1 " E30 " " E30, "4000000000000000000000000000000", "0"},
    {1, 3, E30 " 1 1  2" E30 "  0 0 0  21 1 1", "1", "441"},
    {1, 2, "-9223372036854775808 1  0  -1 _  1 _", "3", "0"},
};

static void check_number(const dioph_matrix *found, bool as_norm, const char *expected)
{
    mpz_t value, wanted;
    mpz_init(value);
    CHECK(mpz_init_set_str(wanted, expected, 10) == 0);
    if (as_norm)
        norm_of(value, found);
    else
        CHECK_OK(dioph_matrix_get_mpz(value, found, 0, 0));
    CHECK(mpz_cmp(value, wanted) == 0);
    mpz_clears(value, wanted, NULL);
}

static void check_unbounded(dioph_context *ctx, dioph_search *search, dioph_search_problem problem)
{
    for (problem.goal = DIOPH_GOAL_ALL; problem.goal <= DIOPH_GOAL_COUNT; problem.goal++) {
        CHECK_STATUS(dioph_search_prepare(ctx, search, &problem), DIOPH_ERR_UNBOUNDED);
        CHECK(strstr(dioph_context_message(ctx), "infinitely many"));
        CHECK_STATUS(dioph_search_run(ctx, search, NULL, NULL), DIOPH_ERR_ARGUMENT);
    }
}

static void check_example(dioph_context *ctx, dioph_search *search, const example *e)
{
    instance p = instance_from(e->m, e->n, e->text);
    dioph_search_problem problem = problem_of(&p, DIOPH_GOAL_COUNT);
    if (e->count) {
        CHECK_OK(dioph_search_prepare(ctx, search, &problem));
        CHECK_OK(dioph_search_run(ctx, search, NULL, NULL));
        check_number(dioph_search_count(search), false, e->count);
    } else {
        check_unbounded(ctx, search, problem);
    }
    problem.goal = DIOPH_GOAL_FIRST;
    CHECK(search_for(ctx, search, &problem, NULL) == (e->least != NULL));
    problem.goal = DIOPH_GOAL_SHORTEST;
    CHECK(search_for(ctx, search, &problem, NULL) == (e->least != NULL));
    if (e->least)
        check_number(dioph_search_solution(search), true, e->least);
    instance_free(&p);
}

static void read_nulls(bool *absent, size_t n, const char *list)
{
    CHECK(n <= MAX_UNKNOWNS);
    for (size_t j = 0; j < n; j++) {
        list += strspn(list, "[, ");
        absent[j] = *list == 'n';
        list += strcspn(list, ",]");
    }
}

static void check_case(const char *json, void *data)
{
    if (!case_value(json, "feasible_in_bounds"))
        return;
    describe("%s", json);
    ++*(size_t *)data;
    instance p = {.a = case_matrix(json, "A"),
                  .b = case_matrix(json, "b"),
                  .lower = case_matrix(json, "lower"),
                  .upper = case_matrix(json, "upper")};
    read_nulls(p.no_lower, dioph_matrix_cols(p.a), case_value(json, "lower"));
    read_nulls(p.no_upper, dioph_matrix_cols(p.a), case_value(json, "upper"));
    dioph_context *ctx = dioph_context_new();
    dioph_search *search = dioph_search_new();
    dioph_search_problem problem = problem_of(&p, DIOPH_GOAL_FIRST);
    CHECK(search_for(ctx, search, &problem, NULL) ==
          (strspn(case_value(json, "feasible_in_bounds"), " true") >= 4));
    dioph_matrix *solutions = case_matrix(json, "solutions");
    problem.goal = DIOPH_GOAL_ALL;
    if (solutions)
        CHECK(search_for(ctx, search, &problem, NULL) == (int64_t)dioph_matrix_rows(solutions));
    else
        check_unbounded(ctx, search, problem);
    dioph_matrix_free(solutions);
    dioph_search_free(search);
    dioph_context_free(ctx);
    instance_free(&p);
}

static void test_the_checker_rejects(void)
{
    instance p = instance_from(1, 2, "1 1  3  0 _  2 2");
    const dioph_search_problem problem = problem_of(&p, DIOPH_GOAL_FIRST);
    const int64_t points[][2] = {{1, 2}, {1, 1}, {3, 0}, {0, 3}};
    for (size_t k = 0; k < 4; k++) {
        dioph_matrix *x = matrix_of(1, 2, points[k]);
        CHECK(solves(&problem, x) == (k == 0));
        dioph_matrix_free(x);
    }
    instance_free(&p);
}

/* Far too many solutions to go through, in a box whose centre is no guide. */
static void test_first_in_wide_boxes(dioph_context *ctx, dioph_search *search)
{
    for (uint64_t seed = 0; seed < scaled(6); seed++) {
        uint64_t state = seed;
        instance p = planted_instance(&state, 3, 8 + 7 * (seed % 6), 10, (int64_t)1 << 40);
        for (size_t j = 0; j < p.n; j++) {
            put(p.lower, 0, j, ((int64_t)1 << 39) - ((int64_t)1 << 30));
            p.no_upper[j] = true;
        }
        describe("wide box, seed %zu", (size_t)seed);
        const dioph_search_problem problem = problem_of(&p, DIOPH_GOAL_FIRST);
        CHECK(search_for(ctx, search, &problem, NULL) == 1);
        instance_free(&p);
    }
}

void test_examples(void)
{
    test_the_checker_rejects();
    dioph_context *ctx = dioph_context_new();
    dioph_search *search = dioph_search_new();
    for (size_t k = 0; k < sizeof examples / sizeof *examples; k++)
        check_example(ctx, search, examples + k);
    test_first_in_wide_boxes(ctx, search);
    dioph_search_free(search);
    dioph_context_free(ctx);
    size_t bounded = 0;
    for_each_case(check_case, &bounded);
    CHECK(bounded >= 3);
}
