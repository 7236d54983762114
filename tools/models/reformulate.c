/* The reformulation of Aardal, Hurkens and Lenstra: the integer equalities go, and their variables
 * become v + N y, with N a reduced basis of the kernel and y free integers. */
#include "tools/models/decimal.h"
#include "tools/models/equations.h"
#include "tools/models/map.h"
#include "tools/models/write.h"

#include <float.h>

typedef struct reformulation {
    model_report *report;
    dioph_context *ctx;
    FILE *out, *map;
    bool as_mps;
    reader *in;

    guard *work;
    glp_prob *original, *reduced;
    bool *eliminated; /* for each row */
    size_t equalities, unknowns, dimension;
    substitution change;

    exact_row row;
    /* The row in hand after the substitution: `count` terms, and `shift` added to them. */
    int count, *columns;
    double *values;
    mpq_t *sums; /* the coefficients of y, from 0 */
    mpq_ptr shift, scratch;
} reformulation;

static void choose_equalities(reformulation *job)
{
    glp_prob *model = job->original;
    size_t *unknown_of = job->change.unknown_of;
    int *columns = job->row.columns;
    for (int i = 1; i <= glp_get_num_rows(model); i++) {
        int count = glp_get_mat_row(model, i, columns, NULL);
        bool integral = glp_get_row_type(model, i) == GLP_FX;
        for (int k = 1; k <= count; k++)
            integral &= glp_get_col_kind(model, columns[k]) != GLP_CV;
        for (int k = 1; integral && k <= count; k++)
            unknown_of[columns[k]] = 1;
        job->eliminated[i] = integral;
        job->equalities += integral;
    }
    for (int j = 1; j <= glp_get_num_cols(model); j++)
        if (unknown_of[j])
            unknown_of[j] = ++job->unknowns;
}

static bool solve_equalities(reformulation *job)
{
    equation_builder system = equations_start(job->work, job->original, job->equalities);
    for (int i = 1; i <= glp_get_num_rows(job->original); i++) {
        if (!job->eliminated[i])
            continue;
        exact_row_load(&job->row, job->original, i);
        decimal_meaning(job->scratch, glp_get_row_lb(job->original, i));
        exact_row_clear_fractions(&job->row, job->scratch);
        mpq_mul(job->scratch, job->scratch, job->row.scale);
        equations_end_row(&system, &job->row, job->change.unknown_of, mpq_numref(job->scratch));
    }
    dioph_matrix *a = guard_matrix(job->work, 0, 0);
    equations_finish(&system, a, job->unknowns);
    dioph_result *result = guard_result(job->work);
    dioph_status status = dioph_solve(job->ctx, result, a, system.b);
    if (status != DIOPH_OK)
        guard_fail(job->work, status == DIOPH_ERR_UNSUPPORTED ? READ_BAD : READ_LIMIT, 0, "%s",
                   dioph_context_message(job->ctx));
    if (!dioph_result_solvable(result))
        return false;
    const dioph_matrix *kernel = dioph_result_part(result, DIOPH_PART_KERNEL);
    job->dimension = dioph_matrix_rows(kernel);
    job->change.particular = dioph_result_part(result, DIOPH_PART_PARTICULAR);
    job->change.basis = guard_matrix(job->work, 0, 0);
    guard_check(job->work, dioph_matrix_transpose(job->change.basis, kernel));
    return true;
}

static int add_column(reformulation *job, const char *name, int kind, interval bounds)
{
    char legal[NAME_SIZE];
    write_fresh_name(legal, job->reduced, name, "");
    int column = glp_add_cols(job->reduced, 1);
    glp_set_col_name(job->reduced, column, legal);
    glp_set_col_kind(job->reduced, column, kind == GLP_CV ? GLP_CV : GLP_IV);
    set_column_interval(job->reduced, column, bounds);
    return column;
}

static void add_columns(reformulation *job)
{
    glp_prob *model = job->original;
    for (int j = 1; j <= glp_get_num_cols(model); j++)
        if (!job->change.unknown_of[j])
            job->change.column_of[j] =
                add_column(job, glp_get_col_name(model, j), glp_get_col_kind(model, j),
                           column_interval(model, j));
    job->change.first_y = glp_get_num_cols(job->reduced) + 1;
    for (size_t k = 1; k <= job->dimension; k++) {
        char name[32];
        snprintf(name, sizeof name, "y%zu", k);
        add_column(job, name, GLP_IV, (interval){-DBL_MAX, DBL_MAX});
    }
}

static double to_double(const reformulation *job, mpq_srcptr value, const char *name)
{
    double nearest;
    if (!decimal_to_double(&nearest, value))
        guard_fail(job->work, READ_BAD, 0,
                   "after the substitution '%s' needs a number near %.6g that a double does not "
                   "hold exactly, and solvers would round it",
                   name, mpq_get_d(value));
    return nearest;
}

static void add_multiple(reformulation *job, mpq_ptr sum, mpq_srcptr factor,
                         const dioph_matrix *matrix, size_t row, size_t col)
{
    mpq_set_ui(job->scratch, 0, 1);
    guard_check(job->work, dioph_matrix_get_mpz(mpq_numref(job->scratch), matrix, row, col));
    mpq_mul(job->scratch, job->scratch, factor);
    mpq_add(sum, sum, job->scratch);
}

static void push_term(reformulation *job, int column, double value)
{
    job->columns[++job->count] = column;
    job->values[job->count] = value;
}

/* Rewrites job->row in the new columns. */
static void substitute(reformulation *job, const char *name)
{
    const exact_row *row = &job->row;
    const substitution *change = &job->change;
    job->count = 0;
    mpq_set_ui(job->shift, 0, 1);
    for (int t = 1; t <= row->count; t++) {
        size_t unknown = change->unknown_of[row->columns[t]];
        if (unknown-- == 0) {
            push_term(job, change->column_of[row->columns[t]], row->doubles[t]);
            continue;
        }
        add_multiple(job, job->shift, row->values[t], change->particular, 0, unknown);
        for (size_t k = 0;
             (k = dioph_matrix_next_nonzero(change->basis, unknown, k)) < job->dimension; k++)
            add_multiple(job, job->sums[k], row->values[t], change->basis, unknown, k);
    }
    for (size_t k = 0; k < job->dimension; k++) {
        if (mpq_sgn(job->sums[k])) {
            push_term(job, change->first_y + (int)k, to_double(job, job->sums[k], name));
            mpq_set_ui(job->sums[k], 0, 1);
        }
    }
}

/* A row that has lost all its terms is written only if it fails, to keep the model infeasible. */
static void add_side(reformulation *job, const char *name, const char *suffix, int type,
                     double bound)
{
    decimal_meaning(job->scratch, bound);
    mpq_sub(job->scratch, job->scratch, job->shift);
    int sign = mpq_sgn(job->scratch);
    if (job->count == 0 && (sign == 0 || type == (sign < 0 ? GLP_LO : GLP_UP)))
        return;
    char legal[NAME_SIZE];
    write_fresh_name(legal, job->reduced, name, suffix);
    double side = to_double(job, job->scratch, name);
    int i = glp_add_rows(job->reduced, 1);
    glp_set_row_name(job->reduced, i, legal);
    glp_set_row_bnds(job->reduced, i, type, side, side);
    glp_set_mat_row(job->reduced, i, job->count, job->columns, job->values);
}

/* Solvers spell ranges in different ways, so each side is a row. */
static void add_rows(reformulation *job, const char *name, interval bounds, bool of_variable)
{
    bool lower = bounds.lower > -DBL_MAX, upper = bounds.upper < DBL_MAX;
    bool suffixes = of_variable || (lower && upper);
    if (lower || upper)
        substitute(job, name);
    if (bounds.lower == bounds.upper) {
        add_side(job, name, of_variable ? "_fx" : "", GLP_FX, bounds.lower);
        return;
    }
    if (lower)
        add_side(job, name, suffixes ? "_lo" : "", GLP_LO, bounds.lower);
    if (upper)
        add_side(job, name, suffixes ? "_up" : "", GLP_UP, bounds.upper);
}

static void add_constraints(reformulation *job)
{
    glp_prob *model = job->original;
    for (int i = 1; i <= glp_get_num_rows(model); i++) {
        if (job->eliminated[i])
            continue;
        exact_row_load(&job->row, model, i);
        add_rows(job, glp_get_row_name(model, i), row_interval(model, i), false);
    }
    for (int j = 1; j <= glp_get_num_cols(model); j++) {
        if (!job->change.unknown_of[j])
            continue;
        job->row.count = 1;
        job->row.columns[1] = j;
        mpq_set_ui(job->row.values[1], 1, 1);
        add_rows(job, glp_get_col_name(model, j), column_interval(model, j), true);
    }
}

/* Solvers disagree on the sign of an objective's constant, so a column fixed at 1 carries it. That
 * column also keeps a model from having no column or no row, which the formats forbid. */
static void add_objective(reformulation *job)
{
    static const char name[] = "the objective";
    exact_row_load(&job->row, job->original, 0);
    substitute(job, name);
    for (int k = 1; k <= job->count; k++)
        glp_set_obj_coef(job->reduced, job->columns[k], job->values[k]);
    glp_set_obj_dir(job->reduced, glp_get_obj_dir(job->original));
    decimal_meaning(job->scratch, glp_get_obj_coef(job->original, 0));
    mpq_add(job->shift, job->shift, job->scratch);
    bool no_rows = glp_get_num_rows(job->reduced) == 0;
    if (mpq_sgn(job->shift) == 0 && !no_rows && glp_get_num_cols(job->reduced))
        return;
    int one = add_column(job, "one", GLP_CV, (interval){1, 1});
    glp_set_obj_coef(job->reduced, one, to_double(job, job->shift, name));
    job->count = 0;
    push_term(job, one, 1);
    mpq_set_ui(job->shift, 0, 1);
    if (no_rows)
        add_side(job, "one", "_fx", GLP_FX, 1);
}

static void allocate(reformulation *job)
{
    guard *work = job->work;
    size_t n = (size_t)glp_get_num_cols(job->original);
    job->eliminated = guard_array(work, (size_t)glp_get_num_rows(job->original), sizeof(bool));
    job->change.unknown_of = guard_array(work, n, sizeof(size_t));
    job->change.column_of = guard_array(work, n, sizeof(int));
    job->row = exact_row_new(work, job->original);
    job->columns = guard_array(work, n + 1, sizeof(int));
    job->values = guard_array(work, n + 1, sizeof(double));
    job->sums = guard_rationals(work, n);
    job->shift = *guard_rationals(work, 0);
    job->scratch = *guard_rationals(work, 0);
}

static void summarise(const reformulation *job)
{
    char *message = job->report->message;
    size_t size = sizeof job->report->message;
    const char *negated = job->as_mps && glp_get_obj_dir(job->reduced) == GLP_MAX
                              ? "; the objective is negated, since MPS minimises"
                              : "";
    if (job->equalities == 0)
        snprintf(message, size,
                 "no equality has only integer variables, so the model is as it was%s", negated);
    else
        snprintf(message, size,
                 "replaced %zu equalit%s in %zu integer variable%s by %zu free integer%s%s",
                 job->equalities, job->equalities == 1 ? "y" : "ies", job->unknowns,
                 job->unknowns == 1 ? "" : "s", job->dimension, job->dimension == 1 ? "" : "s",
                 negated);
}

static void reformulate(guard *work, void *data)
{
    reformulation *job = data;
    job->work = work;
    job->original = load_model(work, job->in);
    allocate(job);
    choose_equalities(job);
    job->report->infeasible = !solve_equalities(job);
    if (job->report->infeasible)
        guard_fail(work, READ_OK, 0,
                   "the model is infeasible: its equalities have no integer solution");
    job->reduced = glp_create_prob();
    glp_create_index(job->reduced);
    add_columns(job);
    char name[NAME_SIZE];
    const char *objective = glp_get_obj_name(job->original);
    write_fresh_name(name, job->reduced, objective ? objective : "obj", "");
    glp_set_obj_name(job->reduced, name);
    add_constraints(job);
    add_objective(job);
    (job->as_mps ? write_mps : write_lp)(work, job->out, job->reduced);
    map_write(work, job->map, job->original, job->reduced, &job->change);
    summarise(job);
}

read_status model_reformulate(model_report *report, dioph_context *ctx, FILE *out,
                              const char *out_name, FILE *map, reader *in)
{
    reformulation job = {.report = report,
                         .ctx = ctx,
                         .out = out,
                         .map = map,
                         .in = in,
                         .as_mps = out_name && name_ends(out_name, ".mps")};
    return guard_run(report, reader_name(in), reformulate, &job);
}
