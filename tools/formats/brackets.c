/* Matrices as Python, NumPy, SymPy, Sage, GAP, NTL, fplll, PARI, MATLAB and Mathematica print them.
 */
#include "tools/formats/lists.h"

#include <string.h>

/* What stands before the bracket, as in "A = np.array(". */
typedef struct prefix {
    span name; /* empty without an assignment */
    const char *data;
} prefix;

/* PARI's "%1 = " would otherwise be a comment. */
static const char *skip_history_number(const char *at)
{
    const char *end = skip_digits(at + 1);
    return *at == '%' && end > at + 1 && end[0] == ' ' && end[1] == '=' ? skip_blanks(end + 2) : at;
}

static const char *skip_assignment(span *name, const char *at)
{
    const char *end = skip_word(at), *sign = skip_blanks(end);
    size_t length = *sign == '=' ? 1 : span_starts((span){sign, sign + 2}, ":= <-") ? 2 : 0;
    *name = (span){at, length && is_letter(*at) ? end : at};
    return span_length(*name) ? skip_blanks(sign + length) : at;
}

/* Steps over "np.array(", "Matrix(ZZ, " and the like. */
static const char *skip_calls(const char *at)
{
    for (bool called = false; is_letter(*at); called = true) {
        const char *end = skip_word(at);
        while (*end == '.' && is_letter(end[1]))
            end = skip_word(end + 1);
        if (*end != '(' && (!called || *end != ','))
            break;
        if (span_is((span){at, end}, "Mat") && !is_opener(*skip_blanks(end + 1)))
            return end; /* PARI's 1 x 1 matrix, Mat(5) */
        at = skip_blanks(end + 1);
    }
    return at;
}

static prefix read_prefix(const reader *in)
{
    prefix found;
    found.data = skip_calls(skip_assignment(&found.name, skip_history_number(in->at)));
    return found;
}

/* PARI prints a matrix without entries as matrix(0,3). Returns where that ends, or NULL. */
static const char *empty_matrix(list_shape *shape, const char *data)
{
    const char *comma = skip_digits(data), *end = skip_digits(comma + (*comma == ','));
    shape->depth = 2;
    return *comma == ',' && *end == ')' && number_size(&shape->rows, (span){data, comma}) &&
                   number_size(&shape->cols, (span){comma + 1, end}) &&
                   (shape->rows == 0 || shape->cols == 0)
               ? end
               : NULL;
}

bool brackets_start(const reader *in)
{
    const char *at = read_prefix(in).data;
    list_shape shape;
    if (at - in->at >= 7 && span_is((span){at - 7, at}, "matrix(") && empty_matrix(&shape, at))
        return true;
    if (!is_opener(*at))
        return false;
    /* A round bracket also opens an equation's term, and an accountant's negative number. */
    span line = {at, in->line.end};
    if (*at == '(' && (at == in->at || at[-1] != 't')) {
        line.end = at + strcspn(at, ")\r\n");
        if (equations_has_relation(in) || !span_has_any(line, ", ") ||
            number_could_be_grouped((span){at + 1, line.end}, ','))
            return false;
    }
    while (is_opener(*at) || is_blank(*at))
        at++;
    return is_digit(*at) || is_line_end(*at) || strchr("+-.;])}\"'", *at) ||
           span_starts((span){at, in->line.end}, "nan inf");
}

/* Steps over what may follow the matrix. Arithmetic on it, or a transposition, may not. */
static bool skip_suffix(reader *in)
{
    for (;;) {
        while (is_blank(*in->at) || *in->at == ')' || *in->at == ';' || *in->at == ',')
            in->at++;
        if (!span_starts(rest_of_line(in), "dtype="))
            break;
        in->at += strcspn(in->at, ")\r\n");
    }
    return rest_is_empty(in) || brackets_start(in) ||
           lists_expected(in, "the end of the line after the matrix");
}

/* Moves to the start of the next matrix, past titles and notes. */
static bool find_matrix(reader *in)
{
    for (bool fresh = false;; fresh = true) {
        in->at = skip_blanks(in->at);
        if (brackets_start(in))
            return true;
        if (fresh && !rest_is_empty(in) && !lists_at_note(in))
            return lists_expected(in, "a matrix in brackets");
        if (!source_line(in))
            return false;
    }
}

static bool read_list(reader *in, list_shape *shape)
{
    in->at = read_prefix(in).data;
    const char *end = empty_matrix(shape, in->at);
    if (end)
        in->at = end;
    else if (!lists_read(in, shape, (list_style){0}))
        return false;
    if (*in->at == '~' && shape->rows == 1) {
        in->at++;
        *shape = (list_shape){shape->cols, 1, 1};
    }
    return skip_suffix(in);
}

static bool is_bare_row(const reader *in)
{
    return *in->at == '[' && !is_opener(*skip_blanks(in->at + 1));
}

/* PARI and Sage print each row in brackets of its own, with none around them all. */
static bool read_further_rows(reader *in, list_shape *shape)
{
    while (find_matrix(in) && is_bare_row(in)) {
        list_shape row;
        if (!read_list(in, &row))
            return false;
        if (row.rows != 1 || row.cols != shape->cols)
            return reader_bad(in, "row %zu has %zu entries, but row 1 has %zu", shape->rows + 1,
                              row.rows * row.cols, shape->cols);
        shape->rows++;
    }
    return in->status == READ_OK;
}

static bool is_named_b(const reader *in)
{
    span name = read_prefix(in).name;
    return span_is(name, "b rhs") && *name.begin != 'B';
}

/* "A = [...]" may be followed by "b = [...]". */
static bool read_b(reader *in, linear_system *out)
{
    if (!find_matrix(in) || !is_named_b(in))
        return in->status == READ_OK;
    list_shape shape;
    size_t m = dioph_matrix_rows(out->a);
    integers_clear(&in->values);
    if (!read_list(in, &shape))
        return false;
    if (in->values.count != m || (shape.rows > 1 && shape.cols > 1) || out->has_b)
        return reader_bad(in, "b must be given once, as a vector of %zu entries", m);
    out->has_b = true;
    return integers_to_matrix(in, out->b, &in->values, 1, m);
}

bool brackets_read(reader *in, linear_system *out)
{
    if (!find_matrix(in))
        return false;
    out->line = in->source.at.line;
    bool named = span_length(read_prefix(in).name) > 0, bare = is_bare_row(in), b = is_named_b(in);
    list_shape shape;
    if (!read_list(in, &shape))
        return false;
    bool vector = shape.depth == 1 && shape.rows == 1;
    if (vector && !in->wants_vectors && (b || (bare && in->systems)) && shape.cols)
        return reader_bad(in, "this vector could be a right-hand side or a matrix; write "
                              "'A = [...]' and then 'b = [...]', or use --rhs");
    if (vector && shape.cols == 0)
        shape.rows = 0;
    else if (vector && bare && !read_further_rows(in, &shape))
        return false;
    return integers_to_system(in, out, shape.rows, shape.cols,
                              in->options.last_is_b == CHOICE_YES) &&
           (!named || in->wants_vectors || read_b(in, out));
}
