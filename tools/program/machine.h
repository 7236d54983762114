/* What this process may use. */
#ifndef DIOPH_TOOLS_PROGRAM_MACHINE_H
#define DIOPH_TOOLS_PROGRAM_MACHINE_H

#include <stddef.h>

/* Monotonic. */
double seconds_now(void);

/* The cores of the affinity mask, within the control group's CPU quota; at least 1. */
size_t usable_cores(void);

/* Bytes of physical memory, within the control group's limit. */
size_t usable_memory(void);

/* Makes allocations fail beyond `bytes`, so that the kernel has no reason to kill the process. */
void limit_memory(size_t bytes, size_t threads);

#endif
