/* What is particular to each paper's methods. */
#ifndef DIOPH_TESTS_PAPERS_PAPERS_H
#define DIOPH_TESTS_PAPERS_PAPERS_H

#include "tests/support/oracle.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* A matrix from its shape and entries. */
#define MATRIX(rows, cols, ...) matrix_of(rows, cols, (const int64_t[]){__VA_ARGS__})

/* The checked answer of a fresh context, whose counter is read into *count unless that is NULL. */
dioph_result *solved_counting(dioph_options options, const dioph_matrix *a, const dioph_matrix *b,
                              dioph_counter counter, uint64_t *count);
dioph_result *solved_by(dioph_method method, const dioph_matrix *a, const dioph_matrix *b);

bool same_digits(const dioph_result *first, const dioph_result *second);
size_t count_nonzeros(const dioph_matrix *matrix);

void test_bradley(void);
void test_esmaeili(void);
void test_rosser(void);
void test_smarandache(void);
void test_sparse(void);

#endif
