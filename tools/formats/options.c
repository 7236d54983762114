#include "tools/formats/options.h"

#include "tools/formats/number.h"

#include <string.h>

static const char *const format_names[] = {"auto",         "plain", "equations", "json", "4ti2",
                                           "matrixmarket", "sms",   "csv",       "tsv",  "rows",
                                           "brackets",     "lp",    "mps"};

const char *input_format_name(input_format format)
{
    return format <= FORMAT_MPS ? format_names[format] : NULL;
}

static bool is(const char *value, const char *words)
{
    return span_is((span){value, value + strlen(value)}, words);
}

static const char *set_format(read_options *options, const char *value)
{
    if (is(value, "mtx mm matrix-market"))
        value = format_names[FORMAT_MATRIX_MARKET];
    else if (is(value, "jsonl"))
        value = format_names[FORMAT_JSON];
    else if (is(value, "pari gap ntl fplll python"))
        value = format_names[FORMAT_BRACKETS];
    for (input_format format = FORMAT_AUTO; input_format_name(format); format++) {
        if (is(value, format_names[format])) {
            options->format = format;
            return NULL;
        }
    }
    return "one of auto, plain, equations, json, 4ti2, matrixmarket, sms, csv, tsv, rows, "
           "brackets, lp, mps";
}

static bool choose(read_choice *out, const char *value, const char *yes, const char *no)
{
    *out = is(value, yes) ? CHOICE_YES : is(value, no) ? CHOICE_NO : CHOICE_AUTO;
    return *out != CHOICE_AUTO || is(value, "auto");
}

static const char *set_last_column(read_options *options, const char *value)
{
    return choose(&options->last_is_b, value, "b", "unknown") ? NULL : "b or unknown";
}

static const char *set_header(read_options *options, const char *value)
{
    return choose(&options->header, value, "yes", "no") ? NULL : "yes or no";
}

static const char *set_row_labels(read_options *options, const char *value)
{
    return choose(&options->row_labels, value, "yes", "no") ? NULL : "yes or no";
}

static const char *set_delimiter(read_options *options, const char *value)
{
    if (strlen(value) == 1 && strchr(",; \t|:&", *value))
        options->delimiter = *value;
    else
        options->delimiter = (char)(is(value, "comma")       ? ','
                                    : is(value, "semicolon") ? ';'
                                    : is(value, "tab \\t")   ? '\t'
                                    : is(value, "space")     ? ' '
                                                             : '\0');
    return options->delimiter ? NULL : "comma, semicolon, tab, space, or one of | : &";
}

static const char *set_decimal_mark(read_options *options, const char *value)
{
    options->decimal_mark = (char)(is(value, "point .") ? '.' : is(value, "comma ,") ? ',' : '\0');
    return options->decimal_mark ? NULL : "point or comma";
}

static const char *set_empty_cells(read_options *options, const char *value)
{
    options->empty_is_zero = is(value, "zero 0");
    return options->empty_is_zero || is(value, "refuse") ? NULL : "zero or refuse";
}

static const char *set_exponents(read_options *options, const char *value)
{
    options->trust_exponents = is(value, "exact");
    return options->trust_exponents || is(value, "check") ? NULL : "exact or check";
}

static const char *set_encoding(read_options *options, const char *value)
{
    options->encoding = value;
    return *value ? NULL : "a name that iconv -l lists";
}

static const char *set_skip_lines(read_options *options, const char *value)
{
    span text = {value, value + strlen(value)};
    return number_size(&options->skip_lines, text) ? NULL : "a number of lines";
}

/* Limits stay far enough below SIZE_MAX for sums of a few of them. */
static const char *set_limit(size_t *out, const char *value)
{
    static const char units[] = "kmgt";
    const size_t most = SIZE_MAX / 16;
    const char *end = skip_digits(value), *unit = *end ? strchr(units, *end | 0x20) : NULL;
    if (!number_size(out, (span){value, end}) || *out == 0 || (*end && (!unit || end[1])))
        return "a positive integer, which K, M, G or T may follow";
    for (const char *step = units; unit && step <= unit; step++)
        *out = *out < most / 1024 ? *out * 1024 : most;
    if (*out > most)
        *out = most;
    return NULL;
}

static const char *set_max_dimension(read_options *options, const char *value)
{
    return set_limit(&options->max_dimension, value);
}

static const char *set_max_digits(read_options *options, const char *value)
{
    return set_limit(&options->max_digits, value);
}

static const char *set_max_depth(read_options *options, const char *value)
{
    return set_limit(&options->max_depth, value);
}

static const char *set_max_memory(read_options *options, const char *value)
{
    return set_limit(&options->max_memory, value);
}

const read_flag read_flags[] = {
    {"format", "F",
     "plain, equations, json, 4ti2, matrixmarket, sms, csv, tsv, rows, brackets, lp, mps",
     set_format},
    {"last-column", "b|unknown", "what the last column of a table or matrix is", set_last_column},
    {"header", "yes|no", "whether a table's first row names the unknowns", set_header},
    {"row-labels", "yes|no", "whether a table's first column holds labels", set_row_labels},
    {"delimiter", "D", "what separates cells: comma, semicolon, tab, space", set_delimiter},
    {"decimal-mark", "point|comma", "which is the decimal mark; the other then groups thousands",
     set_decimal_mark},
    {"empty-cells", "zero|refuse", "what to do with an empty cell (refuse)", set_empty_cells},
    {"exponents", "exact|check", "exact takes 1.23457E+18 as written (check)", set_exponents},
    {"encoding", "NAME", "the input's encoding, as iconv names it", set_encoding},
    {"skip-lines", "N", "ignore the first N lines of each file", set_skip_lines},
    {"max-dimension", "N", "the most rows or columns (10000000)", set_max_dimension},
    {"max-digits", "N", "the most digits in a number (10000000)", set_max_digits},
    {"max-depth", "N", "the deepest nesting of brackets (200)", set_max_depth},
    {"max-memory", "BYTES", "the most memory for reading one system (4G)", set_max_memory},
    {NULL, NULL, NULL, NULL}};
