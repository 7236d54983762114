/* Failures, and growing arrays that count against the memory limit. */
#ifndef DIOPH_TOOLS_FORMATS_BUFFER_H
#define DIOPH_TOOLS_FORMATS_BUFFER_H

#include "tools/formats/reader.h"

/* These record the first failure and return false. reader_bad and reader_limit name the line in
 * hand; line 0 names none. */
PRINTF_LIKE(4) bool reader_fail(reader *in, read_status status, size_t line, const char *text, ...);
#define reader_bad(in, ...) reader_fail(in, READ_BAD, (in)->source.at.line, __VA_ARGS__)
#define reader_limit(in, ...) reader_fail(in, READ_LIMIT, (in)->source.at.line, __VA_ARGS__)

/* Passes `allocated` on; false is reported as exhausted memory. */
bool reader_allocated(reader *in, bool allocated);

/* Refuses a shape beyond --max-dimension. */
bool reader_check_shape(reader *in, size_t rows, size_t cols);

/* Refuses `count` further items of `size` bytes beyond --max-memory. */
bool reader_check_memory(reader *in, size_t count, size_t size);

/* Counts memory that lasts until the next system, such as limbs. */
bool reader_charge(reader *in, size_t bytes);

typedef struct buffer {
    void *data;
    size_t capacity; /* bytes */
} buffer;

bool buffer_grow(reader *in, buffer *array, size_t count, size_t size);
void buffer_release(reader *in, buffer *array);

/* Room for `count` items of `size` bytes, keeping the contents. */
static inline bool buffer_reserve(reader *in, buffer *array, size_t count, size_t size)
{
    return (array->data && count <= array->capacity / size) || buffer_grow(in, array, count, size);
}

#endif
