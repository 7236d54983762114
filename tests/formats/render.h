/* What a reader makes of a text, as a string that a test can compare. */
#ifndef DIOPH_TESTS_FORMATS_RENDER_H
#define DIOPH_TESTS_FORMATS_RENDER_H

#include <stdio.h> /* before gmp.h, which then declares gmp_fprintf */

#include "tests/support/check.h"
#include "tools/formats/reader.h"

/* `setting` holds words: a file name, "flag=value", "matrix" for a command that needs no b, and
 * "bounds" for one that uses them. `expected` lists the systems, joined by " | ", each as in
 * "1 2;3 4 = 5 6 mod 0 7 for x,y from 0 * to 1 1", where a matrix without entries is "2x0". A
 * failure is "bad: " or "limit: " and any part of its message. */
typedef struct reading {
    const char *setting, *text, *expected;
} reading;

void check_bytes(const char *setting, const void *bytes, size_t size, const char *expected);
void check_readings(const reading *cases, size_t count);
#define CHECK_READINGS(cases) check_readings(cases, sizeof(cases) / sizeof *(cases))

/* Checks all that is left in the reader, and closes it. */
void check_reader(reader *in, const char *expected);
void check_system(const linear_system *system, const char *expected);
void check_matrix(const dioph_matrix *matrix, const char *expected);

void write_file(const char *name, const char *text);

void test_layouts(void);
void test_ordinary_files(void);
void test_refusals(void);
void test_streams(void);

#endif
