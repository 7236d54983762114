/* Every allocation of the library. Sizes are checked for overflow; an empty request succeeds. */
#ifndef DIOPH_FALLBACK_MEMORY_H
#define DIOPH_FALLBACK_MEMORY_H

#include <dioph/base.h>

#define DIOPH_MUST_CHECK __attribute__((warn_unused_result))

/* Returns a failing status to the caller. For functions that have nothing to release. */
#define DIOPH_TRY(call)                                                                            \
    do {                                                                                           \
        const dioph_status tried_ = (call);                                                        \
        if (__builtin_expect(tried_ != DIOPH_OK, 0))                                               \
            return tried_;                                                                         \
    } while (0)

/* `count` items of `size` bytes on a DIOPH_ALIGN boundary, or NULL. */
void *dioph_alloc(size_t count, size_t size);
void *dioph_alloc_zero(size_t count, size_t size);
void dioph_free(void *memory);

/* Aligned memory that only grows, so that warm calls allocate nothing. All zero is empty. */
typedef struct dioph_buffer {
    void *data;
    size_t bytes;
} dioph_buffer;

void *dioph_buffer_replace(dioph_buffer *buffer, size_t count, size_t size, bool keep);

static inline bool dioph_buffer_holds(const dioph_buffer *buffer, size_t count, size_t size)
{
    size_t bytes;
    return !__builtin_mul_overflow(count, size, &bytes) && bytes <= buffer->bytes && buffer->data;
}

/* Room for `count` items, with the contents unspecified; NULL leaves the buffer as it was. */
static inline void *dioph_buffer_reserve(dioph_buffer *buffer, size_t count, size_t size)
{
    return dioph_buffer_holds(buffer, count, size)
               ? buffer->data
               : dioph_buffer_replace(buffer, count, size, false);
}

/* The same, keeping the contents and growing geometrically. */
static inline void *dioph_buffer_grow(dioph_buffer *buffer, size_t count, size_t size)
{
    return dioph_buffer_holds(buffer, count, size)
               ? buffer->data
               : dioph_buffer_replace(buffer, count, size, true);
}

void dioph_buffer_free(dioph_buffer *buffer);

#endif
