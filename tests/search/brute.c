/* Small random problems against a walk through every point of the box. */
#include "tests/search/suite.h"

#include "solver/search/search.h"

enum { MAX_M = 3, MAX_N = 8, MAX_POINTS = 6000 };

/* Entries and bounds stay below 2^45, so rows add up in a word. */
typedef struct small {
    size_t m, n;
    int64_t a[MAX_M][MAX_N], b[MAX_M], moduli[MAX_M], lower[MAX_N], upper[MAX_N];
} small;

typedef struct truth {
    int64_t count;
    uint64_t as_set;
    mpz_t least;
} truth;

static int64_t row_value(const small *s, size_t i, const int64_t *x)
{
    int64_t sum = 0;
    for (size_t j = 0; j < s->n; j++)
        sum += s->a[i][j] * x[j];
    return sum;
}

static small random_small(uint64_t *state)
{
    static const int64_t sizes[] = {1, 3, 9, 60, 1000, (int64_t)1 << 44},
                         ranges[] = {1, 2, 5, 30, 900};
    small s = {.m = random_next(state) % (MAX_M + 1), .n = random_next(state) % (MAX_N + 1)};
    const int64_t size = sizes[random_next(state) % 6], widest = ranges[random_next(state) % 5];
    int64_t x[MAX_N], points = 1;
    for (size_t j = 0; j < s.n; j++) {
        int64_t range = random_between(state, random_next(state) % 8 != 0, widest);
        while (points * (range + 1) > MAX_POINTS)
            range /= 4;
        points *= range + 1;
        s.lower[j] = random_between(state, -range - 2, 2);
        s.upper[j] = s.lower[j] + range - (random_next(state) % 200 == 0);
        x[j] = s.lower[j] + (random_next(state) % 2 ? random_between(state, 0, range) : range);
    }
    for (size_t i = 0; i < s.m; i++) {
        const int64_t least = random_next(state) % 2 ? -size : 0;
        for (size_t j = 0; j < s.n; j++)
            s.a[i][j] = random_next(state) % 6 ? random_between(state, least, size) : 0;
        s.b[i] = row_value(&s, i, x) + (random_next(state) % 8 == 0);
        s.moduli[i] = random_next(state) % 4 ? 0 : random_between(state, 1, 40);
    }
    return s;
}

static bool satisfies(const small *s, const int64_t *x)
{
    for (size_t i = 0; i < s->m; i++) {
        const int64_t rest = row_value(s, i, x) - s->b[i];
        if (s->moduli[i] ? rest % s->moduli[i] : rest)
            return false;
    }
    return true;
}

/* out = x + shift, entry by entry. */
static void set_shifted(dioph_matrix *out, const int64_t *x, const dioph_matrix *shift)
{
    mpz_t value;
    mpz_init(value);
    for (size_t j = 0; j < dioph_matrix_cols(out); j++) {
        CHECK_OK(dioph_matrix_get_mpz(value, shift, 0, j));
        (x[j] < 0 ? mpz_sub_ui : mpz_add_ui)(value, value, dioph_abs_i64(x[j]));
        CHECK_OK(dioph_matrix_set_mpz(out, 0, j, value));
    }
    mpz_clear(value);
}

static void walk_box(truth *out, const small *s, const dioph_matrix *shift)
{
    int64_t x[MAX_N];
    for (size_t j = 0; j < s->n; j++)
        if ((x[j] = s->lower[j]) > s->upper[j])
            return;
    dioph_matrix *point = dioph_matrix_new(1, s->n);
    mpz_t norm;
    mpz_init(norm);
    for (bool more = true; more;) {
        if (satisfies(s, x)) {
            set_shifted(point, x, shift);
            norm_of(norm, point);
            out->as_set += hash_of(point);
            if (out->count++ == 0 || mpz_cmp(norm, out->least) < 0)
                mpz_set(out->least, norm);
        }
        size_t j = 0;
        for (; j < s->n && x[j] == s->upper[j]; j++)
            x[j] = s->lower[j];
        more = j < s->n;
        if (more)
            x[j]++;
    }
    mpz_clear(norm);
    dioph_matrix_free(point);
}

/* The problem whose solutions are those of `s` plus the shift. */
static instance shifted_instance(const small *s, const dioph_matrix *shift)
{
    instance p = instance_new(s->m, s->n);
    for (size_t i = 0; i < s->m; i++) {
        put(p.moduli, 0, i, s->moduli[i]);
        for (size_t j = 0; j < s->n; j++)
            put(p.a, i, j, s->a[i][j]);
    }
    dioph_matrix *columns = dioph_matrix_new(0, 0);
    CHECK_OK(dioph_matrix_transpose(columns, p.a));
    dioph_matrix *moved = matrix_product(shift, columns);
    set_shifted(p.b, s->b, moved);
    set_shifted(p.lower, s->lower, shift);
    set_shifted(p.upper, s->upper, shift);
    dioph_matrix_free(moved);
    dioph_matrix_free(columns);
    return p;
}

/* Also by bisection, which small boxes are otherwise spared. */
static void check_shortest(dioph_context *ctx, dioph_search *search, const instance *p,
                           const truth *expected)
{
    const dioph_search_problem problem = problem_of(p, DIOPH_GOAL_SHORTEST);
    CHECK(search_for(ctx, search, &problem, NULL) == (expected->count > 0));
    mpz_t norm;
    mpz_init(norm);
    for (size_t way = 0; way < 2 && expected->count > 0; way++) {
        CHECK(solves(&problem, dioph_search_solution(search)));
        norm_of(norm, dioph_search_solution(search));
        CHECK(mpz_cmp(norm, expected->least) == 0);
        search->one_tree = false;
        if (way == 0)
            CHECK_OK(dioph_search_run(ctx, search, NULL, NULL));
    }
    mpz_clear(norm);
}

static void check_closed(dioph_context *ctx, dioph_search *search, const instance *p,
                         const truth *expected)
{
    listing listed;
    dioph_search_problem problem = problem_of(p, DIOPH_GOAL_ALL);
    CHECK(search_for(ctx, search, &problem, &listed) == expected->count);
    CHECK(listed.as_set == expected->as_set);
    problem.goal = DIOPH_GOAL_COUNT;
    CHECK(search_for(ctx, search, &problem, NULL) == expected->count);
    problem.goal = DIOPH_GOAL_FIRST;
    CHECK(search_for(ctx, search, &problem, NULL) == (expected->count > 0));
    check_shortest(ctx, search, p, expected);
}

/* With the infinite sides at +-2^bits. */
static int64_t search_cut_off(dioph_context *ctx, dioph_search *search, instance *p,
                              dioph_goal goal, unsigned bits)
{
    for (size_t j = 0; j < p->n; j++) {
        if (p->no_lower[j])
            put(p->lower, 0, j, -((int64_t)1 << bits));
        if (p->no_upper[j])
            put(p->upper, 0, j, (int64_t)1 << bits);
    }
    dioph_search_problem problem = problem_of(p, goal);
    problem.no_lower = problem.no_upper = NULL;
    return search_for(ctx, search, &problem, NULL);
}

/* With small entries, sides at 2^50 are as good as none, and only an unbounded region nears them.
 */
static void check_open(dioph_context *ctx, dioph_search *search, instance *p, uint64_t *state,
                       const truth *closed)
{
    for (size_t j = 0; j < p->n; j++) {
        p->no_lower[j] = random_next(state) % 6 == 0;
        p->no_upper[j] = random_next(state) % 2 == 0;
    }
    dioph_search_problem problem = problem_of(p, DIOPH_GOAL_FIRST);
    const int64_t found = search_for(ctx, search, &problem, NULL);
    CHECK(found >= (closed->count > 0));
    CHECK(search_cut_off(ctx, search, p, DIOPH_GOAL_FIRST, 50) == found);
    problem.goal = DIOPH_GOAL_SHORTEST;
    CHECK(search_for(ctx, search, &problem, NULL) == found);
    if (!found)
        return;
    mpz_t norm, other;
    mpz_inits(norm, other, NULL);
    norm_of(norm, dioph_search_solution(search));
    CHECK(closed->count == 0 || mpz_cmp(norm, closed->least) <= 0);
    CHECK(search_cut_off(ctx, search, p, DIOPH_GOAL_SHORTEST, 50) == 1);
    norm_of(other, dioph_search_solution(search));
    CHECK(mpz_cmp(norm, other) == 0);
    problem.goal = DIOPH_GOAL_COUNT;
    const dioph_status status = dioph_search_prepare(ctx, search, &problem);
    CHECK(search_cut_off(ctx, search, p, DIOPH_GOAL_FIRST, 50) == 1);
    CHECK(status ==
          (dioph_store_bits(&search->region.box.sides) > 30 ? DIOPH_ERR_UNBOUNDED : DIOPH_OK));
    mpz_clears(norm, other, NULL);
}

static bool has_small_entries(const instance *p)
{
    return dioph_matrix_max_bits(p->a) <= 6 && dioph_matrix_max_bits(p->lower) <= 10;
}

static void check_seed(dioph_search *search, uint64_t seed)
{
    static const size_t shifts[] = {0, 0, 0, 6, 62, 140};

    uint64_t state = seed;
    const dioph_isa isa = (dioph_isa)(seed % 4);
    dioph_context *ctx = context_with(
        (dioph_options){.isa = dioph_isa_supported(isa) ? isa : DIOPH_ISA_PORTABLE,
                        .min_width = seed % 5 < 3 ? DIOPH_WIDTH_64 : (dioph_width)(seed % 5 - 2)});
    const small s = random_small(&state);
    dioph_matrix *shift = random_matrix(&state, 1, s.n, shifts[random_next(&state) % 6]);
    instance p = shifted_instance(&s, shift);
    truth expected = {0};
    mpz_init(expected.least);
    walk_box(&expected, &s, shift);
    describe("seed %zu, %zu x %zu", (size_t)seed, s.m, s.n);
    search->plan.grain = seed % 3 ? 1 << 18 : 1;
    check_closed(ctx, search, &p, &expected);
    search->plan.grain = 1 << 18;
    describe("seed %zu, %zu x %zu, open", (size_t)seed, s.m, s.n);
    if (has_small_entries(&p))
        check_open(ctx, search, &p, &state, &expected);
    mpz_clear(expected.least);
    instance_free(&p);
    dioph_matrix_free(shift);
    dioph_context_free(ctx);
}

void test_against_brute_force(void)
{
    /* Probes for the shortest: two that can get lost in a huge box, and one whose box is empty. */
    static const uint64_t hard[] = {2623, 8043, 8022};
    dioph_search *search = dioph_search_new();
    for (size_t k = 0; k < sizeof hard / sizeof *hard; k++)
        check_seed(search, hard[k]);
    for (uint64_t seed = 0; seed < scaled(300); seed++)
        check_seed(search, seed);
    dioph_search_free(search);
}
