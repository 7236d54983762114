/* A growing buffer of output, which knows where its last whole answer ends. */
#ifndef DIOPH_TOOLS_PROGRAM_TEXT_H
#define DIOPH_TOOLS_PROGRAM_TEXT_H

#include "tools/program/sink.h"

#include <string.h>

/* Start from all zeros. Without a sink it keeps everything; with one it stays small. */
typedef struct text {
    char *data;
    size_t size, capacity;
    size_t sealed; /* the bytes before this hold whole answers */
    sink *sink;
} text;

void text_release(text *out);

void text_make_room(text *out, size_t more);

/* Where `more` bytes may be written; text_advance then takes the end of those that were. */
static inline char *text_room(text *out, size_t more)
{
    if (out->capacity - out->size <= more)
        text_make_room(out, more);
    return out->data + out->size;
}

static inline void text_advance(text *out, const char *end)
{
    out->size = (size_t)(end - out->data);
}

static inline void put_bytes(text *out, const void *bytes, size_t size)
{
    memcpy(text_room(out, size), bytes, size);
    out->size += size;
}

static inline void put(text *out, const char *string)
{
    put_bytes(out, string, strlen(string));
}

static inline void put_char(text *out, char c)
{
    put_bytes(out, &c, 1);
}

void put_spaces(text *out, size_t count);
PRINTF_LIKE(2) void put_format(text *out, const char *format, ...);

/* Marks the end of an answer. */
static inline void text_seal(text *out)
{
    out->sealed = out->size;
}

static inline void text_clear(text *out)
{
    out->size = out->sealed = 0;
}

/* Adds whole answers. */
void put_answers(text *out, const char *bytes, size_t size);

/* Hands the whole answers to the sink, if there is one. */
void text_flush(text *out);

/* Hands everything to the sink, the start of an unfinished answer too. */
void text_push(text *out);

#endif
