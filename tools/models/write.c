#include "tools/models/write.h"

#include "tools/models/decimal.h"
#include "tools/models/load.h"

#include <math.h>
#include <string.h>

enum { LINE_WIDTH = 72, LONGEST_STEM = 200 };

static bool needs_prefix(const char *name)
{
    static const char keywords[] = "min max minimize maximize minimise maximise minimum maximum st "
                                   "st. s.t. subject such bound "
                                   "bounds free inf infinity nan gen general generals int integer "
                                   "integers bin binary binaries "
                                   "semi semis sos end rhs marker";
    /* After a coefficient, e or e1 would read as its exponent. */
    bool exponent = (*name | 0x20) == 'e' && (!name[1] || is_digit(name[1]));
    return !is_letter(*name) || exponent || span_is((span){name, name + strlen(name)}, keywords);
}

void write_fresh_name(char out[NAME_SIZE], glp_prob *model, const char *name, const char *suffix)
{
    size_t length = 0;
    if (needs_prefix(name))
        out[length++] = '_';
    for (const char *at = name; *at && length < LONGEST_STEM; at++) {
        unsigned char next = (unsigned char)*at;
        if (next == '[' || next == ']')
            out[length++] = next == '[' ? '(' : ')';
        else if (next < 0x80 && (is_letter(*at) || is_digit(*at) || strchr("#.,(){}@!&", next)))
            out[length++] = *at;
        else
            length += (size_t)snprintf(out + length, NAME_SIZE - length, "_%02x", next);
    }
    length += (size_t)snprintf(out + length, NAME_SIZE - length, "%s", suffix);
    const char *objective = glp_get_obj_name(model);
    for (int copy = 2; glp_find_row(model, out) || glp_find_col(model, out) ||
                       (objective && strcmp(objective, out) == 0);
         copy++)
        snprintf(out + length, NAME_SIZE - length, "_%d", copy);
}

static double right_side(glp_prob *model, int i)
{
    return glp_get_row_type(model, i) == GLP_UP ? glp_get_row_ub(model, i)
                                                : glp_get_row_lb(model, i);
}

/* The format has no empty sum. */
static void write_terms(FILE *out, glp_prob *model, const char *name, int count, const int *columns,
                        const double *values)
{
    int width = fprintf(out, " %s:", name);
    if (count == 0)
        fprintf(out, " 0 %s", glp_get_col_name(model, 1));
    for (int k = 1; k <= count; k++) {
        if (width > LINE_WIDTH)
            width = fprintf(out, "\n  ");
        width += fprintf(out, " %c %s %s", values[k] < 0 ? '-' : '+',
                         decimal_print(fabs(values[k])).text, glp_get_col_name(model, columns[k]));
    }
}

static void write_lp_bounds(FILE *out, glp_prob *model, int j)
{
    const char *name = glp_get_col_name(model, j);
    int type = glp_get_col_type(model, j);
    interval bounds = column_interval(model, j);
    if (type == GLP_FR)
        fprintf(out, " %s free\n", name);
    else if (type == GLP_FX || type == GLP_LO)
        fprintf(out, " %s %s %s\n", name,
                type == GLP_FX ? "=" : ">=", decimal_print(bounds.lower).text);
    else
        fprintf(out, " %s <= %s <= %s\n",
                type == GLP_UP ? "-inf" : decimal_print(bounds.lower).text, name,
                decimal_print(bounds.upper).text);
}

void write_lp(guard *work, FILE *out, glp_prob *model)
{
    int n = glp_get_num_cols(model);
    int *columns = guard_array(work, (size_t)n, sizeof *columns);
    double *values = guard_array(work, (size_t)n, sizeof *values);
    /* Columns are numbered as they appear, so the objective lists them all. */
    for (int j = 1; j <= n; j++) {
        columns[j] = j;
        values[j] = glp_get_obj_coef(model, j);
    }
    fputs(glp_get_obj_dir(model) == GLP_MAX ? "Maximize\n" : "Minimize\n", out);
    write_terms(out, model, glp_get_obj_name(model), n, columns, values);
    fputs("\nSubject To\n", out);
    glp_sort_matrix(model);
    for (int i = 1; i <= glp_get_num_rows(model); i++) {
        int type = glp_get_row_type(model, i), count = glp_get_mat_row(model, i, columns, values);
        write_terms(out, model, glp_get_row_name(model, i), count, columns, values);
        fprintf(out, " %s %s\n",
                type == GLP_FX   ? "="
                : type == GLP_UP ? "<="
                                 : ">=",
                decimal_print(right_side(model, i)).text);
    }
    fputs("Bounds\n", out);
    for (int j = 1; j <= n; j++)
        write_lp_bounds(out, model, j);
    if (glp_get_num_int(model))
        fputs("Generals\n", out);
    for (int j = 1; j <= n; j++)
        if (glp_get_col_kind(model, j) != GLP_CV)
            fprintf(out, " %s\n", glp_get_col_name(model, j));
    fputs("End\n", out);
}

/* Free MPS, in the fixed format's columns for as long as the names and numbers fit them. */
static void write_record(FILE *out, const char *code, const char *first, const char *second,
                         double value)
{
    fprintf(out, " %-2s %-8s  %-8s  %12s\n", code, first, second, decimal_print(value).text);
}

static void write_mps_columns(guard *work, FILE *out, glp_prob *model)
{
    size_t m = (size_t)glp_get_num_rows(model);
    int *rows = guard_array(work, m, sizeof *rows), n = glp_get_num_cols(model);
    double *values = guard_array(work, m, sizeof *values);
    double sign = glp_get_obj_dir(model) == GLP_MAX ? -1 : 1;
    bool marked = false;
    for (int j = 1; j <= n + 1; j++) {
        if (marked != (j <= n && glp_get_col_kind(model, j) != GLP_CV)) {
            marked = !marked;
            fprintf(out, "    MARKER    'MARKER'%17s%s\n", "", marked ? "'INTORG'" : "'INTEND'");
        }
        if (j > n)
            break;
        const char *name = glp_get_col_name(model, j);
        write_record(out, "", name, glp_get_obj_name(model), sign * glp_get_obj_coef(model, j));
        int count = glp_get_mat_col(model, j, rows, values);
        for (int k = 1; k <= count; k++)
            write_record(out, "", name, glp_get_row_name(model, rows[k]), values[k]);
    }
}

/* Both sides are always stated, since solvers differ about the defaults. */
static void write_mps_bounds(FILE *out, glp_prob *model, int j)
{
    const char *name = glp_get_col_name(model, j);
    int type = glp_get_col_type(model, j);
    if (type == GLP_FR || type == GLP_UP)
        fprintf(out, " %s BOUND     %s\n", type == GLP_FR ? "FR" : "MI", name);
    else
        write_record(out, type == GLP_FX ? "FX" : "LO", "BOUND", name, glp_get_col_lb(model, j));
    if (type == GLP_LO)
        fprintf(out, " PL BOUND     %s\n", name);
    else if (type == GLP_UP || type == GLP_DB)
        write_record(out, "UP", "BOUND", name, glp_get_col_ub(model, j));
}

void write_mps(guard *work, FILE *out, glp_prob *model)
{
    int m = glp_get_num_rows(model);
    glp_sort_matrix(model);
    if (glp_get_obj_dir(model) == GLP_MAX)
        fputs("* The objective is negated: minimise it.\n", out);
    fprintf(out, "NAME          reduced\nROWS\n N  %s\n", glp_get_obj_name(model));
    for (int i = 1; i <= m; i++) {
        int type = glp_get_row_type(model, i);
        fprintf(out, " %c  %s\n",
                type == GLP_FX   ? 'E'
                : type == GLP_UP ? 'L'
                                 : 'G',
                glp_get_row_name(model, i));
    }
    fputs("COLUMNS\n", out);
    write_mps_columns(work, out, model);
    fputs("RHS\n", out);
    for (int i = 1; i <= m; i++)
        write_record(out, "", "RHS", glp_get_row_name(model, i), right_side(model, i));
    fputs("BOUNDS\n", out);
    for (int j = 1; j <= glp_get_num_cols(model); j++)
        write_mps_bounds(out, model, j);
    fputs("ENDATA\n", out);
}
