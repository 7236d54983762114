/* Answers in each output form. */
#ifndef DIOPH_TOOLS_PROGRAM_WRITERS_H
#define DIOPH_TOOLS_PROGRAM_WRITERS_H

#include "tools/program/commands.h"
#include "tools/program/numbers.h"

/* In the form asked for. */
void write_answer(text *out, const job *done, const settings *asked);

/* What comes between answers, and the name of the file where there are several. */
void write_heading(text *out, const job *done, const settings *asked);

/* The user's name for an unknown, or else x1, x2 and so on. */
void put_name(text *out, const linear_system *system, size_t col);

void write_json(text *out, const job *done, const settings *asked);
void put_json_string(text *out, const char *string);
void put_json_row(text *out, const dioph_matrix *matrix, size_t row);
/* A comma and the member "names", if the input has them. */
void put_json_names(text *out, const linear_system *system);

/* The rows of several matrices, one below another. */
typedef struct matrix_stack {
    const dioph_matrix *const *pieces;
    size_t count, cols;
    const linear_system *unknowns; /* whose unknowns the columns are, or NULL */
} matrix_stack;

void write_stack(text *out, const matrix_stack *stack, output_form form);

/* Text for a person. */
void write_solution_text(text *out, const job *done, const settings *asked);
void write_basis_text(text *out, const job *done, const settings *asked);
void write_form_text(text *out, const job *done, const settings *asked);
void write_gcd_text(text *out, const job *done, const settings *asked);
void write_det_text(text *out, const job *done, const settings *asked);
void write_inverse_text(text *out, const job *done, const settings *asked);

#endif
