/* The run's one buffered output. */
#ifndef DIOPH_TOOLS_PROGRAM_OUTPUT_H
#define DIOPH_TOOLS_PROGRAM_OUTPUT_H

#include "tools/program/text.h"

/* Its text refers to its sink, so it must stay where it is. */
typedef struct output {
    text text;
    sink sink;
} output;

/* With `resume`, as sink_reopen. Whatever the result, output_close must follow. */
bool output_open(output *out, const char *path, bool resume, failure *why);

/* Writes the whole answers, and commits the file unless something has failed. */
void output_close(output *out, failure *why);

/* Writes the open output's whole answers without allocating, for a process about to end. */
void output_rescue(void);

#endif
