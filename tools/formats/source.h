/* Bytes in any encoding, delivered as normalised lines. */
#ifndef DIOPH_TOOLS_FORMATS_SOURCE_H
#define DIOPH_TOOLS_FORMATS_SOURCE_H

#include "tools/formats/buffer.h"
#include "tools/formats/text.h"

#include <iconv.h>

typedef struct source_place {
    size_t offset; /* of the next line, in `text` */
    size_t line;   /* the number of the line in hand */
    bool after_cr; /* a line feed that comes next belongs to the last line */
} source_place;

typedef struct line_source {
    const char *path; /* NULL for standard input and for memory */
    int descriptor;   /* negative for memory */
    span memory;
    bool opened, exhausted;

    bool converting;
    iconv_t converter;
    buffer raw; /* bytes that await conversion */
    size_t raw_count;

    buffer text, normalised;
    size_t filled, line_offset;
    source_place at, mark;
    bool marked;

    bool impatient; /* a line that has not arrived yet counts as missing */
    bool (*before_wait)(void *data);
    void *wait_data;
    const volatile sig_atomic_t *stop;
} line_source;

/* Appends input to source.text. False at the end, on failure, and when impatient. */
bool source_fill(reader *in);
void source_close(reader *in);

/* Puts the next line in in->line, and in->at at its start. False as for source_fill. */
bool source_line(reader *in);

/* The same, skipping blank lines and comments, with in->at at the first item. */
bool source_content(reader *in);

/* Gives the line in hand back. */
void source_unread(reader *in);

/* Remembers the place of the next line, so that source_rewind returns to it, once. */
void source_mark(reader *in);
void source_rewind(reader *in);

#endif
