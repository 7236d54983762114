/* The row Hermite form in machine words, by Euclid's algorithm on whole rows. Numbers grow quickly
 * with the rank, so this serves small matrices. */
#ifndef DIOPH_KERNELS_HERMITE_HERMITE_H
#define DIOPH_KERNELS_HERMITE_HERMITE_H

#include "kernels/word.h"

typedef struct dioph_hermite_shape {
    size_t count, stride;
    size_t columns; /* pivots are taken from this many leading entries */
    size_t length;  /* the entries from `columns` to here ride along */
} dioph_hermite_shape;

/* Works in place. Returns false on overflow: the rows are then some unimodular image of those
 * given, from which a wider type can go on. */
bool dioph_hermite_i64(size_t *rank, dioph_i64 *rows, dioph_hermite_shape shape);
bool dioph_hermite_i128(size_t *rank, dioph_i128 *rows, dioph_hermite_shape shape);

#endif
