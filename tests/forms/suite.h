/* The parts of the test of normal forms, certificates, congruences and verification. */
#ifndef DIOPH_TESTS_FORMS_SUITE_H
#define DIOPH_TESTS_FORMS_SUITE_H

#include "tests/support/cases.h"
#include "tests/support/oracle.h"

#include <dioph/congruence.h>
#include <dioph/forms.h>
#include <dioph/verify.h>

/* Up to size x size, of any rank. The families take turns: dense; with many invariant factors;
 * sparse with units, held dense or sparse; sparse with a few huge entries; entries at word limits.
 */
dioph_matrix *varied_matrix(uint64_t *state, size_t round, size_t size);

/* A product of `steps` random elementary matrices. */
dioph_matrix *random_unimodular(uint64_t *state, size_t n, size_t steps);

dioph_matrix *copy_of(const dioph_matrix *matrix);
dioph_matrix *transpose_of(const dioph_matrix *matrix);
dioph_matrix *sparse_copy(const dioph_matrix *matrix);
dioph_matrix *first_rows(const dioph_matrix *matrix, size_t count);

/* The entry becomes factor times itself, plus `addend`. */
void change_entry(dioph_matrix *matrix, size_t row, size_t col, long factor, long addend);

/* Row `row` becomes factor times itself, plus `multiple` times row `other`. */
void change_row(dioph_matrix *matrix, size_t row, long factor, size_t other, long multiple);

bool is_unimodular(const dioph_matrix *matrix);

/* FLINT's row Hermite form, zero rows included. */
dioph_matrix *reference_hnf(const dioph_matrix *a, size_t *rank);

dioph_claim claim_of(const dioph_result *result);

/* Runs a call of a dioph_verify function that writes to `verdict`, and expects this fault. */
#define CHECK_FAULT(call, expected)                                                                \
    do {                                                                                           \
        dioph_verdict verdict;                                                                     \
        CHECK_OK(call);                                                                            \
        check_fault(__FILE__, __LINE__, &verdict, DIOPH_FAULT_##expected);                         \
    } while (0)

void check_fault(const char *file, int line, const dioph_verdict *verdict, dioph_fault expected);

void test_hermite(void);
void test_smith(void);
void test_systems(void);
void test_rejections(void);

#endif
