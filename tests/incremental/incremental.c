/* Random sequences of changes, each followed on a plain copy of A and b and checked afresh. */
#include "tests/support/oracle.h"

#include <string.h>

enum { MOST = 20, DEPTH = 6, KINDS = 10 };

typedef struct plain {
    size_t m, n;
    int64_t a[MOST][MOST], b[MOST];
} plain;

typedef struct run {
    dioph_context *ctx;
    dioph_incremental *system;
    dioph_result *result;
    plain now, stack[DEPTH];
    size_t max_m, min_n, max_n, solvable, checked;
    int64_t range;
    uint64_t state;
} run;

static size_t pick(run *r, size_t count)
{
    return random_next(&r->state) % count;
}

/* Some vectors are mostly zero, so that ranks fall and rows depend on one another. */
static dioph_matrix *draw(run *r, int64_t *out, size_t length, int64_t range)
{
    const bool sparse = pick(r, 4) == 0;
    for (size_t j = 0; j < length; j++)
        out[j] = sparse && pick(r, 4) ? 0 : random_between(&r->state, -range, range);
    return matrix_of(1, length, out);
}

/* Mostly A x for a small x. */
static void draw_rhs(run *r, int64_t *b)
{
    int64_t x[MOST];
    dioph_matrix_free(draw(r, x, r->now.n, 3));
    for (size_t i = 0; i < r->now.m; i++) {
        b[i] = pick(r, 30) == 0;
        for (size_t j = 0; j < r->now.n; j++)
            b[i] += r->now.a[i][j] * x[j];
    }
}

static void add_equation(run *r, bool fix)
{
    plain *p = &r->now;
    int64_t *row = p->a[p->m];
    dioph_matrix *given = draw(r, row, p->n, r->range), *rhs = draw(r, &p->b[p->m], 1, r->range);
    if (fix && p->n > 0) {
        const size_t j = pick(r, p->n);
        memset(row, 0, sizeof p->a[0]);
        row[j] = 1;
        CHECK_OK(pick(r, 2) ? dioph_incremental_fix(r->ctx, r->system, j, rhs)
                            : dioph_incremental_fix_i64(r->ctx, r->system, j, p->b[p->m]));
    } else {
        CHECK_OK(pick(r, 2)
                     ? dioph_incremental_add_equation(r->ctx, r->system, given, rhs)
                     : dioph_incremental_add_equation_i64(r->ctx, r->system, row, p->b[p->m]));
    }
    p->m++;
    dioph_matrix_free(given);
    dioph_matrix_free(rhs);
}

static void drop_equation(run *r)
{
    plain *p = &r->now;
    const size_t i = pick(r, p->m--);
    CHECK_OK(dioph_incremental_drop_equation(r->ctx, r->system, i));
    memmove(p->a[i], p->a[i + 1], (p->m - i) * sizeof p->a[0]);
    memmove(&p->b[i], &p->b[i + 1], (p->m - i) * sizeof p->b[0]);
}

static void add_variable(run *r)
{
    int64_t column[MOST];
    dioph_matrix *given = draw(r, column, r->now.m, r->range);
    CHECK_OK(dioph_incremental_add_variable(r->ctx, r->system, given));
    for (size_t i = 0; i < r->now.m; i++)
        r->now.a[i][r->now.n] = column[i];
    r->now.n++;
    dioph_matrix_free(given);
}

static void drop_variable(run *r)
{
    plain *p = &r->now;
    const size_t j = pick(r, p->n--);
    CHECK_OK(dioph_incremental_drop_variable(r->ctx, r->system, j));
    for (size_t i = 0; i < p->m; i++)
        memmove(&p->a[i][j], &p->a[i][j + 1], (p->n - j) * sizeof p->b[0]);
}

static void rank_one(run *r)
{
    int64_t u[MOST], v[MOST];
    dioph_matrix *left = draw(r, u, r->now.m, 2), *right = draw(r, v, r->now.n, 2);
    CHECK_OK(dioph_incremental_rank_one(r->ctx, r->system, left, right));
    for (size_t i = 0; i < r->now.m; i++)
        for (size_t j = 0; j < r->now.n; j++)
            r->now.a[i][j] += u[i] * v[j];
    dioph_matrix_free(left);
    dioph_matrix_free(right);
}

static void set_rhs(run *r)
{
    draw_rhs(r, r->now.b);
    dioph_matrix *b = matrix_of(r->now.m, 1, r->now.b);
    CHECK_OK(dioph_incremental_set_rhs(r->ctx, r->system, b));
    dioph_matrix_free(b);
}

static void change_at_random(run *r, bool may_set_rhs)
{
    const size_t kind = pick(r, KINDS), depth = dioph_incremental_depth(r->system);
    if (kind < 2 && r->now.m < r->max_m) {
        add_equation(r, kind);
    } else if (kind < 4 && r->now.m > r->max_m / 2) {
        drop_equation(r);
    } else if (kind == 4 && r->now.n < r->max_n) {
        add_variable(r);
    } else if (kind == 5 && r->now.n > r->min_n) {
        drop_variable(r);
    } else if (kind == 6 && may_set_rhs) {
        set_rhs(r);
    } else if (kind == 7 && may_set_rhs && depth < DEPTH) {
        r->stack[depth] = r->now;
        CHECK_OK(dioph_incremental_push(r->ctx, r->system));
    } else if (kind == 8 && depth > 0) {
        r->now = r->stack[depth - 1];
        CHECK_OK(dioph_incremental_pop(r->ctx, r->system));
    } else {
        rank_one(r);
    }
}

static void check_result(run *r, const int64_t *rhs)
{
    dioph_matrix *a = dioph_matrix_new(r->now.m, r->now.n), *b = matrix_of(1, r->now.m, rhs);
    for (size_t i = 0; i < r->now.m; i++)
        for (size_t j = 0; j < r->now.n; j++)
            CHECK_OK(dioph_matrix_set_i64(a, i, j, r->now.a[i][j]));
    check_solution(r->result, a, b);
    r->solvable += dioph_result_solvable(r->result);
    r->checked++;
    dioph_matrix_free(a);
    dioph_matrix_free(b);
}

static void check_state(run *r)
{
    CHECK(dioph_incremental_equations(r->system) == r->now.m &&
          dioph_incremental_variables(r->system) == r->now.n);
    CHECK_OK(dioph_incremental_solution(r->ctx, r->result, r->system));
    CHECK(dioph_incremental_solvable(r->system) == dioph_result_solvable(r->result));
    check_result(r, r->now.b);
    if (pick(r, 4) == 0) {
        int64_t other[MOST];
        draw_rhs(r, other);
        CHECK_OK(dioph_incremental_solve_i64(r->ctx, r->result, r->system, other));
        check_result(r, other);
    }
}

static void start(run *r, dioph_width width)
{
    r->ctx = context_with((dioph_options){.min_width = width});
    r->system = dioph_incremental_new();
    r->result = dioph_result_new();
    while (r->now.n < r->min_n)
        add_variable(r);
}

static void finish(run *r)
{
    dioph_context_free(r->ctx);
    dioph_incremental_free(r->system);
    dioph_result_free(r->result);
}

static void test_random_sequences(void)
{
    static const int64_t ranges[] = {1, 3, 100, 1000000000000};
    size_t solvable = 0, checked = 0;
    for (uint64_t seed = 0; seed < scaled(48); seed++) {
        run r = {.max_m = 1 + seed % 7,
                 .min_n = seed % 5,
                 .max_n = 4 + seed % 6,
                 .range = ranges[seed % 4],
                 .state = seed};
        start(&r, (dioph_width)(seed % 3));
        for (size_t step = 0; step < 100; step++) {
            describe("seed %lu, step %zu", seed, step);
            change_at_random(&r, true);
            check_state(&r);
        }
        solvable += r.solvable;
        checked += r.checked;
        finish(&r);
    }
    CHECK(solvable > checked / 5 && solvable < checked - checked / 10);
}

/* Nothing here starts afresh: there is no pop and no new right-hand side. */
static void test_numbers_do_not_creep(void)
{
    run r = {.max_m = 8, .min_n = 14, .max_n = 18, .range = 100};
    start(&r, DIOPH_WIDTH_64);
    for (size_t step = 0; step < 10000; step++) {
        describe("long run, step %zu", step);
        change_at_random(&r, false);
        CHECK_OK(dioph_incremental_solution(r.ctx, r.result, r.system));
        CHECK(dioph_matrix_max_bits(dioph_result_part(r.result, DIOPH_PART_KERNEL)) <= 50);
        CHECK(dioph_matrix_max_bits(dioph_result_part(r.result, DIOPH_PART_PARTICULAR)) <= 50);
        if (step % 100 == 0)
            check_state(&r);
    }
    CHECK(r.solvable > r.checked / 2);
    finish(&r);
}

static void test_refusals_change_nothing(void)
{
    run r = {.max_m = 3, .min_n = 5, .range = 9};
    describe("refusals");
    start(&r, DIOPH_WIDTH_64);
    add_equation(&r, false);
    dioph_matrix *wrong = dioph_matrix_new(1, 4);
    CHECK_STATUS(dioph_incremental_add_equation(r.ctx, r.system, wrong, NULL), DIOPH_ERR_ARGUMENT);
    CHECK(strstr(dioph_context_message(r.ctx), "5 entries"));
    CHECK_STATUS(dioph_incremental_drop_equation(r.ctx, r.system, 1), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_incremental_drop_variable(r.ctx, r.system, 5), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_incremental_fix_i64(r.ctx, r.system, 5, 0), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_incremental_pop(r.ctx, r.system), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_incremental_push(r.ctx, NULL), DIOPH_ERR_ARGUMENT);
    dioph_cancel(r.ctx);
    CHECK_STATUS(dioph_incremental_fix_i64(r.ctx, r.system, 0, 0), DIOPH_ERR_CANCELLED);
    check_state(&r);
    dioph_matrix_free(wrong);
    finish(&r);
}

int main(void)
{
    test_random_sequences();
    test_numbers_do_not_creep();
    test_refusals_change_nothing();
    return 0;
}
