#include "tests/faults/heap.h"

#include <gmp.h>
#include <stdatomic.h>
#include <stdlib.h>

static atomic_size_t allocations, largest;
static atomic_long blocks, countdown;
static atomic_bool failed;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap fixes these names. */
void *__real_aligned_alloc(size_t alignment, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size);
void __real_free(void *memory);
void __wrap_free(void *memory);

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    if (atomic_fetch_sub(&countdown, 1) == 1) {
        failed = true;
        return NULL;
    }
    allocations++;
    blocks++;
    if (size > largest)
        largest = size;
    return __real_aligned_alloc(alignment, size);
}

void __wrap_free(void *memory)
{
    blocks -= memory != NULL;
    __real_free(memory);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void *gmp_allocate(size_t size)
{
    allocations++;
    blocks++;
    return malloc(size);
}

static void *gmp_reallocate(void *memory, size_t old_size, size_t size)
{
    (void)old_size;
    allocations++;
    return realloc(memory, size);
}

static void gmp_free(void *memory, size_t size)
{
    (void)size;
    __wrap_free(memory);
}

void heap_watch_gmp(void)
{
    mp_set_memory_functions(gmp_allocate, gmp_reallocate, gmp_free);
}

void heap_fail_at(size_t nth)
{
    countdown = (long)nth;
    failed = false;
}

bool heap_has_failed(void)
{
    return failed;
}

size_t heap_allocations(void)
{
    return allocations;
}

size_t heap_take_largest(void)
{
    return atomic_exchange(&largest, 0);
}

long heap_blocks(void)
{
    return blocks;
}
