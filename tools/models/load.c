#include "tools/models/load.h"

#include "tools/models/decimal.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

interval row_interval(glp_prob *model, int row)
{
    return (interval){glp_get_row_lb(model, row), glp_get_row_ub(model, row)};
}

interval column_interval(glp_prob *model, int column)
{
    return (interval){glp_get_col_lb(model, column), glp_get_col_ub(model, column)};
}

static int bound_type(interval bounds)
{
    bool lower = bounds.lower > -MODEL_INFINITY, upper = bounds.upper < MODEL_INFINITY;
    if (lower && upper)
        return bounds.lower == bounds.upper ? GLP_FX : GLP_DB;
    return lower ? GLP_LO : upper ? GLP_UP : GLP_FR;
}

static void set_row_interval(glp_prob *model, int row, interval bounds)
{
    glp_set_row_bnds(model, row, bound_type(bounds), bounds.lower, bounds.upper);
}

void set_column_interval(glp_prob *model, int column, interval bounds)
{
    glp_set_col_bnds(model, column, bound_type(bounds), bounds.lower, bounds.upper);
}

/* MPS is tried as free, and then with fixed columns; the try that got further explains a failure.
 */
static void parse(guard *work, glp_prob *model, const spool *text)
{
    char path[32], *cause, first_complaint[400];
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(text->file));
    glp_mpscp settings;
    glp_init_mpscp(&settings);
    settings.tol_mps = 0;
    rewind(text->file);
    if ((text->is_lp ? glp_read_lp(model, NULL, path)
                     : glp_read_mps(model, GLP_MPS_FILE, &settings, path)) == 0)
        return;
    snprintf(first_complaint, sizeof first_complaint, "%s", guard_complaint(work));
    rewind(text->file);
    if (!text->is_lp && glp_read_mps(model, GLP_MPS_DECK, &settings, path) == 0)
        return;
    size_t line = strtoul(first_complaint, &cause, 10);
    if (strtoul(guard_complaint(work), NULL, 10) > line)
        line = strtoul(guard_complaint(work), &cause, 10);
    guard_fail(work, READ_BAD, line, "%s", *cause ? cause + 2 : "GLPK cannot read the model");
}

static void restore_names(glp_prob *model)
{
    char name[NAME_SIZE];
    for (int j = 1; j <= glp_get_num_cols(model); j++) {
        spool_restore_name(name, glp_get_col_name(model, j));
        glp_set_col_name(model, j, name);
    }
    for (int i = 1; i <= glp_get_num_rows(model); i++) {
        spool_restore_name(name, glp_get_row_name(model, i));
        glp_set_row_name(model, i, name);
    }
}

static void check_interval(guard *work, const char *name, interval bounds)
{
    if (bounds.lower >= MODEL_INFINITY || bounds.upper <= -MODEL_INFINITY)
        guard_fail(work, READ_BAD, 0, "a bound of '%s' is 1e30 or more, which means infinity",
                   name);
}

static void settle_column(guard *work, glp_prob *model, int j, glp_prob *bounded)
{
    const char *name = glp_get_col_name(model, j);
    interval bounds = column_interval(model, j);
    check_interval(work, name, bounds);
    if (glp_get_col_kind(model, j) != GLP_CV) {
        /* An integer column of an MPS file is binary until BOUNDS mentions it. GLPK alone keeps the
         * upper bound of 1 beside a lower bound. */
        int mention = glp_find_col(bounded, name);
        if (mention && glp_get_col_kind(bounded, mention) == GLP_CV)
            bounds.upper = DBL_MAX;
        bounds = (interval){ceil(bounds.lower), floor(bounds.upper)};
    }
    set_column_interval(model, j, bounds);
}

static void settle_row(guard *work, glp_prob *model, int i)
{
    const char *name = glp_get_row_name(model, i);
    interval bounds = row_interval(model, i);
    check_interval(work, name, bounds);
    set_row_interval(model, i, bounds);
    /* GLPK added the range to the right-hand side in doubles. */
    if (glp_get_row_type(model, i) == GLP_DB && fmax(-bounds.lower, bounds.upper) >= 0x1p53)
        guard_fail(work, READ_BAD, 0, "a double may not hold the range of '%s' exactly", name);
}

static void check_coefficients(guard *work, glp_prob *model)
{
    double *values = guard_array(work, (size_t)glp_get_num_rows(model), sizeof *values);
    for (int j = 0; j <= glp_get_num_cols(model); j++) {
        values[0] = glp_get_obj_coef(model, j);
        for (int k = j ? glp_get_mat_col(model, j, NULL, values) : 0; k >= 0; k--)
            if (fabs(values[k]) >= MODEL_INFINITY)
                guard_fail(work, READ_BAD, 0,
                           "a coefficient of '%s' is 1e30 or more, which a double does not hold "
                           "exactly and solvers take as infinity",
                           j ? glp_get_col_name(model, j) : "the objective");
    }
}

glp_prob *load_model(guard *work, reader *in)
{
    spool text = spool_model(work, in);
    glp_prob *model = glp_create_prob();
    parse(work, model, &text);
    if (text.is_lp)
        restore_names(model);
    if (text.maximise)
        glp_set_obj_dir(model, GLP_MAX);
    for (int j = 1; j <= glp_get_num_cols(model); j++)
        settle_column(work, model, j, text.bounded);
    for (int i = 1; i <= glp_get_num_rows(model); i++)
        settle_row(work, model, i);
    check_coefficients(work, model);
    return model;
}
