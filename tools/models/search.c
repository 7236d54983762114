/* A model's feasible points as the bounded solutions of a system. */
#include "tools/models/decimal.h"
#include "tools/models/equations.h"

#include <float.h>
#include <string.h>

typedef struct search_job {
    model_report *report;
    linear_system *out;
    reader *in;
    guard *work;
    glp_prob *model;
    exact_row row;
    mpq_ptr lower, upper;
} search_job;

static bool divides(mpq_ptr quotient, mpq_srcptr divisor, mpq_srcptr value)
{
    mpq_div(quotient, value, divisor);
    return mpz_cmp_ui(mpq_denref(quotient), 1) == 0;
}

/* The one continuous variable of an equality is an integer if its coefficient divides the rest. */
static void mark_implied_integer(search_job *job, int i)
{
    exact_row *row = &job->row;
    int continuous = 0, count = 0;
    exact_row_load(row, job->model, i);
    for (int k = 1; k <= row->count; k++) {
        if (glp_get_col_kind(job->model, row->columns[k]) == GLP_CV) {
            continuous = k;
            count++;
        }
    }
    decimal_meaning(job->lower, glp_get_row_lb(job->model, i));
    bool implied = count == 1 && divides(job->upper, row->values[continuous], job->lower);
    for (int k = 1; implied && k <= row->count; k++)
        implied = divides(job->upper, row->values[continuous], row->values[k]);
    if (implied)
        glp_set_col_kind(job->model, row->columns[continuous], GLP_IV);
}

static void require_integers(search_job *job)
{
    for (int i = 1; i <= glp_get_num_rows(job->model); i++)
        if (glp_get_row_type(job->model, i) == GLP_FX)
            mark_implied_integer(job, i);
    for (int j = 1; j <= glp_get_num_cols(job->model); j++)
        if (glp_get_col_kind(job->model, j) == GLP_CV)
            guard_fail(job->work, READ_BAD, 0,
                       "'%s' is a continuous variable, and search finds integer points only; "
                       "reformulate takes such models",
                       glp_get_col_name(job->model, j));
}

/* Puts bounds * scale, rounded inwards, in the numerators of job->lower and job->upper. */
static void round_inwards(search_job *job, interval bounds, mpq_srcptr scale)
{
    decimal_meaning(job->lower, bounds.lower > -DBL_MAX ? bounds.lower : 0);
    decimal_meaning(job->upper, bounds.upper < DBL_MAX ? bounds.upper : 0);
    mpq_mul(job->lower, job->lower, scale);
    mpq_mul(job->upper, job->upper, scale);
    mpz_cdiv_q(mpq_numref(job->lower), mpq_numref(job->lower), mpq_denref(job->lower));
    mpz_fdiv_q(mpq_numref(job->upper), mpq_numref(job->upper), mpq_denref(job->upper));
}

static void set_bound(search_job *job, system_bounds *side, size_t unknown, mpz_srcptr value)
{
    side->finite[unknown] = true;
    guard_check(job->work, dioph_matrix_set_mpz(side->values, 0, unknown, value));
}

static void bound_variable(search_job *job, int j)
{
    interval bounds = column_interval(job->model, j);
    mpq_set_ui(job->row.scale, 1, 1);
    round_inwards(job, bounds, job->row.scale);
    if (bounds.lower > -DBL_MAX)
        set_bound(job, &job->out->lower, (size_t)j - 1, mpq_numref(job->lower));
    if (bounds.upper < DBL_MAX)
        set_bound(job, &job->out->upper, (size_t)j - 1, mpq_numref(job->upper));
}

/* a x + s = upper, or a x - s = lower, with s >= 0. Returns the right-hand side. */
static mpz_srcptr add_slack(search_job *job, equation_builder *system, interval bounds,
                            size_t slack)
{
    mpz_ptr number = mpq_numref(job->row.scale);
    mpz_srcptr lower = mpq_numref(job->lower), upper = mpq_numref(job->upper);
    mpz_set_si(number, bounds.upper < DBL_MAX ? 1 : -1);
    equations_add(system, slack, number);
    job->out->lower.finite[slack] = true;
    mpz_sub(number, upper, lower);
    if (bounds.lower > -DBL_MAX && bounds.upper < DBL_MAX)
        set_bound(job, &job->out->upper, slack, number);
    return bounds.upper < DBL_MAX ? upper : lower;
}

static void build_rows(search_job *job, size_t rows, size_t n)
{
    size_t *unknown_of = guard_array(job->work, n, sizeof *unknown_of), slack = n;
    for (size_t j = 1; j <= n; j++)
        unknown_of[j] = j;
    equation_builder system = equations_start(job->work, job->model, rows);
    for (int i = 1; i <= glp_get_num_rows(job->model); i++) {
        int type = glp_get_row_type(job->model, i);
        if (type == GLP_FR)
            continue;
        interval bounds = row_interval(job->model, i);
        exact_row_load(&job->row, job->model, i);
        decimal_meaning(job->lower, type == GLP_FX ? bounds.lower : 0);
        exact_row_clear_fractions(&job->row, job->lower);
        job->out->scaled |= mpq_cmp_ui(job->row.scale, 1, 1) != 0;
        round_inwards(job, bounds, job->row.scale);
        equations_end_row(&system, &job->row, unknown_of,
                          type == GLP_FX ? mpq_numref(job->lower)
                                         : add_slack(job, &system, bounds, slack++));
    }
    equations_finish(&system, job->out->a, slack);
    guard_check(job->work, dioph_matrix_copy(job->out->b, system.b));
    job->out->has_b = true;
}

/* "slack of ROW" differs from every variable, whose names have no blanks. */
static void set_names(search_job *job, size_t count)
{
    static const char prefix[] = "slack of ";
    char *text = guard_array(job->work, count, NAME_SIZE + sizeof prefix), *end = text;
    for (int j = 1; j <= glp_get_num_cols(job->model); j++)
        end = stpcpy(end, glp_get_col_name(job->model, j)) + 1;
    for (int i = 1; i <= glp_get_num_rows(job->model); i++)
        if (glp_get_row_type(job->model, i) != GLP_FX && glp_get_row_type(job->model, i) != GLP_FR)
            end = stpcpy(stpcpy(end, prefix), glp_get_row_name(job->model, i)) + 1;
    if (!system_set_names(job->out, count, text, (size_t)(end - text)))
        guard_check(job->work, DIOPH_ERR_MEMORY);
}

static void read_system(guard *work, void *data)
{
    search_job *job = data;
    job->work = work;
    job->model = load_model(work, job->in);
    job->row = exact_row_new(work, job->model);
    job->lower = *guard_rationals(work, 0);
    job->upper = *guard_rationals(work, 0);
    require_integers(job);
    size_t n = (size_t)glp_get_num_cols(job->model), rows = 0, slacks = 0;
    for (int i = 1; i <= glp_get_num_rows(job->model); i++) {
        int type = glp_get_row_type(job->model, i);
        rows += type != GLP_FR;
        slacks += type != GLP_FR && type != GLP_FX;
    }
    if (!system_start(job->out) || !system_start_bounds(&job->out->lower, n + slacks) ||
        !system_start_bounds(&job->out->upper, n + slacks))
        guard_check(work, DIOPH_ERR_MEMORY);
    for (int j = 1; j <= (int)n; j++)
        bound_variable(job, j);
    build_rows(job, rows, n);
    set_names(job, n + slacks);
    job->out->file = reader_name(job->in);
    job->out->line = 1;
    job->report->slacks = slacks;
}

read_status model_read_system(model_report *report, linear_system *out, reader *in)
{
    search_job job = {.report = report, .out = out, .in = in};
    return guard_run(report, reader_name(in), read_system, &job);
}
