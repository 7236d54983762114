/* The small cases with known answers in tests/cases, and the public data files. */
#ifndef DIOPH_TESTS_SUPPORT_CASES_H
#define DIOPH_TESTS_SUPPORT_CASES_H

#include "tests/support/check.h"

/* Calls `visit` with each case, a line of JSON, and returns how many there were. */
size_t for_each_case(void (*visit)(const char *json, void *data), void *data);

/* The text just after "key": at any depth, or NULL. */
const char *case_value(const char *json, const char *key);

/* A number as 1 x 1, a list as one row, a list of lists as rows (an empty list is 1 x 0); NULL if
 * the key is absent. A null entry reads as zero. The caller frees it. */
dioph_matrix *case_matrix(const char *json, const char *key);

/* The path of a file under the public data folder, valid until the next call. Ends the test as
 * skipped when the folder is absent. */
const char *data_path(const char *relative);

#endif
