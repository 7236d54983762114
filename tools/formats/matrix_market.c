/* MatrixMarket, with every header. Coordinate files stay sparse. */
#include "tools/formats/coordinates.h"
#include "tools/formats/triplets.h"

typedef struct market_header {
    bool dense;
    size_t parts; /* of a value: 0 for a pattern, 2 for a complex number */
    int mirror;   /* entry (j, i) is this times entry (i, j); 0 for a general matrix */
    size_t rows, cols, entries;
} market_header;

bool matrix_market_starts(const reader *in)
{
    return span_starts(rest_of_line(in), "%%MatrixMarket %MatrixMarket");
}

static span next_word(reader *in)
{
    span word = {skip_blanks(in->at), NULL};
    for (in->at = word.begin; !is_blank(*in->at) && !is_line_end(*in->at);)
        in->at++;
    word.end = in->at;
    return word;
}

static bool read_banner(reader *in, market_header *header)
{
    next_word(in);
    span object = next_word(in), layout = next_word(in), field = next_word(in);
    span symmetry = next_word(in);
    header->dense = span_is(layout, "array");
    header->parts = span_is(field, "pattern") ? 0 : span_is(field, "complex") ? 2 : 1;
    header->mirror = span_is(symmetry, "symmetric hermitian") - span_is(symmetry, "skew-symmetric");
    if (span_is(object, "matrix") && span_is(layout, "array coordinate") &&
        span_is(field, "integer unsigned-integer real double rational complex pattern") &&
        (header->mirror || span_is(symmetry, "general")) && (header->parts || !header->dense))
        return true;
    return reader_bad(in, "expected '%%%%MatrixMarket matrix', coordinate or array, the type of "
                          "the entries, and general, symmetric, skew-symmetric or hermitian");
}

/* Skips titles, notes and comments, up to a banner or numbers. */
static bool skip_prose(reader *in)
{
    while (source_line(in)) {
        in->at = skip_blanks(in->at);
        cell_row row = rest_is_empty(in) ? (cell_row){0} : cells_guess(in);
        if (matrix_market_starts(in) || !cells_are_prose(&row))
            return true;
    }
    return false;
}

static bool refuse_surplus(reader *in)
{
    return reader_bad(in, "there are more entries than the size line announces");
}

/* A file that --format names as MatrixMarket may lack its banner. */
static bool start_matrix(reader *in, market_header *header)
{
    if (matrix_market_starts(in))
        return read_banner(in, header);
    if (in->systems)
        return refuse_surplus(in);
    *header = (market_header){.dense = cells_guess(in).width == 2, .parts = 1};
    source_unread(in);
    return true;
}

static bool read_size(reader *in, market_header *header)
{
    cell_row row = coordinates_line(in);
    if (row.width != (header->dense ? 2U : 3U) || !number_size(&header->rows, row.cells[0]) ||
        !number_size(&header->cols, row.cells[1]) ||
        (!header->dense && !number_size(&header->entries, row.cells[2])))
        return reader_bad(in, "expected the size line 'rows columns%s'",
                          header->dense ? "" : " entries");
    if (header->mirror && header->rows != header->cols)
        return reader_bad(in, "a symmetric or skew-symmetric matrix must be square");
    if (!reader_check_shape(in, header->rows, header->cols))
        return false;
    if (!header->dense)
        return true;
    size_t n = header->cols;
    if (!reader_check_memory(in, header->rows, n * sizeof(int64_t)))
        return false;
    header->entries =
        !header->mirror ? header->rows * n : n * (n + 1) / 2 - (header->mirror < 0) * n;
    return true;
}

/* Reads entry `index` into in->number, and for a coordinate file its position into at[]. */
static bool read_entry(reader *in, const market_header *header, size_t index, size_t at[2])
{
    size_t first = header->dense ? 0 : 2;
    cell_row row = coordinates_line(in);
    if (row.filled == 0)
        return reader_bad(in, "the input ends after %zu of %zu entries", index, header->entries);
    if (header->dense && header->parts == 1)
        row = cells_split(in, ' ');
    if (row.width != first + header->parts)
        return reader_bad(in, "the line has %zu items, but an entry of this matrix has %zu",
                          row.width, first + header->parts);
    if (!header->dense && !coordinates_position(in, at, &row, header->rows, header->cols))
        return false;
    number_place place = {NULL, at[0], at[1]};
    if (header->parts == 2) {
        if (!number_read(in, row.cells[first + 1], NUMBER_HUMAN, place))
            return false;
        if (mpq_sgn(in->number))
            return number_refuse(in, row.cells[first + 1], place,
                                 "is an imaginary part other than 0");
    }
    mpq_set_ui(in->number, 1, 1);
    return header->parts == 0 || number_read_integer(in, row.cells[first], NUMBER_HUMAN, place);
}

static bool push_entry(reader *in, triplets *list, const market_header *header, const size_t at[2])
{
    mpz_ptr value = mpq_numref(in->number);
    if (!triplets_push(in, list, at[0] - 1, at[1] - 1, value))
        return false;
    if (at[0] == at[1] && header->mirror < 0 && mpz_sgn(value))
        return reader_bad(in, "a skew-symmetric matrix has only zeros on its diagonal");
    if (at[0] == at[1] || !header->mirror)
        return true;
    mpz_mul_si(value, value, header->mirror);
    return triplets_push(in, list, at[1] - 1, at[0] - 1, value);
}

/* An array runs down the columns, from the diagonal or just below it when it is mirrored. */
static size_t top_of_column(const market_header *header, size_t col)
{
    return header->mirror ? col + (header->mirror < 0) : 1;
}

static bool read_entries(reader *in, triplets *list, const market_header *header)
{
    size_t at[2] = {top_of_column(header, 1), 1};
    bool above = false, below = false;
    for (size_t k = 0; k < header->entries; k++) {
        if (!read_entry(in, header, k, at) || !push_entry(in, list, header, at))
            return false;
        above |= at[0] < at[1];
        below |= at[0] > at[1];
        if (header->mirror && above && below)
            return reader_bad(in, "there are entries on both sides of the diagonal, but the banner "
                                  "promises one triangle; write 'general' there");
        if (header->dense && at[0]++ == header->rows)
            at[0] = top_of_column(header, ++at[1]);
    }
    return true;
}

/* Refuses surplus entries before the matrix is answered, unless that means waiting. */
static bool check_ending(reader *in)
{
    in->source.impatient = true;
    bool more = skip_prose(in);
    in->source.impatient = false;
    if (more && !matrix_market_starts(in))
        return refuse_surplus(in);
    if (more)
        source_unread(in);
    return true;
}

bool matrix_market_read(reader *in, linear_system *out)
{
    market_header header = {0};
    if (!skip_prose(in))
        return false;
    out->line = in->source.at.line;
    triplets list = {0};
    bool read = start_matrix(in, &header) && read_size(in, &header) &&
                read_entries(in, &list, &header) && check_ending(in) &&
                triplets_to_system(in, out, &list, header.rows, header.cols,
                                   in->options.last_is_b == CHOICE_YES) &&
                (!header.dense || reader_allocated(in, system_densify(out->a, header.entries)));
    triplets_release(in, &list);
    return read;
}
