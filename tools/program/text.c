#include "tools/program/text.h"

#include "tools/program/faults.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* An answer goes to the sink in one piece unless it is longer than LONGEST_HELD. */
enum { FIRST_CAPACITY = 1 << 12, WRITE_SIZE = 1 << 16, LONGEST_HELD = 1 << 20 };

void text_release(text *out)
{
    free(out->data);
    *out = (text){0};
}

void text_flush(text *out)
{
    if (!out->sink || !out->sealed)
        return;
    sink_write(out->sink, out->data, out->sealed, true);
    out->size -= out->sealed;
    memmove(out->data, out->data + out->sealed, out->size);
    out->sealed = 0;
}

void text_push(text *out)
{
    text_flush(out);
    sink_write(out->sink, out->data, out->size, false);
    out->size = 0;
}

void text_make_room(text *out, size_t more)
{
    if (out->sink && out->capacity > WRITE_SIZE) {
        text_flush(out);
        if (out->size >= LONGEST_HELD / 2 && out->capacity >= LONGEST_HELD)
            text_push(out);
    }
    size_t capacity = out->capacity ? out->capacity : FIRST_CAPACITY;
    while (capacity - out->size <= more) {
        if (capacity > SIZE_MAX / 2)
            out_of_memory();
        capacity *= 2;
    }
    if (capacity > out->capacity)
        out->data = must_have(realloc(out->data, capacity));
    out->capacity = capacity;
}

void put_spaces(text *out, size_t count)
{
    memset(text_room(out, count), ' ', count);
    out->size += count;
}

void put_format(text *out, const char *format, ...)
{
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    vsnprintf(text_room(out, length + 1), length + 1, format, again);
    out->size += length;
    va_end(again);
    va_end(arguments);
}

void put_answers(text *out, const char *bytes, size_t size)
{
    if (out->sink && size >= WRITE_SIZE) {
        text_flush(out);
        sink_write(out->sink, bytes, size, true);
    } else if (size) {
        put_bytes(out, bytes, size);
        text_seal(out);
    }
}
