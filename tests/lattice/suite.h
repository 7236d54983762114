/* The parts of the lattice test, and what they share. */
#ifndef DIOPH_TESTS_LATTICE_SUITE_H
#define DIOPH_TESTS_LATTICE_SUITE_H

#include "solver/core/matrix.h"
#include "solver/lattice/lll.h"
#include "tests/support/oracle.h"

/* The verdict from FLINT's fraction-free elimination of the Gram matrix. `targets` may be NULL. */
dioph_reducedness true_reducedness(const dioph_matrix *basis, const dioph_matrix *targets,
                                   double delta);

/* The supported kernel sets in turn, as `round` counts up. */
dioph_isa isa_for(size_t round);

void test_products(void);
void test_reducedness(void);
void test_lll(void);
void test_systems(void);

#endif
