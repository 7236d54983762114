#ifndef DIOPH_TESTS_CORE_API_H
#define DIOPH_TESTS_CORE_API_H

#include "tests/support/oracle.h"

void test_matrices(void);
void test_store(void);

#endif
