#include "tools/formats/state.h"

#include <string.h>

static bool ends_cell(const char *at, char delimiter)
{
    return is_line_end(*at) || (delimiter == ' ' ? is_blank(*at) : *at == delimiter);
}

static const char *skip_padding(const char *at, char delimiter)
{
    while (is_blank(*at) && *at != delimiter)
        at++;
    return at;
}

/* The end of the cell that the quote at `at` opens, or NULL if it is not a quoted cell. */
static const char *quoted_cell(span *cell, const char *at, char delimiter)
{
    const char *end = at + 1;
    for (; *end != '"' || end[1] == '"'; end += *end == '"' ? 2 : 1)
        if (is_line_end(*end))
            return NULL;
    *cell = (span){at + 1, end};
    end++;
    end = delimiter == ' ' ? end + (*end == ',' || *end == ';') : skip_padding(end, delimiter);
    return ends_cell(end, delimiter) ? end : NULL;
}

/* Returns where the cell ends. */
static const char *next_cell(span *cell, const char *at, char delimiter)
{
    const char *end = *at == '"' ? quoted_cell(cell, at, delimiter) : NULL;
    if (!end) {
        for (end = at; !ends_cell(end, delimiter);)
            end++;
        *cell = (span){at, end};
        /* Between blanks, a bar or a trailing comma or semicolon is punctuation. */
        if (delimiter == ' ' && end > at && (end[-1] == ',' || end[-1] == ';' || end[-1] == '|'))
            cell->end--;
    }
    *cell = span_trim(*cell);
    return end;
}

static void count_cell(cell_row *row, span cell, bool spaces_group)
{
    row->count++;
    if (cell.begin == cell.end)
        return;
    bool numeric = number_is_meant(cell, spaces_group);
    if (row->filled++ == 0) {
        row->first = row->count - 1;
        row->starts_numeric = numeric;
    }
    row->numeric += numeric;
    row->has_phrase |= !numeric && span_has_any(cell, " ");
    row->width = row->count;
}

cell_row cells_split(reader *in, char delimiter)
{
    cell_row row = {.delimiter = delimiter};
    bool blanks = delimiter == ' ';
    for (const char *at = in->line.begin;; at++) {
        at = blanks ? skip_blanks(at) : skip_padding(at, delimiter);
        if (blanks && (is_line_end(*at) || text_is_comment((span){at, in->line.end})))
            break;
        if (!buffer_reserve(in, &in->cells, row.count + 1, sizeof(span)))
            return (cell_row){.delimiter = delimiter};
        span *cell = (span *)in->cells.data + row.count;
        bool quoted = *at == '"';
        at = next_cell(cell, at, delimiter);
        if (!blanks || quoted || cell->begin < cell->end)
            count_cell(&row, *cell, in->line.digit_gap);
        if (is_line_end(*at))
            break;
    }
    row.cells = in->cells.data;
    return row;
}

cell_row cells_guess(reader *in)
{
    if (in->options.delimiter)
        return cells_split(in, in->options.delimiter);
    cell_row best = {.delimiter = '\0'};
    for (const char *delimiter = "\t;, "; *delimiter; delimiter++) {
        bool blanks = *delimiter == ' ';
        if (!blanks && !memchr(in->line.begin, *delimiter, (size_t)(in->line.end - in->line.begin)))
            continue;
        cell_row row = cells_split(in, *delimiter);
        if (!blanks && row.filled == 1)
            continue;
        if (row.numeric == row.filled || (blanks && !best.delimiter))
            return row;
        /* Blanks also stand inside labels, as in "row 1", so they get no credit for those. */
        if (blanks && (cells_are_data(&best) || best.delimiter == '\t'))
            break;
        if (!best.delimiter || row.numeric * best.filled > best.numeric * row.filled)
            best = row;
    }
    return cells_split(in, best.delimiter);
}

bool cells_are_size(const cell_row *row, size_t *m, size_t *n)
{
    if (row->filled < 2 || row->filled > 3 || row->width - row->first != row->filled)
        return false;
    const span *cells = row->cells + row->first;
    return number_size(m, cells[0]) && number_size(n, cells[1]) &&
           (row->filled == 2 || span_is(cells[2], "1 +1"));
}

bool cells_push(reader *in, integers *list, const cell_row *row, size_t row_number, size_t col)
{
    if (col < row->width && span_length(row->cells[col]))
        return integers_push_text(in, list, row->cells[col], NUMBER_HUMAN,
                                  (number_place){NULL, row_number, col + 1});
    if (in->options.empty_is_zero)
        return integers_push(in, list, 0);
    return reader_bad(in,
                      "row %zu, column %zu: the cell is empty; --empty-cells zero reads it as 0",
                      row_number, col + 1);
}

bool cells_refuse_gaps(reader *in)
{
    return reader_bad(in, "no-break spaces here may separate numbers or group thousands; give "
                          "--delimiter space if they separate numbers, or else remove them");
}
