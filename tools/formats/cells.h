/* The line in hand, split into cells. */
#ifndef DIOPH_TOOLS_FORMATS_CELLS_H
#define DIOPH_TOOLS_FORMATS_CELLS_H

#include "tools/formats/buffer.h"
#include "tools/formats/text.h"

/* Valid until the next split or line. */
typedef struct cell_row {
    const span *cells; /* trimmed, and without their quotes */
    char delimiter;    /* ' ' stands for runs of blanks */
    size_t count;      /* all cells */
    size_t first;      /* the first that is not empty */
    size_t width;      /* up to the last that is not empty */
    size_t filled, numeric;
    bool starts_numeric, has_phrase; /* a phrase is text with a space in it */
} cell_row;

/* Gives no cells after a failure. */
cell_row cells_split(reader *in, char delimiter);

/* Splits by --delimiter, or else by whichever of tab, semicolon, comma and blanks gives the
 * largest share of numbers. */
cell_row cells_guess(reader *in);

/* Mostly numbers. */
static inline bool cells_are_data(const cell_row *row)
{
    return 2 * row->numeric > row->filled;
}

/* A title or a note, rather than a row with faults. */
static inline bool cells_are_prose(const cell_row *row)
{
    if (row->starts_numeric)
        return row->delimiter == ' ' && 2 * row->numeric < row->filled;
    return !cells_are_data(row);
}

/* Whether the row is "m n" or "m n 1". */
bool cells_are_size(const cell_row *row, size_t *m, size_t *n);

/* Fails on an empty cell, unless --empty-cells makes it zero. `col` counts from 0. */
struct integers;
bool cells_push(reader *in, struct integers *list, const cell_row *row, size_t row_number,
                size_t col);

/* Fails because every row may hold thousands that no-break spaces group. */
bool cells_refuse_gaps(reader *in);

#endif
