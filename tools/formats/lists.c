#include "tools/formats/lists.h"

#include <string.h>

bool lists_skip(reader *in)
{
    in->at = skip_blanks(in->at);
    while (rest_is_empty(in) || (*in->at == '\\' && is_line_end(in->at[1])))
        if (!source_content(in))
            return false;
    return true;
}

bool lists_need(reader *in)
{
    return lists_skip(in) || reader_bad(in, "the input ends before a bracket is closed");
}

bool lists_at_note(reader *in)
{
    if (span_has_any(rest_of_line(in), "[]{}"))
        return is_letter(*in->at) && !span_has_any(rest_of_line(in), "{=") &&
               equations_is_prose(in);
    if (is_letter(*in->at))
        return true;
    cell_row row = cells_split(in, ' ');
    return !is_quote(*in->at) && cells_are_prose(&row);
}

bool lists_expected(reader *in, const char *expected)
{
    return reader_bad(in, "expected %s, not '%s'", expected, text_excerpt(rest_of_line(in)).text);
}

bool lists_string(reader *in, span *contents)
{
    const char *end = in->at + 1;
    for (; *end != *in->at; end++) {
        end += *end == '\\';
        if (is_line_end(*end))
            return reader_bad(in, "the line ends inside a string");
    }
    *contents = (span){in->at + 1, end};
    in->at = end + 1;
    return true;
}

span lists_token(reader *in)
{
    span token = {in->at, in->at + strcspn(in->at, " \t\r\n,;:[](){}\"\\")};
    in->at = token.end;
    return token;
}

/* GAP breaks a long integer with a backslash at the end of each line. */
static bool join_continued(reader *in, span *token)
{
    size_t length = 0;
    for (span piece = *token;; piece = lists_token(in)) {
        if (!buffer_reserve(in, &in->cells, length + span_length(piece) + LINE_SLACK, 1))
            return false;
        char *text = in->cells.data;
        memcpy(text + length, piece.begin, span_length(piece));
        length += span_length(piece);
        memset(text + length, '\n', LINE_SLACK);
        *token = (span){text, text + length};
        if (*in->at != '\\' || !is_line_end(in->at[1]))
            return true;
        if (!source_line(in))
            return lists_need(in);
    }
}

static bool read_entry(reader *in, list_style style, number_place place)
{
    span text = {in->at, in->at};
    bool quoted = is_quote(*in->at);
    if (quoted ? !lists_string(in, &text) : span_length(text = lists_token(in)) == 0)
        return lists_expected(in, "a number");
    if (!quoted && *in->at == '\\' && !join_continued(in, &text))
        return false;
    text = span_trim(text);
    if (span_is(text, "..."))
        return reader_bad(in, "the matrix was printed with '...' in place of entries; print all of "
                              "it, in NumPy with A.tolist()");
    if (style.unbounded) {
        bool absent = span_is(text, "null none") || number_infinity(text) == style.unbounded;
        if (!integers_push(in, &in->aside, !absent))
            return false;
        if (absent)
            return integers_push(in, &in->values, 0);
    }
    return integers_push_text(in, &in->values, text, quoted ? NUMBER_HUMAN : NUMBER_MACHINE, place);
}

/* The reading of one list of numbers, which semicolons or line ends may cut into rows. */
typedef struct row_reader {
    list_shape *shape;
    list_style style;
    size_t start;        /* of the row in hand, in in->values */
    size_t line;         /* of its last entry */
    bool separated;      /* a comma or the start of the row came last */
    bool commas, blanks; /* what has separated entries */
    bool lines_are_rows; /* as in MATLAB */
} row_reader;

static bool end_row(reader *in, row_reader *row)
{
    list_shape *shape = row->shape;
    size_t length = in->values.count - row->start;
    if (shape->rows++ == 0)
        shape->cols = length;
    row->start = in->values.count;
    row->separated = true;
    if (length == shape->cols)
        return true;
    const char *what = row->style.what;
    return reader_bad(in, "%s%srow %zu has %zu entries, but row 1 has %zu", what ? what : "",
                      what ? ": " : "", shape->rows, length, shape->cols);
}

static bool read_entries(reader *in, row_reader *row)
{
    if (!row->separated && row->style.json)
        return lists_expected(in, "',' or ']'");
    if (!row->separated && row->lines_are_rows && in->source.at.line != row->line &&
        !end_row(in, row))
        return false;
    row->blanks |= !row->separated;
    size_t before = in->values.count;
    bool commas = row->style.json || row->commas;
    if (!row->style.unbounded && (commas || row->blanks) &&
        !integers_scan(in, &in->values, commas ? ',' : ' '))
        return false;
    row->line = in->source.at.line;
    if (in->values.count > before) {
        row->separated = commas && !is_digit(in->at[-1]);
        return true;
    }
    row->separated = false;
    bool in_matrix = row->shape->depth == 2 || row->shape->rows;
    number_place place = {row->style.what, in_matrix ? row->shape->rows + 1 : 0,
                          before - row->start + 1};
    bool read = read_entry(in, row->style, place);
    row->line = in->source.at.line;
    return read;
}

/* Reads from after an opening bracket to after `closer`. */
static bool read_flat(reader *in, list_shape *shape, list_style style, char closer)
{
    row_reader row = {.shape = shape, .style = style, .start = in->values.count, .separated = true};
    row.lines_are_rows = shape->depth == 1;
    bool cut = false;
    while (lists_need(in)) {
        char next = *in->at;
        if (row.commas && row.blanks)
            return reader_bad(in, "both commas and blanks separate the entries of a row; a number "
                                  "in brackets cannot group its thousands");
        if (next == closer) {
            in->at++;
            return (cut && row.start == in->values.count) || end_row(in, &row);
        }
        if (next == ',' && !row.separated) {
            in->at++;
            row.commas = row.separated = true;
        } else if (next == ';' && !style.json) {
            in->at++;
            cut = true;
            if ((shape->rows || in->values.count > row.start) && !end_row(in, &row))
                return false;
        } else if (is_opener(next)) {
            return reader_bad(in, "expected a number, but the brackets go deeper than in a matrix");
        } else if (!read_entries(in, &row)) {
            return false;
        }
    }
    return false;
}

char lists_step_in(reader *in)
{
    char opener = *in->at++;
    return (char)(opener == '[' ? ']' : opener == '(' ? ')' : '}');
}

bool lists_read(reader *in, list_shape *shape, list_style style)
{
    if (!is_opener(*in->at)) {
        *shape = (list_shape){1, 1, 0};
        return read_entry(in, style, (number_place){style.what, 0, 0});
    }
    char closer = lists_step_in(in);
    if (!lists_need(in))
        return false;
    *shape = (list_shape){.depth = is_opener(*in->at) ? 2 : 1};
    if (shape->depth == 1)
        return read_flat(in, shape, style, closer);
    while (*in->at != closer) {
        if (!is_opener(*in->at))
            return lists_expected(in, "a row in brackets");
        if (!read_flat(in, shape, style, lists_step_in(in)) || !lists_need(in))
            return false;
        if (*in->at == ',' || (*in->at == ';' && !style.json))
            in->at++;
        else if (style.json && *in->at != closer)
            return lists_expected(in, "',' or ']'");
        if (!lists_need(in))
            return false;
    }
    in->at++;
    return true;
}
