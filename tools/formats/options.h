/* How to read: the format, the answers to ambiguities, and the limits. */
#ifndef DIOPH_TOOLS_FORMATS_OPTIONS_H
#define DIOPH_TOOLS_FORMATS_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum input_format {
    FORMAT_AUTO,
    FORMAT_PLAIN,
    FORMAT_EQUATIONS,
    FORMAT_JSON,
    FORMAT_4TI2,
    FORMAT_MATRIX_MARKET,
    FORMAT_SMS,
    FORMAT_CSV,
    FORMAT_TSV,
    FORMAT_ROWS,
    FORMAT_BRACKETS,
    FORMAT_LP,
    FORMAT_MPS
} input_format;

/* As --format spells it; NULL past the last. */
const char *input_format_name(input_format format);

typedef enum read_choice { CHOICE_AUTO, CHOICE_YES, CHOICE_NO } read_choice;

/* All zeros is the default. */
typedef struct read_options {
    /* Set by the command: it needs b and has no --rhs. A table's last column is then b, and a
     * 4ti2 matrix takes its .rhs file. */
    bool wants_b;
    bool wants_bounds; /* set by the command: a 4ti2 matrix takes its .lb, .ub and .sign files */
    bool portable;     /* set by --isa: no instruction beyond the baseline is used */

    /* Set through read_flags. */
    input_format format;
    read_choice last_is_b, header, row_labels;
    char delimiter, decimal_mark;
    bool empty_is_zero, trust_exponents;
    const char *encoding;
    size_t skip_lines, max_dimension, max_digits, max_depth, max_memory;
} read_options;

typedef struct read_flag {
    const char *name;     /* without the dashes */
    const char *argument; /* such as "N" or "yes|no"; every flag takes one */
    const char *help;     /* one line */
    /* Returns NULL, or else what it expected, such as "a positive integer". Keeps `value`. */
    const char *(*set)(read_options *options, const char *value);
} read_flag;

/* The command-line flags of every command that reads a file, up to one whose name is NULL. */
extern const read_flag read_flags[];

#endif
