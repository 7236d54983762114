/* Finds the format from the first lines that mean something. The name settles only what the
 * content leaves open. */
#include "tools/formats/state.h"

static bool has_table_name(const reader *in)
{
    return name_ends(in->name, ".csv .tsv .tab");
}

static input_format plain_format(const reader *in)
{
    bool fourti2 = name_ends(in->name, in->wants_vectors ? ".mat .rhs" : ".mat .lat");
    return fourti2 ? FORMAT_4TI2 : FORMAT_PLAIN;
}

static input_format table_format(char delimiter)
{
    return delimiter == ' ' ? FORMAT_ROWS : delimiter == '\t' ? FORMAT_TSV : FORMAT_CSV;
}

/* Names such as x or a12, as against the words of a title. */
static bool has_short_names(const cell_row *row)
{
    for (size_t j = row->first; j < row->width; j++)
        if (span_length(row->cells[j]) > 3 && !is_digit(row->cells[j].end[-1]))
            return false;
    return true;
}

/* The first row of numbers could be a size. `header` is the line of text above it. */
static input_format size_or_row(reader *in, cell_row first, size_t m, size_t n,
                                const cell_row *header)
{
    size_t line = in->source.at.line;
    bool headed = (header->delimiter == first.delimiter && header->width == first.width) ||
                  in->options.header != CHOICE_AUTO;
    bool tabular = first.delimiter == ',' || has_table_name(in);
    if (first.delimiter == ' ' && !headed && !in->wants_vectors)
        return plain_format(in);
    cell_row second = {0};
    while (second.filled == 0 && source_content(in))
        second = first.delimiter == ' ' ? cells_guess(in) : cells_split(in, first.delimiter);
    if (!cells_are_data(&second) && second.filled > 1 && first.delimiter != ' ')
        return table_format(first.delimiter);
    if (!cells_are_data(&second) && second.filled == 1 && cells_guess(in).numeric > 1)
        return plain_format(in);
    if (!cells_are_data(&second))
        return tabular || headed || in->wants_vectors || m ? table_format(first.delimiter)
                                                           : plain_format(in);
    bool as_plain = second.filled == n || second.filled == n + 1;
    bool as_table = second.width == first.width;
    if (first.delimiter == ' ')
        return as_table && (headed || !as_plain) ? FORMAT_ROWS : plain_format(in);
    if (name_ends(in->name, ".mat .rhs .dat") && as_plain)
        return plain_format(in);
    if (tabular || headed || !as_plain)
        return table_format(first.delimiter);
    if (as_table)
        reader_fail(in, READ_BAD, line,
                    "this line could be the size of the matrix or its first row; give --format "
                    "plain or --format %s",
                    input_format_name(table_format(first.delimiter)));
    return plain_format(in);
}

static input_format numeric_format(reader *in, const cell_row *row, const cell_row *header)
{
    size_t m, n;
    if (sms_starts(row))
        return FORMAT_SMS;
    if (name_ends(in->name, ".mtx"))
        reader_bad(in, "the %%%%MatrixMarket banner is missing; --format matrixmarket reads a "
                       "general matrix without it");
    if (cells_are_size(row, &m, &n))
        return size_or_row(in, *row, m, n, header);
    return table_format(row->delimiter);
}

/* JSON has an object first, perhaps in a list; Mathematica's braces hold numbers or braces. */
static input_format json_or_brackets(reader *in)
{
    bool listed = *in->at == '[';
    in->at = skip_blanks(in->at + 1);
    if (rest_is_empty(in) && !source_content(in))
        return listed ? FORMAT_BRACKETS : FORMAT_JSON;
    if (listed)
        return *in->at == '{' ? FORMAT_JSON : FORMAT_BRACKETS;
    return *in->at == '{' || *in->at == '-' || is_digit(*in->at) ? FORMAT_BRACKETS : FORMAT_JSON;
}

static input_format model_format(const reader *in)
{
    span word = {in->at, skip_word(in->at)};
    const char *next = skip_blanks(word.end);
    bool alone = is_line_end(*next), first_column = in->at == in->line.begin;
    if (span_is(word, "minimize maximize minimise maximise min max") &&
        (alone || *next == '\\' || *skip_word(next) == ':'))
        return FORMAT_LP;
    if (first_column &&
        (span_is(word, "OBJSENSE") || (alone && span_is(word, "ROWS") && word.begin[1] == 'O')))
        return FORMAT_MPS;
    return FORMAT_AUTO;
}

static bool opens_json(const reader *in)
{
    const char *next = skip_blanks(in->at + 1);
    return *in->at == '{' || (*in->at == '[' && (*next == '{' || is_line_end(*next)));
}

/* What the lines so far suggest, should nothing decisive follow. */
typedef struct evidence {
    cell_row header;
    bool equals, numbers;
} evidence;

static input_format classify_line(reader *in, evidence *seen)
{
    span line = rest_of_line(in);
    if (matrix_market_starts(in))
        return FORMAT_MATRIX_MARKET;
    if (opens_json(in))
        return json_or_brackets(in);
    if (brackets_start(in) && !has_table_name(in))
        return FORMAT_BRACKETS;
    if (rest_is_empty(in) || *in->at == '\\' || (*in->at == '*' && in->at == in->line.begin))
        return FORMAT_AUTO;
    input_format model = model_format(in);
    if (model != FORMAT_AUTO)
        return model;
    bool relation = equations_has_relation(in) && !span_starts(line, "sep= =");
    /* A title such as "A x = b", or a header, may have an equals sign too. */
    bool arithmetic = span_has_any(line, "+-*0123456789") && !span_has_any(line, ",;\t");
    if ((relation && arithmetic && !equations_is_prose(in) && !has_table_name(in)) ||
        (seen->equals && span_is(span_trim(line), "---")))
        return FORMAT_EQUATIONS;
    cell_row row = cells_guess(in);
    if (cells_are_data(&row) && !relation)
        return numeric_format(in, &row, &seen->header);
    seen->equals |= relation;
    seen->numbers |= row.numeric > 0;
    if (row.filled)
        seen->header = row.delimiter != ' ' || has_short_names(&row) ? row : (cell_row){0};
    return FORMAT_AUTO;
}

static input_format format_of_content(reader *in)
{
    evidence seen = {.equals = false};
    bool any_text = false;
    while (source_line(in)) {
        in->at = skip_blanks(in->at);
        any_text |= !rest_is_empty(in);
        input_format format = classify_line(in, &seen);
        if (format != FORMAT_AUTO)
            return format;
    }
    if (seen.equals)
        return FORMAT_EQUATIONS;
    if (seen.numbers || (any_text && has_table_name(in)))
        return FORMAT_CSV;
    reader_fail(in, READ_BAD, any_text ? 1 : 0,
                any_text ? "found no equation with '=' and no row of numbers; --format names the "
                           "format if it was missed"
                         : "the input is empty: it holds no system");
    return FORMAT_AUTO;
}

bool detect_format(reader *in)
{
    if (name_ends(in->name, ".lp .mps")) {
        in->format = name_ends(in->name, ".lp") ? FORMAT_LP : FORMAT_MPS;
        return true;
    }
    source_mark(in);
    in->format = format_of_content(in);
    source_rewind(in);
    return in->status == READ_OK;
}
