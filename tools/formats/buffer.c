#include "tools/formats/state.h"

#include <stdarg.h>
#include <stdlib.h>

bool reader_fail(reader *in, read_status status, size_t line, const char *text, ...)
{
    if (in->status != READ_OK)
        return false;
    in->status = status;
    int used = line ? snprintf(in->message, sizeof in->message, "%.1000s:%zu: ", in->name, line)
                    : snprintf(in->message, sizeof in->message, "%.1000s: ", in->name);
    va_list arguments;
    va_start(arguments, text);
    vsnprintf(in->message + used, sizeof in->message - (size_t)used, text, arguments);
    va_end(arguments);
    return false;
}

bool reader_allocated(reader *in, bool allocated)
{
    return allocated || reader_limit(in, "out of memory");
}

bool reader_check_shape(reader *in, size_t rows, size_t cols)
{
    size_t limit = in->options.max_dimension;
    return (rows <= limit && cols <= limit) ||
           reader_limit(in,
                        "the matrix is too large: the limit is %zu %s; --max-dimension raises it",
                        limit, rows > limit ? "rows" : "columns");
}

static size_t memory_left(const reader *in)
{
    size_t used = in->buffer_bytes + in->system_bytes;
    return used < in->options.max_memory ? in->options.max_memory - used : 0;
}

static bool over_memory_limit(reader *in)
{
    return reader_limit(in,
                        "reading this system takes more memory than the limit of %zu bytes; "
                        "--max-memory raises it",
                        in->options.max_memory);
}

bool reader_check_memory(reader *in, size_t count, size_t size)
{
    return size == 0 || count <= in->options.max_memory / size || over_memory_limit(in);
}

bool reader_charge(reader *in, size_t bytes)
{
    if (bytes > memory_left(in))
        return over_memory_limit(in);
    in->system_bytes += bytes;
    return true;
}

bool buffer_grow(reader *in, buffer *array, size_t count, size_t size)
{
    size_t most = array->capacity + memory_left(in);
    if (count > most / size || most == 0)
        return over_memory_limit(in);
    /* Doubling, but never past half of what is left, which other arrays may need. */
    size_t needed = count * size, spare = (most - needed) / 2;
    size_t capacity = needed + (needed + 64 < spare ? needed + 64 : spare);
    void *data = realloc(array->data, capacity ? capacity : 1);
    if (!data)
        return reader_allocated(in, false);
    in->buffer_bytes += capacity - array->capacity;
    *array = (buffer){data, capacity};
    return true;
}

void buffer_release(reader *in, buffer *array)
{
    in->buffer_bytes -= array->capacity;
    free(array->data);
    *array = (buffer){0};
}
