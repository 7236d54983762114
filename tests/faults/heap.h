/* Counts the library's allocations and GMP's, and fails the library's on request. */
#ifndef DIOPH_TESTS_FAULTS_HEAP_H
#define DIOPH_TESTS_FAULTS_HEAP_H

#include <stdbool.h>
#include <stddef.h>

/* Call before GMP is first used. */
void heap_watch_gmp(void);

/* The library's nth allocation from now fails, once; 0 is none. */
void heap_fail_at(size_t nth);
bool heap_has_failed(void);

size_t heap_allocations(void); /* so far */
long heap_blocks(void);        /* not yet freed */

/* The bytes of the library's largest allocation since the last call; exact on one thread. */
size_t heap_take_largest(void);

#endif
