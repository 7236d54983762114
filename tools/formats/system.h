/* One system as a file states it. */
#ifndef DIOPH_TOOLS_FORMATS_SYSTEM_H
#define DIOPH_TOOLS_FORMATS_SYSTEM_H

#include <dioph/dioph.h>

/* One side of a box. */
typedef struct system_bounds {
    bool given;           /* the other fields mean nothing without it */
    dioph_matrix *values; /* 1 x n, zero where there is no bound */
    bool *finite;         /* n flags */
} system_bounds;

/* Start from all zeros. A read allocates what it needs and the next read reuses it. */
typedef struct linear_system {
    dioph_matrix *a; /* m x n; sparse when the file lists only nonzeros, or is long and typed */
    dioph_matrix *b; /* 1 x m, if has_b */
    dioph_matrix *moduli; /* 1 x m, if has_moduli; 0 marks a plain equation */
    bool has_b, has_moduli;
    bool scaled; /* some row was multiplied to clear its fractions */
    system_bounds lower, upper;
    char **names;     /* n distinct, valid UTF-8 strings without control characters, or NULL */
    const char *file; /* the path given to the reader, or "<stdin>" */
    size_t line;      /* where the system starts, from 1 */
} linear_system;

/* Each frees what it holds and leaves it all zeros. */
void system_release(linear_system *system);
void system_release_bounds(system_bounds *side);

/* For those who fill a system. Each returns false when memory is short. */

/* Creates the matrices, and drops b, the moduli, the bounds and the names. */
bool system_start(linear_system *system);

/* Turns a sparse A dense if it is small, or has over a tenth of its cells in `nonzeros`. */
bool system_densify(dioph_matrix *a, size_t nonzeros);

/* Makes the side given, with n absent bounds. */
bool system_start_bounds(system_bounds *side, size_t n);

/* Copies n names, which lie one after another in `text`, each with its terminator. */
bool system_set_names(linear_system *system, size_t n, const char *text, size_t size);

#endif
