/* Streams systems out of a file in any input format. */
#ifndef DIOPH_TOOLS_FORMATS_READER_H
#define DIOPH_TOOLS_FORMATS_READER_H

#include "tools/formats/options.h"
#include "tools/formats/system.h"

#include <signal.h>

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

typedef enum read_status {
    READ_OK,
    READ_END,   /* no further system; an input with none at all is READ_BAD */
    READ_BAD,   /* unreadable, malformed or ambiguous input: exit status 2 */
    READ_LIMIT, /* a limit, exhausted memory or an interruption: exit status 3 */
    READ_MODEL  /* the file is an LP or MPS model: see tools/models/model.h */
} read_status;

typedef struct reader reader;

/* `path` is NULL or "-" for standard input. The path and the options must outlive the reader.
 * Returns NULL only when memory is short: the first read reports a file that cannot be opened. */
reader *reader_open(const char *path, const read_options *options);

/* The same on borrowed bytes; `name` stands for the path. */
reader *reader_open_memory(const char *name, const void *bytes, size_t size,
                           const read_options *options);

void reader_close(reader *in);

/* Overwrites `out` with the next system. Every status but READ_OK repeats on later calls. */
read_status reader_next(reader *in, linear_system *out);

/* Reads the whole input as right-hand sides for `rows` equations, into one row of `out` each: a
 * vector written as a row or a column, with or without a size line, or a matrix in any format whose
 * columns (or else rows) have that length. */
read_status reader_vectors(reader *in, dioph_matrix *out, size_t rows);

/* The next line, decoded and without its line end, valid until the next call. This is how a model
 * is read after READ_MODEL. */
read_status reader_line(reader *in, const char **begin, size_t *length);

/* "FILE:LINE: cause" after a failure. */
const char *reader_message(const reader *in);

/* The path, or "<stdin>". */
const char *reader_name(const reader *in);

/* FORMAT_AUTO until the first read. */
input_format reader_format(const reader *in);

/* A reader never waits for more input than the system in hand needs. `before_wait` runs, from
 * within a read, whenever a pipe or terminal has nothing ready: the moment to answer the systems
 * already returned and to flush. Returning false ends the read with READ_LIMIT. */
void reader_on_wait(reader *in, bool (*before_wait)(void *data), void *data);

/* Once *stop is nonzero, reading ends promptly with READ_LIMIT, even while it waits for input. */
void reader_stop_on(reader *in, const volatile sig_atomic_t *stop);

#endif
