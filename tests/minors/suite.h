/* The tests of the routes for small systems, and the matrices that they share. */
#ifndef DIOPH_TESTS_MINORS_SUITE_H
#define DIOPH_TESTS_MINORS_SUITE_H

#include "solver/core/matrix.h"
#include "tests/support/oracle.h"

typedef enum family {
    DENSE,
    SPARSE,
    ROW_FACTORS,
    COLUMN_FACTORS, /* the diagonal of the basis has many entries above 1 */
    MANY_TWOS,      /* exact division loses high bits */
    REPEATED_ROWS,
    MIXED_SIZES,
    FAMILY_COUNT
} family;

/* m x n entries below 2^bits in magnitude. */
void fill(int64_t *a, uint64_t *state, family kind, size_t m, size_t n, int64_t bits);

void test_single_systems(void);
void test_auto(void);
void test_batches(dioph_isa isa);

#endif
