#include "tools/formats/table.h"

#include <string.h>

/* What the data rows have in common. */
typedef struct survey {
    size_t width;      /* of the first row that is mostly numbers */
    size_t model_line; /* the line of that row */
    size_t rows, first, widest, count;
    size_t labelled, remarked; /* rows that start, and that end, with text */
    size_t gapped, grouped;    /* rows with a digit gap, and rows such as 1,234 */
    size_t doubt_line;         /* of the first cell such as 6.000 */
    excerpt doubt;
    bool bare_integer, clear_decimal;
} survey;

/* The candidates for the header, among the lines above the data. */
typedef struct heading {
    size_t line, rival_line, misfit_line, misfit_width;
    size_t first, width;
    bool ends_with_remarks;
} heading;

static char named_delimiter(const reader *in)
{
    if (span_starts(rest_of_line(in), "sep=") && span_length(span_trim(rest_of_line(in))) <= 5 &&
        span_has_any((span){in->at + 4, in->line.end}, ",;|\t") && !is_line_end(in->at[4]))
        return in->at[4];
    return '\0';
}

/* Takes the delimiter and the width from the first row of numbers, or else from the first row
 * with any. */
static bool find_model_row(reader *in, table_layout *layout, survey *data)
{
    while (source_content(in)) {
        if (!in->options.delimiter)
            in->options.delimiter = named_delimiter(in);
        cell_row row = cells_guess(in);
        if (cells_are_data(&row) || (row.numeric && !data->model_line)) {
            layout->delimiter = row.delimiter;
            data->width = row.width;
            data->model_line = in->source.at.line;
        }
        if (cells_are_data(&row))
            break;
    }
    return data->model_line ? in->status == READ_OK
                            : reader_fail(in, READ_BAD, 0, "the table has no row of numbers");
}

/* A line with a few numbers is a faulty row, not text, when it has the width of a row. */
static bool is_row(const reader *in, const cell_row *row, const survey *data)
{
    if (!cells_are_prose(row))
        return true;
    bool fits = row->width == data->width && row->filled == row->width - row->first;
    if (row->numeric)
        return fits || (data->rows && data->labelled == data->rows && row->delimiter != ' ');
    return fits && data->rows && in->source.at.line > data->model_line && !row->has_phrase &&
           (row->delimiter != ' ' || row->filled == 1);
}

static void note_points(const reader *in, survey *data, const cell_row *row)
{
    if (data->bare_integer && !memchr(in->line.begin, '.', (size_t)(in->line.end - in->line.begin)))
        return;
    for (size_t j = row->first; j < row->width; j++) {
        span cell = row->cells[j];
        if (!span_has_any(cell, ".")) {
            data->bare_integer |= number_is_meant(cell, false);
        } else if (!number_could_be_grouped(cell, '.')) {
            data->clear_decimal |= row->delimiter != ';' && number_is_meant(cell, false);
        } else if (!data->doubt_line) {
            data->doubt_line = in->source.at.line;
            data->doubt = text_excerpt(cell);
        }
    }
}

static void note_row(const reader *in, survey *data, const cell_row *row)
{
    if (data->rows++ == 0) {
        data->first = row->first;
        data->count = row->count;
    }
    data->first = row->first < data->first ? row->first : data->first;
    data->widest = row->width > data->widest ? row->width : data->widest;
    data->labelled += !row->starts_numeric && is_letter(*row->cells[row->first].begin);
    data->gapped += in->line.digit_gap && in->line.real_blank;
    data->grouped += number_could_be_grouped(span_trim(rest_of_line(in)), ',');
    note_points(in, data, row);
}

/* Names of unknowns, as against "Results, March" or "Author,Ann". */
static bool is_surely_header(const cell_row *row)
{
    return row->delimiter != ' ' && row->filled > 1 && !row->has_phrase && !row->numeric &&
           (row->filled > 2 || span_length(row->cells[row->first]) <= 3);
}

static void note_heading(const reader *in, heading *head, const cell_row *row, const survey *data)
{
    bool fits = row->width + 1 >= data->width && row->filled + 1 >= row->width - row->first &&
                (row->filled > 1 || data->width <= 2);
    if (row->delimiter == ' ')
        fits = row->width == data->width || row->width + 1 == data->width;
    head->misfit_line = 0;
    if (!fits) {
        if (is_surely_header(row))
            *head = (heading){.misfit_line = in->source.at.line, .misfit_width = row->width};
        return;
    }
    bool rivals = head->line && head->width == row->width && head->first == row->first &&
                  row->delimiter != ' ';
    if (rivals && in->options.header == CHOICE_YES)
        return;
    *head = (heading){.line = in->source.at.line,
                      .rival_line = rivals ? head->line : 0,
                      .first = row->first,
                      .width = row->width,
                      .misfit_line = is_surely_header(row) ? in->source.at.line : 0,
                      .misfit_width = row->width,
                      .ends_with_remarks = span_is(row->cells[row->width - 1],
                                                   "note notes comment comments remark remarks "
                                                   "description")};
}

bool table_push_plain_row(reader *in, integers *list, char delimiter, size_t count)
{
    size_t before = list->count;
    const char *start = in->at;
    bool plain =
        count > 2 && !in->line.digit_gap && (delimiter == ' ' || start == in->line.begin) &&
        integers_scan(in, list, delimiter) && is_line_end(*in->at) && list->count == before + count;
    if (!plain)
        list->count = before;
    in->at = start;
    return plain;
}

/* What note_row would make of a further row of plain words, as wide as the widest. */
static bool note_plain_row(reader *in, table_layout *layout, survey *data)
{
    integers_clear(&in->aside);
    if (!table_push_plain_row(in, &in->aside, layout->delimiter, data->widest))
        return false;
    layout->last_line = in->source.at.line;
    data->rows++;
    data->first = 0;
    data->bare_integer = true;
    return true;
}

static bool survey_rows(reader *in, table_layout *layout, survey *data, heading *head)
{
    while (source_content(in)) {
        if (note_plain_row(in, layout, data))
            continue;
        cell_row row = cells_split(in, layout->delimiter);
        if (row.filled == 0 || named_delimiter(in))
            continue;
        if (!is_row(in, &row, data) || (in->options.header == CHOICE_YES && !head->line)) {
            if (data->rows == 0)
                note_heading(in, head, &row, data);
            continue;
        }
        if (data->rows == 0)
            layout->first_line = in->source.at.line;
        layout->last_line = in->source.at.line;
        note_row(in, data, &row);
        data->remarked += !number_is_meant(row.cells[row.width - 1], in->line.digit_gap);
    }
    return data->rows ? in->status == READ_OK
                      : reader_fail(in, READ_BAD, 0, "the table has no row of numbers");
}

static bool refuse_doubts(reader *in, const table_layout *layout, const survey *data, bool headed)
{
    const read_options *options = &in->options;
    if (layout->delimiter == ' ' && data->gapped == data->rows && !options->delimiter)
        return cells_refuse_gaps(in);
    if (options->decimal_mark)
        return true;
    if (data->grouped == data->rows && layout->delimiter == ',' && !options->delimiter && !headed &&
        !name_ends(in->name, ".csv") && options->format != FORMAT_CSV)
        return reader_fail(in, READ_BAD, layout->first_line,
                           "the comma is ambiguous: --delimiter comma makes it separate two "
                           "numbers, --decimal-mark point makes it group thousands");
    if (data->doubt_line && !data->clear_decimal && layout->delimiter != ' ' &&
        (data->bare_integer || layout->delimiter == ';'))
        return reader_fail(in, READ_BAD, data->doubt_line,
                           "'%s' is ambiguous: --decimal-mark comma makes its point a thousands "
                           "separator, --decimal-mark point a decimal mark",
                           data->doubt.text);
    return true;
}

/* Text in every row, or nothing above it in the header, marks a column of labels. */
static bool has_labels(const reader *in, const survey *data, const heading *head)
{
    if (in->options.row_labels != CHOICE_AUTO)
        return in->options.row_labels == CHOICE_YES;
    return (data->labelled == data->rows && data->rows > 1) ||
           (head->line && head->first == data->first + 1);
}

static bool place_header(reader *in, table_layout *layout, const survey *data, const heading *head)
{
    if (head->rival_line)
        return reader_fail(in, READ_BAD, head->line,
                           "this line and line %zu could both be the header; --header yes takes "
                           "the first, --skip-lines %zu the second",
                           head->rival_line, head->rival_line);
    size_t width = layout->width;
    bool remarks = head->ends_with_remarks && data->widest <= head->width &&
                   (data->remarked || data->widest < head->width);
    layout->header_shift = layout->has_labels && head->width + 1 == width && head->first == 0;
    if (head->line && (head->width + layout->header_shift == width || remarks ||
                       (head->width > width && head->width <= data->count))) {
        layout->header_line = head->line;
        layout->has_remarks = remarks;
        layout->width = head->width + layout->header_shift - remarks;
        return true;
    }
    if (!head->misfit_line)
        return true;
    return reader_fail(in, READ_BAD, head->misfit_line,
                       "the header has %zu names, but line %zu has %zu cells; quote any number "
                       "with a comma in it, or give --header no if this line is a title",
                       head->misfit_width, data->model_line, data->width);
}

bool table_find_layout(reader *in, table_layout *layout)
{
    survey data = {0};
    heading head = {0};
    source_mark(in);
    if (!find_model_row(in, layout, &data))
        return false;
    source_rewind(in);
    source_mark(in);
    if (!survey_rows(in, layout, &data, &head) || !refuse_doubts(in, layout, &data, head.line))
        return false;
    source_rewind(in);
    if (data.grouped == data.rows && in->options.decimal_mark && !in->options.delimiter &&
        !head.line) {
        layout->delimiter = ' ';
        data.width = data.widest = 1;
    }
    if (in->options.header == CHOICE_NO)
        head = (heading){0};
    if (head.line && head.first < data.first && layout->delimiter != ' ')
        data.first = head.first;
    layout->has_labels = has_labels(in, &data, &head);
    layout->first = data.first + layout->has_labels;
    /* A separator that ends the first row is no mere trailing one if other rows go on. */
    bool ragged = in->options.empty_is_zero || (!head.line && data.widest <= data.count);
    layout->width = ragged ? data.widest : data.width;
    if (!place_header(in, layout, &data, &head))
        return false;
    return layout->first < layout->width ||
           reader_fail(in, READ_BAD, layout->first_line, "the table has no column of numbers");
}
