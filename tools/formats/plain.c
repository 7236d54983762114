/* A size line and rows, as in the market split, solvediophant and 4ti2 files. */
#include "tools/formats/state.h"

#include <string.h>

typedef struct plain_shape {
    size_t m, n;
    size_t width; /* of a row: n, or n + 1 with b */
    size_t line;
    size_t stray_line; /* of numbers among the notes above it */
} plain_shape;

static const char row_hint[] = "; if the first line is a row and not a size, give --format rows";

/* Tabs align here as spaces do, and a lone 1,234 is one number unless --delimiter says not. */
static cell_row split_row(reader *in)
{
    cell_row row = cells_guess(in);
    span whole = span_trim((span){in->line.begin, in->line.end});
    if (!in->options.delimiter && (row.delimiter == '\t' || number_could_be_grouped(whole, ',')))
        return cells_split(in, ' ');
    return row;
}

/* Pushes the numbers of the line in hand. */
static bool push_line(reader *in, integers *list, size_t row_number)
{
    size_t before = list->count;
    if (!integers_scan(in, list, ' '))
        return false;
    if (is_line_end(*in->at))
        return true;
    list->count = before;
    cell_row row = split_row(in);
    for (size_t j = row.first; j < row.width; j++)
        if (!cells_push(in, list, &row, row_number, j))
            return false;
    return in->status == READ_OK;
}

static bool is_bounds_line(const reader *in)
{
    if (is_digit(*in->at) || !span_is((span){in->at, skip_word(in->at)}, "bounds"))
        return false;
    /* A note may start with the word too, but not in capitals or before a number. */
    return in->at[1] == 'O' || is_digit(*skip_blanks(skip_word(in->at)));
}

static bool read_bounds(reader *in, linear_system *out)
{
    size_t n = in->plain_cols, count = 0;
    const char *digits = skip_word(in->at);
    while (is_blank(*digits) || *digits == ';' || *digits == ',')
        digits++;
    if (!number_size(&count, (span){digits, skip_digits(digits)}) || count != n)
        return reader_bad(in, "expected 'BOUNDS %zu', one bound for each unknown", n);
    integers_clear(&in->aside);
    in->at = skip_blanks(skip_digits(digits));
    if (!integers_scan(in, &in->aside, ' '))
        return false;
    while (in->aside.count < n && source_content(in))
        if (!push_line(in, &in->aside, 0))
            return false;
    if (in->aside.count != n)
        return reader_bad(in, "BOUNDS has %zu numbers, expected %zu", in->aside.count, n);
    in->stage = PLAIN_BOUNDS;
    if (!out)
        return true;
    if (!reader_allocated(in, system_start_bounds(&out->lower, n) &&
                                  system_start_bounds(&out->upper, n)))
        return false;
    for (size_t j = 0; j < n; j++)
        out->lower.finite[j] = out->upper.finite[j] = true;
    return integers_to_matrix(in, out->upper.values, &in->aside, 1, n);
}

/* Looks at the next line and gives it back. */
static cell_row peek_row(reader *in)
{
    if (!source_content(in))
        return (cell_row){0};
    cell_row row = split_row(in);
    source_unread(in);
    return row;
}

static bool is_keyword(const cell_row *row)
{
    span word = row->cells[row->first];
    size_t length = strspn(word.begin, "ABCDEFGHIJKLMNOPQRSTUVWXYZ-_");
    return row->filled == 1 && length == span_length(word);
}

/* Whether a line of numbers that is not a size can be part of the notes. */
static bool suits_notes(const reader *in, const cell_row *row)
{
    if (in->stage == PLAIN_BOUNDS)
        return row->filled > 3 || row->filled == in->plain_cols;
    return in->stage == PLAIN_SECTION ||
           (in->stage == PLAIN_NOTES && row->filled != in->plain_cols + 1);
}

/* Decides about a line between systems that is not a size. Notes may hold numbers, but a stray row,
 * or a system with a damaged size line, must not vanish among them. */
static bool skip_note(reader *in, plain_shape *shape, const cell_row *row)
{
    size_t line = in->source.at.line;
    excerpt text = text_excerpt(span_trim(rest_of_line(in)));
    bool data = cells_are_data(row), is_note = cells_are_prose(row);
    plain_stage stage = data ? in->stage : is_keyword(row) ? PLAIN_SECTION : PLAIN_NOTES;
    if (!is_note && in->systems) {
        cell_row next = data ? (cell_row){0} : peek_row(in);
        is_note = data ? suits_notes(in, row) : !cells_are_data(&next);
    }
    if (!is_note)
        return reader_fail(in, READ_BAD, line, "expected a size line 'm n', not '%s'%s", text.text,
                           in->systems ? "; a note that starts with a number needs a # before it"
                                       : "");
    if (data && stage == PLAIN_NOTES && !shape->stray_line)
        shape->stray_line = line;
    in->stage = stage;
    return true;
}

/* The common "m n", without the cost of splitting cells. */
static bool is_bare_size(const reader *in, size_t *m, size_t *n)
{
    const char *gap = skip_digits(in->at), *end = skip_digits(gap + (*gap == ' '));
    return *gap == ' ' && is_line_end(*end) && number_size(m, (span){in->at, gap}) &&
           number_size(n, (span){gap + 1, end});
}

/* Among notes, two numbers are a size only if a row follows. */
static bool starts_system(reader *in, const plain_shape *shape)
{
    if (in->stage < PLAIN_NOTES || in->systems == 0 || shape->m == 0)
        return true;
    cell_row next = peek_row(in);
    return cells_are_data(&next);
}

static bool find_size(reader *in, plain_shape *shape)
{
    while (source_content(in)) {
        shape->line = in->source.at.line;
        if (in->systems && is_bounds_line(in)) {
            if (in->options.wants_bounds)
                return reader_bad(in, "BOUNDS must come once, directly after the rows");
            if (!read_bounds(in, NULL))
                return false;
            continue;
        }
        if (!is_bare_size(in, &shape->m, &shape->n)) {
            cell_row row = split_row(in);
            if (!cells_are_size(&row, &shape->m, &shape->n)) {
                if (row.filled && !skip_note(in, shape, &row))
                    return false;
                continue;
            }
        }
        if (starts_system(in, shape))
            return reader_check_shape(in, shape->m, shape->n) &&
                   reader_check_memory(in, shape->m, shape->n * sizeof(int64_t));
    }
    return false;
}

static const char *hint_for(const reader *in)
{
    return in->systems == 0 && in->options.format == FORMAT_AUTO ? row_hint : "";
}

/* Pushes the next line that has cells, and returns how many; 0 is a failure. */
static size_t next_row(reader *in, const plain_shape *shape, size_t done)
{
    size_t before = in->values.count;
    while (in->values.count == before) {
        if (!source_content(in))
            return reader_bad(in,
                              "the input ends after %zu of the %zu rows that line %zu announces%s",
                              done, shape->m, shape->line, hint_for(in));
        if (!push_line(in, &in->values, done + 1))
            return 0;
    }
    return in->values.count - before;
}

/* 4ti2 takes its entries in any layout. */
static bool read_wrapped(reader *in, plain_shape *shape)
{
    size_t total = shape->m * shape->n;
    shape->width = shape->n;
    while (in->values.count < total)
        if (!next_row(in, shape, in->values.count / shape->n))
            return false;
    return in->values.count == total ||
           reader_bad(in, "there are more than the %zu x %zu entries that line %zu announces",
                      shape->m, shape->n, shape->line);
}

static bool read_rows(reader *in, plain_shape *shape)
{
    bool gaps = !in->options.delimiter;
    for (size_t i = 0; i < shape->m; i++) {
        size_t width = next_row(in, shape, i);
        if (width == 0)
            return false;
        gaps &= in->line.digit_gap && in->line.real_blank;
        if (i == 0 && (width == shape->n || width == shape->n + 1))
            shape->width = width;
        else if (i == 0 && in->format == FORMAT_4TI2 && shape->n)
            return read_wrapped(in, shape);
        else if (i == 0)
            return reader_bad(in, "row 1 has %zu numbers, expected %zu, or %zu with b%s", width,
                              shape->n, shape->n + 1, hint_for(in));
        else if (width != shape->width)
            return reader_bad(in, "row %zu has %zu numbers, but row 1 has %zu", i + 1, width,
                              shape->width);
    }
    return !gaps || shape->width == shape->n || cells_refuse_gaps(in);
}

/* Takes BOUNDS, and refuses a surplus row. Only a command that uses bounds waits for them. */
static bool read_ending(reader *in, linear_system *out, const plain_shape *shape)
{
    size_t m, n;
    in->source.impatient = !in->options.wants_bounds;
    bool more = source_content(in);
    in->source.impatient = false;
    /* A failure to read on belongs to the next system, unless it may have hidden the bounds. */
    if (!more)
        return in->status == READ_OK || !in->options.wants_bounds;
    if (in->options.wants_bounds && is_bounds_line(in))
        return read_bounds(in, out);
    if (!is_bare_size(in, &m, &n)) {
        cell_row row = split_row(in);
        if (row.filled && row.numeric == shape->width && row.filled == shape->width &&
            !cells_are_size(&row, &m, &n))
            return reader_bad(in, "there are more rows than the %zu that line %zu announces%s",
                              shape->m, shape->line, hint_for(in));
    }
    source_unread(in);
    return in->status == READ_OK;
}

bool plain_read(reader *in, linear_system *out)
{
    plain_shape shape = {0};
    if (!find_size(in, &shape))
        return false;
    if (shape.stray_line)
        return reader_fail(in, READ_BAD, shape.stray_line,
                           "these numbers between two systems have no size line above them");
    out->line = shape.line;
    in->stage = PLAIN_ROWS;
    /* Without rows the system has its empty b; without unknowns a row is b alone, or nothing. */
    if (shape.m == 0)
        shape.width = shape.n + !in->wants_vectors;
    else if ((shape.n || peek_row(in).numeric == 1) && !read_rows(in, &shape))
        return false;
    bool with_b = shape.width > shape.n || in->options.last_is_b == CHOICE_YES;
    if (!integers_to_system(in, out, shape.m, shape.width, with_b))
        return false;
    in->plain_cols = shape.width - with_b;
    return read_ending(in, out, &shape);
}
