/* A model's rows as exact numbers, and as integer equations. */
#ifndef DIOPH_TOOLS_MODELS_EQUATIONS_H
#define DIOPH_TOOLS_MODELS_EQUATIONS_H

#include "tools/models/load.h"

/* Arrays count from 1, as GLPK's do. */
typedef struct exact_row {
    int count;
    int *columns;
    double *doubles;
    mpq_t *values;
    mpq_ptr scale; /* what the row has been multiplied by */
} exact_row;

/* Room for any row of the model. */
exact_row exact_row_new(guard *work, glp_prob *model);

/* Row 0 is the objective, without its constant. */
void exact_row_load(exact_row *row, glp_prob *model, int index);

/* Multiplies by the least number that makes the coefficients and `rhs` integers. */
void exact_row_clear_fractions(exact_row *row, mpq_srcptr rhs);

/* A sparse system under construction. */
typedef struct equation_builder {
    guard *work;
    size_t rows, count;
    size_t *row_of, *col_of;
    dioph_matrix *values, *b;
} equation_builder;

/* For exactly `rows` equations, with at most one entry each beyond the model's own. */
equation_builder equations_start(guard *work, glp_prob *model, size_t rows);

/* Adds an entry to the equation in hand. */
void equations_add(equation_builder *system, size_t col, mpz_srcptr value);

/* Ends the equation with the entries of a row without fractions; column j is unknown_of[j] - 1. */
void equations_end_row(equation_builder *system, const exact_row *row, const size_t *unknown_of,
                       mpz_srcptr rhs);

void equations_finish(equation_builder *system, dioph_matrix *a, size_t cols);

#endif
