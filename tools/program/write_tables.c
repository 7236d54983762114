/* Matrices for a person: comment lines, then bracketed rows in aligned columns. */
#include "tools/program/faults.h"
#include "tools/program/writers.h"

#include <stdlib.h>

/* Longer numbers would push the columns off any screen, so they do not widen theirs. */
enum { WIDEST_ALIGNED = 40, WIDEST_SPARSE_TABLE = 200 };

static size_t characters(const text *utf8)
{
    size_t count = 0;
    for (size_t i = 0; i < utf8->size; i++)
        count += (utf8->data[i] & 0xc0) != 0x80;
    return count;
}

typedef struct table {
    const dioph_matrix *matrix;
    const linear_system *named; /* gives row 0, a comment, or is NULL */
    text cell;
} table;

/* Row i + 1 is the matrix's row i. Returns the width. */
static size_t fill_cell(table *self, size_t row, size_t col)
{
    text_clear(&self->cell);
    if (row)
        put_entry(&self->cell, self->matrix, row - 1, col);
    else
        put_name(&self->cell, self->named, col);
    return row ? self->cell.size : characters(&self->cell);
}

static void put_aligned(text *out, table *self)
{
    size_t rows = dioph_matrix_rows(self->matrix), cols = dioph_matrix_cols(self->matrix);
    size_t *widths = must_allocate(cols, sizeof *widths);
    for (size_t i = !self->named; i <= rows; i++) {
        for (size_t j = 0; j < cols; j++) {
            size_t width = fill_cell(self, i, j);
            if (width > widths[j] && width <= WIDEST_ALIGNED)
                widths[j] = width;
        }
    }
    for (size_t i = !self->named; i <= rows; i++) {
        put(out, !i ? "# " : i == 1 ? "[[" : " [");
        for (size_t j = 0; j < cols; j++) {
            size_t width = fill_cell(self, i, j);
            put_spaces(out, (j > 0) + (width < widths[j] ? widths[j] - width : 0));
            put_bytes(out, self->cell.data, self->cell.size);
        }
        put(out, !i ? "\n" : i == rows ? "]]\n" : "]\n");
    }
    free(widths);
}

static void put_table(text *out, const dioph_matrix *matrix, const linear_system *unknowns)
{
    if (!dioph_matrix_rows(matrix))
        return;
    table self = {.matrix = matrix, .named = unknowns && unknowns->names ? unknowns : NULL};
    put_aligned(out, &self);
    text_release(&self.cell);
}

static void put_nonzeros(text *out, const dioph_matrix *matrix, const linear_system *unknowns)
{
    size_t cols = dioph_matrix_cols(matrix);
    for (size_t i = 0; i < dioph_matrix_rows(matrix); i++) {
        const char *gap = "";
        for (size_t j = 0; (j = dioph_matrix_next_nonzero(matrix, i, j)) < cols; j++, gap = " ") {
            put(out, gap);
            put_name(out, unknowns, j);
            put_char(out, ':');
            put_entry(out, matrix, i, j);
        }
        put_char(out, '\n');
    }
}

void write_basis_text(text *out, const job *done, const settings *asked)
{
    const answer_key *key = asked->command->keys;
    const dioph_matrix *basis = dioph_result_part(done->result, key->part);
    size_t count = dioph_matrix_rows(basis);
    bool sparse = dioph_matrix_is_sparse(basis) && dioph_matrix_cols(basis) > WIDEST_SPARSE_TABLE;
    put_format(out, "# rank %zu; the %s has %zu vector%s%s\n", dioph_result_rank(done->result),
               key->part == DIOPH_PART_KERNEL ? "kernel basis" : "reduced basis", count,
               count == 1 ? "" : "s", sparse ? ", with these nonzero entries" : "");
    if (sparse)
        put_nonzeros(out, basis, &done->system);
    else
        put_table(out, basis, &done->system);
}

static void put_transform(text *out, const job *done, dioph_part side, const char *name)
{
    const dioph_matrix *transform = dioph_result_part(done->result, side);
    if (!transform)
        return;
    put_format(out, "\n# %s\n", name);
    put_table(out, transform, NULL);
}

void write_form_text(text *out, const job *done, const settings *asked)
{
    bool smith = asked->command->id == SNF;
    const char *title = smith ? "the nonzero diagonal of the Smith form D = U A V"
                        : asked->library.flags & DIOPH_COLUMNS ? "the Hermite form H = A U"
                                                               : "the Hermite form H = U A";
    put_format(out, "# rank %zu; %s\n", dioph_result_rank(done->result), title);
    put_table(out, dioph_result_part(done->result, DIOPH_PART_MATRIX), NULL);
    put_transform(out, done, DIOPH_PART_LEFT, "U");
    put_transform(out, done, DIOPH_PART_RIGHT, smith ? "V" : "U");
}

void write_gcd_text(text *out, const job *done, const settings *asked)
{
    (void)asked;
    put(out, "gcd: ");
    put_entry(out, dioph_result_part(done->result, DIOPH_PART_SCALAR), 0, 0);
    put(out, "\nmultipliers: ");
    put_row(out, dioph_result_part(done->result, DIOPH_PART_MATRIX), 0, " ");
    put_char(out, '\n');
}

void write_det_text(text *out, const job *done, const settings *asked)
{
    (void)asked;
    put_entry(out, dioph_result_part(done->result, DIOPH_PART_SCALAR), 0, 0);
    put_char(out, '\n');
}

void write_inverse_text(text *out, const job *done, const settings *asked)
{
    (void)asked;
    if (done->status == DIOPH_ERR_SINGULAR) {
        put(out, "no inverse: the matrix is singular\n");
        return;
    }
    put(out, "# the inverse is this matrix divided by ");
    put_entry(out, dioph_result_part(done->result, DIOPH_PART_DENOMINATOR), 0, 0);
    put_char(out, '\n');
    put_table(out, dioph_result_part(done->result, DIOPH_PART_MATRIX), NULL);
}
