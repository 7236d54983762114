/* SMS, the sparse format of LinBox and SpaSM: "m n M", entries, and "0 0 0". */
#include "tools/formats/coordinates.h"
#include "tools/formats/triplets.h"

bool sms_starts(const cell_row *row)
{
    size_t size;
    return row->width == 3 && number_size(&size, row->cells[0]) &&
           number_size(&size, row->cells[1]) && span_is(row->cells[2], "M I R");
}

static bool read_entries(reader *in, triplets *list, size_t rows, size_t cols)
{
    for (;;) {
        size_t at[2];
        cell_row row = coordinates_line(in);
        if (row.filled == 0)
            return reader_bad(in, "the input ends without the closing line '0 0 0'");
        if (row.width != 3)
            return reader_bad(in, "expected 'row column value', or '0 0 0' to close the matrix");
        if (span_is(row.cells[0], "0") && span_is(row.cells[1], "0") &&
            span_is(row.cells[2], "0 0.0 +0"))
            return true;
        if (!coordinates_position(in, at, &row, rows, cols) ||
            !number_read_integer(in, row.cells[2], NUMBER_HUMAN,
                                 (number_place){NULL, at[0], at[1]}) ||
            !triplets_push(in, list, at[0] - 1, at[1] - 1, mpq_numref(in->number)))
            return false;
    }
}

bool sms_read(reader *in, linear_system *out)
{
    cell_row row = coordinates_line(in);
    while (row.filled && cells_are_prose(&row))
        row = coordinates_line(in);
    if (row.filled == 0)
        return false;
    if (!sms_starts(&row))
        return reader_bad(in, "expected a line 'm n M' to start a matrix");
    size_t rows, cols;
    number_size(&rows, row.cells[0]);
    number_size(&cols, row.cells[1]);
    out->line = in->source.at.line;
    triplets list = {0};
    bool read = reader_check_shape(in, rows, cols) && read_entries(in, &list, rows, cols) &&
                triplets_to_system(in, out, &list, rows, cols, in->options.last_is_b == CHOICE_YES);
    triplets_release(in, &list);
    return read;
}
