/* A matrix given by its nonzeros, whose values are in in->values. */
#ifndef DIOPH_TOOLS_FORMATS_TRIPLETS_H
#define DIOPH_TOOLS_FORMATS_TRIPLETS_H

#include "tools/formats/integers.h"

typedef struct triplets {
    buffer row_of, col_of; /* size_t */
    size_t count;
} triplets;

/* A zero is left out. Repeated positions add up. */
bool triplets_push(reader *in, triplets *list, size_t row, size_t col, mpz_srcptr value);
void triplets_release(reader *in, triplets *list);

/* Makes A; with `with_b`, column cols - 1 becomes b. Spoils the list. */
bool triplets_to_system(reader *in, linear_system *out, triplets *list, size_t rows, size_t cols,
                        bool with_b);

#endif
