#include "fallback/memory.h"

#include "kernels/word.h"

#include <stdlib.h>
#include <string.h>

/* A positive multiple of DIOPH_ALIGN, or 0 when no object can be that large. */
static size_t padded_bytes(size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2)
        return 0;
    return dioph_round_up(dioph_max(bytes, 1), DIOPH_ALIGN);
}

void *dioph_alloc(size_t count, size_t size)
{
    const size_t bytes = padded_bytes(count, size);
    return bytes ? aligned_alloc(DIOPH_ALIGN, bytes) : NULL;
}

void *dioph_alloc_zero(size_t count, size_t size)
{
    void *memory = dioph_alloc(count, size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

void dioph_free(void *memory)
{
    free(memory);
}

void *dioph_buffer_replace(dioph_buffer *buffer, size_t count, size_t size, bool keep)
{
    size_t bytes = padded_bytes(count, size);
    if (bytes && keep)
        bytes = dioph_max(bytes, buffer->bytes + buffer->bytes / 2);
    void *data = bytes ? dioph_alloc(bytes, 1) : NULL;
    if (!data)
        return NULL;
    if (keep && buffer->data)
        memcpy(data, buffer->data, buffer->bytes);
    dioph_free(buffer->data);
    *buffer = (dioph_buffer){data, bytes};
    return data;
}

void dioph_buffer_free(dioph_buffer *buffer)
{
    dioph_free(buffer->data);
    *buffer = (dioph_buffer){0};
}
