/* The matrix forms that other tools read. */
#include "tools/program/writers.h"

/* What stands around and between the rows of a dense form. */
typedef struct row_style {
    const char *open, *comma, *close, *between;
} row_style;

static size_t stack_rows(const matrix_stack *stack)
{
    size_t rows = 0;
    for (size_t k = 0; k < stack->count; k++)
        rows += dioph_matrix_rows(stack->pieces[k]);
    return rows;
}

static void put_rows(text *out, const matrix_stack *stack, row_style style)
{
    const char *between = "";
    for (size_t k = 0; k < stack->count; k++) {
        for (size_t i = 0; i < dioph_matrix_rows(stack->pieces[k]); i++) {
            put(out, between);
            put(out, style.open);
            put_row(out, stack->pieces[k], i, style.comma);
            put(out, style.close);
            between = style.between;
        }
    }
}

/* Returns their number; with `out` NULL it only counts. */
static size_t put_triplets(text *out, const matrix_stack *stack)
{
    size_t count = 0, row = 0;
    for (size_t k = 0; k < stack->count; k++) {
        const dioph_matrix *piece = stack->pieces[k];
        for (size_t i = 0; i < dioph_matrix_rows(piece); i++, row++) {
            for (size_t j = 0; (j = dioph_matrix_next_nonzero(piece, i, j)) < stack->cols; j++) {
                count++;
                if (!out)
                    continue;
                put_count(out, row + 1);
                put_char(out, ' ');
                put_count(out, j + 1);
                put_char(out, ' ');
                put_entry(out, piece, i, j);
                put_char(out, '\n');
            }
        }
    }
    return count;
}

/* A spreadsheet evaluates even a quoted cell if it starts like a formula or looks like a number; a
 * leading apostrophe makes it text. */
static void put_csv_name(text *out, const char *name)
{
    const char *start = name + strspn(name, " ");
    bool formula = *start && strchr("=+-@", *start);
    bool number = strchr(".0123456789", *start) && !start[strspn(start, "0123456789.,eE+-/:% ")];
    put(out, formula || number ? "\"'" : "\"");
    for (const char *at = name; *at; at++) {
        if (*at == '"')
            put_char(out, '"');
        put_char(out, *at);
    }
    put_char(out, '"');
}

static void put_csv(text *out, const matrix_stack *stack)
{
    if (stack->unknowns && stack->unknowns->names) {
        for (size_t j = 0; j < stack->cols; j++) {
            if (j)
                put_char(out, ',');
            put_csv_name(out, stack->unknowns->names[j]);
        }
        put_char(out, '\n');
    }
    put_rows(out, stack, (row_style){"", ",", "\n", ""});
}

/* In GP, [1, 2] is a vector and [;] has no shape. */
static void put_pari(text *out, const matrix_stack *stack, size_t rows)
{
    if (!rows || !stack->cols) {
        put_format(out, "matrix(%zu,%zu)\n", rows, stack->cols);
        return;
    }
    put(out, rows == 1 ? "Mat([" : "[");
    put_rows(out, stack, (row_style){"", ",", "", ";"});
    put(out, rows == 1 ? "])\n" : "]\n");
}

void write_stack(text *out, const matrix_stack *stack, output_form form)
{
    size_t rows = stack_rows(stack);
    switch (form) {
    case FORM_4TI2:
        put_format(out, "%zu %zu\n", rows, stack->cols);
        put_rows(out, stack, (row_style){"", " ", "\n", ""});
        break;
    case FORM_MATRIX_MARKET:
        put(out, "%%MatrixMarket matrix coordinate integer general\n");
        put_format(out, "%zu %zu %zu\n", rows, stack->cols, put_triplets(NULL, stack));
        put_triplets(out, stack);
        break;
    case FORM_CSV:
        put_csv(out, stack);
        break;
    case FORM_PARI:
        put_pari(out, stack, rows);
        break;
    default:
        put_char(out, '[');
        put_rows(out, stack, (row_style){"[", ", ", "]", ", "});
        put(out, "]\n");
    }
}
