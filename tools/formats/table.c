#include "tools/formats/table.h"

#include "tools/formats/names.h"

#include <string.h>

static span header_cell(const cell_row *row, const table_layout *layout, size_t col)
{
    return row->cells[col - layout->header_shift];
}

/* Whether the header calls this column the right-hand side. Among a, b, c the b is an unknown. */
static bool names_b(const cell_row *row, const table_layout *layout, size_t col)
{
    span name = header_cell(row, layout, col);
    if (!span_is(name, "b"))
        return span_is(name, "rhs =");
    for (size_t j = layout->first; j < layout->width; j++)
        if (span_is(header_cell(row, layout, j), "a c"))
            return false;
    return true;
}

static bool decide_b(reader *in, bool *with_b, const cell_row *row, const table_layout *layout)
{
    if (in->options.last_is_b != CHOICE_AUTO)
        return true;
    if (names_b(row, layout, layout->width - 1))
        *with_b = true;
    else if (names_b(row, layout, layout->first))
        return reader_bad(in, "the first column is named as the right-hand side, which belongs in "
                              "the last; move it, or say what the last is with --last-column");
    return true;
}

/* Undoes doubled quotes and tabs. A column without a name gets x and its number. */
static bool clean_name(reader *in, span *name, size_t number)
{
    enum { GENERATED = 24 };
    if (!buffer_reserve(in, &in->digits, span_length(*name) + GENERATED, 1))
        return false;
    char *begin = in->digits.data, *end = begin;
    for (const char *at = name->begin; at < name->end; at++) {
        *end++ = (char)(*at == '\t' ? ' ' : *at);
        at += at[0] == '"' && at[1] == '"';
    }
    if (end == begin)
        end += snprintf(begin, GENERATED, "x%zu", number);
    *name = (span){begin, end};
    return true;
}

static bool read_names(reader *in, linear_system *out, const cell_row *row,
                       const table_layout *layout, size_t n)
{
    name_table names = {0};
    bool read = true;
    for (size_t j = 0, index = 0; read && j < n; j++) {
        span name = header_cell(row, layout, layout->first + j);
        read = clean_name(in, &name, j + 1) && names_intern(in, &names, name, &index);
        if (read && index != j && layout->delimiter != ' ')
            read = reader_bad(in, "two columns are named '%s'; rename one, or give --header no",
                              text_excerpt(name).text);
    }
    /* Words between blanks that repeat were a title. */
    read = read && (names.count < n || names_to_system(in, out, &names));
    names_release(in, &names);
    return read;
}

static bool read_header(reader *in, linear_system *out, bool *with_b, const cell_row *row,
                        const table_layout *layout)
{
    return decide_b(in, with_b, row, layout) &&
           read_names(in, out, row, layout, layout->width - layout->first - *with_b);
}

static void append_hint(reader *in, const char *hint)
{
    size_t used = strlen(in->message);
    if (in->status == READ_BAD)
        snprintf(in->message + used, sizeof in->message - used, "; %s", hint);
}

/* Adds the flags that could explain a cell that is not a number. */
static bool explain_cell(reader *in, const cell_row *row, const table_layout *layout, size_t col)
{
    span cell = col < row->width ? row->cells[col] : (span){in->at, in->at};
    if (number_is_meant(cell, true))
        return false;
    if (in->source.at.line == layout->first_line && !layout->header_line)
        append_hint(in, "if this line is the header, give --header yes");
    if (col == layout->first && !layout->has_labels && span_length(cell))
        append_hint(in, "if this column holds labels, give --row-labels yes");
    return false;
}

static bool refuse_width(reader *in, const cell_row *row, const table_layout *layout, size_t number)
{
    const char *hint = "";
    if (number == 2 && layout->width - layout->first <= 3 && !layout->header_line)
        hint = "; if the first line is a size and not a row, give --format plain";
    else if (row->width > layout->width && row->delimiter == ',')
        hint = "; quote any number with a comma in it, or give --empty-cells zero for short rows";
    return reader_bad(in, "row %zu has %zu cells, but the table has %zu columns%s", number,
                      row->width, layout->width, hint);
}

static bool read_row(reader *in, const cell_row *row, const table_layout *layout, size_t number)
{
    if (row->width > layout->width + layout->has_remarks ||
        (row->count < layout->width && !in->options.empty_is_zero))
        return refuse_width(in, row, layout, number);
    for (size_t j = layout->first; j < layout->width; j++)
        if (!cells_push(in, &in->values, row, number, j))
            return explain_cell(in, row, layout, j);
    return true;
}

/* "m n count" above that many "row column value" is MatrixMarket without its banner. */
static bool looks_like_triplets(const reader *in, size_t rows, size_t cols)
{
    const int64_t *entry = in->values.words.data;
    if (cols != 3 || rows < 4 || entry[2] != (int64_t)rows - 1)
        return false;
    for (size_t k = 3; k < 3 * rows; k++)
        if (k % 3 < 2 && (entry[k] < 1 || entry[k] > entry[k % 3]))
            return false;
    return true;
}

bool table_read(reader *in, linear_system *out)
{
    table_layout layout = {0};
    if (in->systems || !table_find_layout(in, &layout))
        return false;
    out->line = layout.header_line ? layout.header_line : layout.first_line;
    bool with_b = in->options.last_is_b == CHOICE_AUTO ? in->options.wants_b
                                                       : in->options.last_is_b == CHOICE_YES;
    size_t rows = 0, cols = layout.width - layout.first;
    while (source_content(in) && in->source.at.line <= layout.last_line) {
        size_t line = in->source.at.line;
        if (line >= layout.first_line && layout.first == 0 &&
            table_push_plain_row(in, &in->values, layout.delimiter, cols)) {
            rows++;
            continue;
        }
        cell_row row = cells_split(in, layout.delimiter);
        if (row.filled == 0)
            continue;
        if (line == layout.header_line && !read_header(in, out, &with_b, &row, &layout))
            return false;
        if (line >= layout.first_line &&
            (!reader_check_memory(in, ++rows, cols * sizeof(int64_t)) ||
             !read_row(in, &row, &layout, rows)))
            return false;
    }
    if (in->status != READ_OK)
        return false;
    if (in->options.format == FORMAT_AUTO && layout.delimiter == ' ' && !layout.header_line &&
        looks_like_triplets(in, rows, cols))
        return reader_fail(in, READ_BAD, out->line,
                           "this line could be a row, or the size of a sparse matrix; give "
                           "--format rows or --format matrixmarket");
    return integers_to_system(in, out, rows, cols, with_b);
}
