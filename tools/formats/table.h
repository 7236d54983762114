/* CSV, TSV and bare rows. A first pass finds the layout, and a second reads the numbers. */
#ifndef DIOPH_TOOLS_FORMATS_TABLE_H
#define DIOPH_TOOLS_FORMATS_TABLE_H

#include "tools/formats/state.h"

typedef struct table_layout {
    char delimiter;
    size_t header_line; /* 0 for none */
    size_t first_line, last_line;
    size_t first, width; /* the numbers are in cells first to width - 1 */
    size_t header_shift; /* 1 when the header has no cell above the row labels */
    bool has_labels;     /* in cell first - 1 */
    bool has_remarks;    /* in cell width */
} table_layout;

/* Reads to the end of the input and returns to where it began. */
bool table_find_layout(reader *in, table_layout *layout);

/* If the line in hand is just `count` plain words between delimiters, pushes them. This spares the
 * common row its splitting into cells. */
bool table_push_plain_row(reader *in, integers *list, char delimiter, size_t count);

#endif
