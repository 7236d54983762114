/* What MatrixMarket and SMS share: lines "row column value", counted from 1. */
#ifndef DIOPH_TOOLS_FORMATS_COORDINATES_H
#define DIOPH_TOOLS_FORMATS_COORDINATES_H

#include "tools/formats/state.h"

/* The next line that has cells, or none at the end. */
static inline cell_row coordinates_line(reader *in)
{
    while (source_content(in)) {
        cell_row row = cells_guess(in);
        if (row.delimiter == '\t' || row.first)
            row = cells_split(in, ' ');
        if (row.filled)
            return row;
    }
    return (cell_row){0};
}

/* Reads the first two cells into position[], still counted from 1. */
static inline bool coordinates_position(reader *in, size_t position[2], const cell_row *row,
                                        size_t rows, size_t cols)
{
    if (number_size(&position[0], row->cells[0]) && number_size(&position[1], row->cells[1]) &&
        position[0] - 1 < rows && position[1] - 1 < cols)
        return true;
    return reader_bad(in, "(%s, %s) is not a position in a %zu x %zu matrix; indices start at 1",
                      text_excerpt(row->cells[0]).text, text_excerpt(row->cells[1]).text, rows,
                      cols);
}

#endif
