/* The tests of the modular engine, and the awkward matrices that they share. */
#ifndef DIOPH_TESTS_MODULAR_SUITE_H
#define DIOPH_TESTS_MODULAR_SUITE_H

#include "solver/core/matrix.h"
#include "solver/modular/modular.h"
#include "tests/support/oracle.h"

#include <dioph/rational.h>

enum { FIRST_PRIME = DIOPH_PRIME_LIMIT - 1 };

typedef enum family {
    DENSE,
    SPARSE,
    LOW_RANK,
    MANY_FACTORS,   /* a product through a diagonal of small numbers */
    LATE_FACTOR,    /* only the last rows give some congruences */
    UNIMODULAR,     /* so is the leading square */
    ROWS_BY_PRIMES, /* rows are multiples of the engine's first primes */
    COLS_BY_PRIMES,
    HIDDEN_RANK,  /* of low rank modulo those primes alone */
    LATER_PRIMES, /* the determinant, or just a leading minor, has the primes after the first */
    MIXED_SIZES,
    LOOSE_BOUND, /* long entries, but a short echelon form */
    FAMILY_COUNT
} family;

dioph_matrix *matrix_of_family(uint64_t *state, family kind, size_t m, size_t n, size_t bits);

/* One context for each kernel set that the CPU runs, one with threads, and one in GMP width. */
typedef struct contexts {
    dioph_context *list[5];
    size_t count;
} contexts;

contexts contexts_new(uint32_t flags);
void contexts_free(const contexts *all);

/* The same particular solution, kernel and denominator, or none. */
void check_same_answer(const dioph_result *first, const dioph_result *other);

void test_kernels(void);
void test_digits(void);
void test_lifted(void);
void test_systems(void);
void test_matrices(void);

#endif
