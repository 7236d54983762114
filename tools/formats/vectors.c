/* Right-hand sides from a file of their own. */
#include "tools/formats/state.h"

/* Appends the rows of `matrix` to the list. */
static bool push_rows(reader *in, integers *list, const dioph_matrix *matrix)
{
    mpz_ptr entry = mpq_numref(in->number);
    for (size_t i = 0; i < dioph_matrix_rows(matrix); i++)
        for (size_t j = 0; j < dioph_matrix_cols(matrix); j++)
            if (!reader_allocated(in, !dioph_matrix_get_mpz(entry, matrix, i, j)) ||
                !integers_push_mpz(in, list, entry))
                return false;
    return true;
}

/* Turns system->a so that each row is a vector. A square matrix holds them as columns, but as rows
 * in 4ti2's files and in lists of lists under the JSON key b. */
static bool orient(reader *in, linear_system *system, size_t length)
{
    size_t rows = dioph_matrix_rows(system->a), cols = dioph_matrix_cols(system->a);
    if (system->has_b)
        return reader_fail(in, READ_BAD, system->line,
                           "this is a whole system, where right-hand sides were expected");
    if (rows != length && cols != length)
        return reader_fail(in, READ_BAD, system->line,
                           "the right-hand side is %zu x %zu, but the system has %zu equations",
                           rows, cols, length);
    if (cols == length &&
        (rows != length || in->format == FORMAT_4TI2 || in->format == FORMAT_JSON))
        return true;
    return reader_allocated(in, !dioph_matrix_transpose(system->a, system->a));
}

read_status reader_vectors(reader *in, dioph_matrix *out, size_t rows)
{
    /* The flags that describe the layout of the main file do not concern this one. */
    in->wants_vectors = true;
    in->options.format = FORMAT_AUTO;
    in->options.wants_b = in->options.wants_bounds = false;
    in->options.last_is_b = CHOICE_NO;
    in->options.header = in->options.row_labels = CHOICE_AUTO;
    in->options.skip_lines = 0;

    linear_system system = {0};
    integers list = {0};
    size_t count = 0;
    while (reader_next(in, &system) == READ_OK && orient(in, &system, rows) &&
           reader_check_memory(in, dioph_matrix_rows(system.a), rows * sizeof(int64_t)) &&
           push_rows(in, &list, system.a))
        count += dioph_matrix_rows(system.a);
    if (in->status == READ_END) {
        in->status = READ_OK;
        if (count == 0)
            reader_fail(in, READ_BAD, 0, "the file holds no right-hand side");
        else
            integers_to_matrix(in, out, &list, count, rows);
    }
    integers_release(in, &list);
    system_release(&system);
    return in->status == READ_MODEL ? READ_BAD : in->status;
}
