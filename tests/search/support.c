#include "tests/search/suite.h"

#include <stdio.h>

instance instance_new(size_t m, size_t n)
{
    const instance p = {.m = m,
                        .n = n,
                        .a = dioph_matrix_new(m, n),
                        .b = dioph_matrix_new(1, m),
                        .moduli = dioph_matrix_new(1, m),
                        .lower = dioph_matrix_new(1, n),
                        .upper = dioph_matrix_new(1, n)};
    CHECK(n <= MAX_UNKNOWNS && p.a && p.b && p.moduli && p.lower && p.upper);
    return p;
}

void instance_free(instance *p)
{
    dioph_matrix *const parts[] = {p->a, p->b, p->moduli, p->lower, p->upper};
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++)
        dioph_matrix_free(parts[k]);
}

dioph_search_problem problem_of(const instance *p, dioph_goal goal)
{
    return (dioph_search_problem){sizeof(dioph_search_problem),
                                  goal,
                                  p->a,
                                  p->b,
                                  p->moduli,
                                  p->lower,
                                  p->upper,
                                  p->no_lower,
                                  p->no_upper};
}

static void read_row(const char **text, dioph_matrix *matrix, size_t row, bool *absent)
{
    for (size_t j = 0; j < dioph_matrix_cols(matrix); j++) {
        char word[128];
        int used;
        CHECK(sscanf(*text, "%127s%n", word, &used) == 1);
        *text += used;
        if (absent && word[0] == '_')
            absent[j] = true;
        else
            CHECK_OK(dioph_matrix_set_str(matrix, row, j, word));
    }
}

instance instance_from(size_t m, size_t n, const char *text)
{
    describe("%s", text);
    instance p = instance_new(m, n);
    for (size_t i = 0; i < m; i++)
        read_row(&text, p.a, i, NULL);
    read_row(&text, p.b, 0, NULL);
    read_row(&text, p.lower, 0, p.no_lower);
    read_row(&text, p.upper, 0, p.no_upper);
    return p;
}

instance planted_instance(uint64_t *state, size_t m, size_t n, size_t bits, int64_t range)
{
    instance p = instance_new(m, n);
    for (size_t j = 0; j < n; j++) {
        put(p.upper, 0, j, range);
        for (size_t i = 0; i < m; i++) {
            const int64_t a = random_between(state, 0, ((int64_t)1 << bits) - 1);
            put(p.a, i, j, a);
            put(p.b, 0, i, entry(p.b, 0, i) + a * ((range + (int64_t)(j % 2)) / 2));
        }
    }
    return p;
}

int64_t entry(const dioph_matrix *matrix, size_t row, size_t col)
{
    int64_t value;
    CHECK_OK(dioph_matrix_get_i64(&value, matrix, row, col));
    return value;
}

void put(dioph_matrix *matrix, size_t row, size_t col, int64_t value)
{
    CHECK_OK(dioph_matrix_set_i64(matrix, row, col, value));
}

static mpz_ptr get(mpz_ptr out, const dioph_matrix *matrix, size_t row, size_t col)
{
    mpz_set_ui(out, 0);
    if (matrix)
        CHECK_OK(dioph_matrix_get_mpz(out, matrix, row, col));
    return out;
}

bool solves(const dioph_search_problem *problem, const dioph_matrix *x)
{
    const size_t n = dioph_matrix_cols(problem->a);
    bool right = x && dioph_matrix_rows(x) == 1 && dioph_matrix_cols(x) == n;
    mpz_t rest, u, v;
    mpz_inits(rest, u, v, NULL);
    for (size_t j = 0; j < n && right; j++) {
        get(u, x, 0, j);
        if (problem->lower && !(problem->no_lower && problem->no_lower[j]))
            right &= mpz_cmp(u, get(v, problem->lower, 0, j)) >= 0;
        if (problem->upper && !(problem->no_upper && problem->no_upper[j]))
            right &= mpz_cmp(u, get(v, problem->upper, 0, j)) <= 0;
    }
    for (size_t i = 0; i < dioph_matrix_rows(problem->a) && right; i++) {
        get(rest, problem->b, 0, i);
        for (size_t j = 0; j < n; j++)
            mpz_submul(rest, get(u, problem->a, i, j), get(v, x, 0, j));
        right = mpz_divisible_p(rest, get(u, problem->moduli, 0, i));
    }
    mpz_clears(rest, u, v, NULL);
    return right;
}

void norm_of(mpz_ptr out, const dioph_matrix *x)
{
    mpz_t value;
    mpz_init(value);
    mpz_set_ui(out, 0);
    for (size_t j = 0; j < dioph_matrix_cols(x); j++)
        mpz_addmul(out, get(value, x, 0, j), value);
    mpz_clear(value);
}

uint64_t hash_of(const dioph_matrix *x)
{
    mpz_t value;
    mpz_init(value);
    uint64_t hash = 1;
    for (size_t j = 0; j < dioph_matrix_cols(x); j++) {
        hash += mpz_fdiv_ui(get(value, x, 0, j), 0xffffffffffffffc5U);
        hash = random_next(&hash);
    }
    mpz_clear(value);
    return hash;
}

bool list_solution(void *data, const dioph_matrix *x)
{
    listing *listed = data;
    CHECK(!listed->problem || solves(listed->problem, x));
    const uint64_t hash = hash_of(x);
    listed->as_set += hash;
    listed->in_order = random_next(&listed->in_order) + hash;
    return ++listed->count != listed->stop_after;
}

int64_t search_for(dioph_context *ctx, dioph_search *search, const dioph_search_problem *problem,
                   listing *listed)
{
    listing unasked;
    listed = listed ? listed : &unasked;
    *listed = (listing){.problem = problem};
    CHECK_OK(dioph_search_prepare(ctx, search, problem));
    CHECK_OK(dioph_search_run(ctx, search, list_solution, listed));
    const int64_t count = entry(dioph_search_count(search), 0, 0);
    const bool one = problem->goal == DIOPH_GOAL_FIRST || problem->goal == DIOPH_GOAL_SHORTEST;
    CHECK((int64_t)listed->count == (problem->goal == DIOPH_GOAL_ALL ? count : 0));
    if (one && count > 0)
        CHECK(count == 1 && solves(problem, dioph_search_solution(search)));
    else
        CHECK(!dioph_search_solution(search));
    return count;
}
