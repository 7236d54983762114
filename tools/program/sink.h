/* Where answers go: standard output, or a file that is replaced only once it is complete. */
#ifndef DIOPH_TOOLS_PROGRAM_SINK_H
#define DIOPH_TOOLS_PROGRAM_SINK_H

#include "tools/program/report.h"

typedef struct sink {
    int fd;
    int error;        /* errno of the first failed write; later writes are dropped */
    const char *name; /* for messages */
    char *target;     /* the file that `draft` will become, its links followed */
    char *draft;      /* NULL when writing in place */
    bool resumed;     /* the draft is an earlier run's, and is never removed */
    bool terminal;
    uint64_t written, unsealed; /* bytes in all, and those after the last whole answer */
    struct sink *_Atomic next;  /* among the open sinks */
} sink;

/* `path` is NULL or "-" for standard output. Devices, pipes and descriptors are written in place.
 * Whatever the result, the sink must be discarded in the end. */
bool sink_open(sink *out, const char *path, failure *why);

/* Opens PATH.partial if it exists, or else PATH, for reading and appending. */
bool sink_reopen(sink *out, const char *path, failure *why);

/* `sealed` says that the bytes end with a whole answer. After a failure a regular file is cut back
 * to the last such point. */
void sink_write(sink *out, const char *bytes, size_t size, bool sealed);

/* Removes the last `size` bytes, an unfinished answer, from a reopened file. */
void sink_take_back(sink *out, size_t size);

/* False, with the cause, once a write has failed. */
bool sink_good(const sink *out, failure *why);

/* Puts the complete file in place. */
bool sink_commit(sink *out, failure *why);

/* Keeps a draft's whole answers as PATH.partial, for sink_reopen. */
void sink_keep_partial(sink *out);

/* Closes the sink, and removes what was neither committed nor kept. */
void sink_discard(sink *out);

/* Safe in a signal handler. Abandoning does to the files what discarding every sink would. */
void sinks_abandon(void);
uint64_t sinks_bytes_written(void);

#endif
