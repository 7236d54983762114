#include "tools/models/equations.h"

#include "tools/models/decimal.h"

exact_row exact_row_new(guard *work, glp_prob *model)
{
    size_t n = (size_t)glp_get_num_cols(model);
    exact_row row = {.columns = guard_array(work, n, sizeof(int))};
    row.doubles = guard_array(work, n, sizeof(double));
    row.values = guard_rationals(work, n);
    row.scale = row.values[0];
    return row;
}

void exact_row_load(exact_row *row, glp_prob *model, int index)
{
    row->count =
        index ? glp_get_mat_row(model, index, row->columns, row->doubles) : glp_get_num_cols(model);
    for (int k = 1; k <= row->count; k++) {
        if (index == 0) {
            row->columns[k] = k;
            row->doubles[k] = glp_get_obj_coef(model, k);
        }
        decimal_meaning(row->values[k], row->doubles[k]);
    }
    mpq_set_ui(row->scale, 1, 1);
}

void exact_row_clear_fractions(exact_row *row, mpq_srcptr rhs)
{
    mpz_ptr scale = mpq_numref(row->scale);
    mpz_set(scale, mpq_denref(rhs));
    for (int k = 1; k <= row->count; k++)
        mpz_lcm(scale, scale, mpq_denref(row->values[k]));
    for (int k = 1; k <= row->count; k++)
        mpq_mul(row->values[k], row->values[k], row->scale);
}

equation_builder equations_start(guard *work, glp_prob *model, size_t rows)
{
    size_t most = (size_t)glp_get_num_nz(model) + rows;
    equation_builder system = {.work = work, .row_of = guard_array(work, most, sizeof(size_t))};
    system.col_of = guard_array(work, most, sizeof(size_t));
    system.values = guard_matrix(work, 1, most);
    system.b = guard_matrix(work, 1, rows);
    return system;
}

void equations_add(equation_builder *system, size_t col, mpz_srcptr value)
{
    system->row_of[system->count] = system->rows;
    system->col_of[system->count] = col;
    guard_check(system->work, dioph_matrix_set_mpz(system->values, 0, system->count++, value));
}

void equations_end_row(equation_builder *system, const exact_row *row, const size_t *unknown_of,
                       mpz_srcptr rhs)
{
    for (int k = 1; k <= row->count; k++)
        equations_add(system, unknown_of[row->columns[k]] - 1, mpq_numref(row->values[k]));
    guard_check(system->work, dioph_matrix_set_mpz(system->b, 0, system->rows++, rhs));
}

void equations_finish(equation_builder *system, dioph_matrix *a, size_t cols)
{
    size_t rows = system->rows;
    if (rows == 0 || cols == 0) {
        guard_check(system->work, dioph_matrix_reset(a, rows, cols));
        return;
    }
    /* The unused triplets add zero at the first position. */
    guard_check(system->work,
                dioph_matrix_import_sparse(a, rows, cols, dioph_matrix_cols(system->values),
                                           system->row_of, system->col_of, system->values));
    if (!system_densify(a, system->count))
        guard_check(system->work, DIOPH_ERR_MEMORY);
}
