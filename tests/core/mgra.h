#ifndef DIOPH_TESTS_CORE_MGRA_H
#define DIOPH_TESTS_CORE_MGRA_H

#include "tests/support/oracle.h"

/* Ends the test unless `result` has the digits of the paper's algorithm 3, followed to the letter.
 */
void check_against_paper(const dioph_result *result, const dioph_matrix *a, const dioph_matrix *b);

void check_same_digits(const dioph_result *x, const dioph_result *y);

void test_groups(void);
void test_kernels(void);

#endif
