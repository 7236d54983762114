/* The inside of a reader, and the function behind each format. */
#ifndef DIOPH_TOOLS_FORMATS_STATE_H
#define DIOPH_TOOLS_FORMATS_STATE_H

#include "tools/formats/cells.h"
#include "tools/formats/integers.h"
#include "tools/formats/source.h"
#include "tools/formats/words.h"

#include <stdio.h>

/* What the last lines of a plain file were, which decides what may come next. */
typedef enum plain_stage {
    PLAIN_ROWS,
    PLAIN_BOUNDS,
    PLAIN_NOTES,
    PLAIN_SECTION /* one of solvediophant's, such as SELECTEDCOLUMNS */
} plain_stage;

struct reader {
    read_options options; /* with the limits filled in */
    const char *name;
    input_format format;
    read_status status;
    char message[1536];
    size_t systems;                    /* returned so far */
    size_t buffer_bytes, system_bytes; /* counted against the memory limit */
    bool words_allowed;                /* every int64 is within the limit on digits */
    bool wants_vectors;                /* the file holds right-hand sides */
    word_scanner *scan_words;          /* may be NULL */

    line_source source;
    text_line line;
    const char *at; /* in the line */

    integers values, aside;
    buffer cells, digits;
    mpq_t number, divisor;

    /* What formats keep from one system to the next. */
    plain_stage stage;
    size_t plain_cols;
    bool in_json_list;
};

static inline span rest_of_line(const reader *in)
{
    return (span){in->at, in->line.end};
}

/* in->at is at the end of the line or at a comment. */
static inline bool rest_is_empty(const reader *in)
{
    char next = *in->at;
    return is_line_end(next) || (((next == '#') | (next == '%') | (next == '/') | (next == '`')) &&
                                 text_is_comment(rest_of_line(in)));
}

/* Sets in->format from the name and the first lines, which it leaves unread. */
bool detect_format(reader *in);

/* Each reads the next system into `out`, which has been started, and sets its line. False with
 * in->status still READ_OK is the end of the input. */
typedef bool format_reader(reader *in, linear_system *out);
format_reader plain_read, fourti2_read, equations_read, json_read, matrix_market_read, sms_read,
    table_read, brackets_read;

/* Whether the line in hand opens that format. */
bool matrix_market_starts(const reader *in);
bool sms_starts(const cell_row *row);
bool brackets_start(const reader *in);

/* Whether the rest of the line has an equals or inequality sign, and whether it is a sentence. */
bool equations_has_relation(const reader *in);
bool equations_is_prose(const reader *in);

#endif
