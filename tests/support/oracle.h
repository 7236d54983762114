/* Random inputs, and answers checked with FLINT, which shares no code with dioph. Matrices that
 * these functions return belong to the caller. */
#ifndef DIOPH_TESTS_SUPPORT_ORACLE_H
#define DIOPH_TESTS_SUPPORT_ORACLE_H

#include "tests/support/check.h"

#include <flint/fmpz_mat.h>

/* Initialises `out`. */
void to_flint(fmpz_mat_t out, const dioph_matrix *matrix);
dioph_matrix *from_flint(const fmpz_mat_t matrix);

dioph_matrix *matrix_of(size_t rows, size_t cols, const int64_t *entries);
dioph_matrix *matrix_product(const dioph_matrix *a, const dioph_matrix *b);
void print_matrix(const char *name, const dioph_matrix *matrix);

/* Entries below 2^bits in magnitude. */
dioph_matrix *random_matrix(uint64_t *state, size_t m, size_t n, size_t bits);

/* Exactly this rank, with entries of about `bits` bits. */
dioph_matrix *random_matrix_of_rank(uint64_t *state, size_t m, size_t n, size_t rank, size_t bits);

/* A x for a random x with entries below 2^bits, as one row. */
dioph_matrix *planted_rhs(uint64_t *state, const dioph_matrix *a, size_t bits);

/* A system of up to max_m x max_n, empty shapes included, of any rank, sometimes with zero rows and
 * columns or common factors, and about one time in three with no planted solution. */
void random_system(dioph_matrix **a, dioph_matrix **b, uint64_t *state, size_t max_m, size_t max_n,
                   size_t bits);

/* Whether the rows of both generate the same lattice. */
bool same_lattice(const dioph_matrix *a, const dioph_matrix *b);

/* NULL when `result` is the right and complete answer to A x = b (b may be NULL); else the fault.
 */
const char *solution_fault(const dioph_result *result, const dioph_matrix *a,
                           const dioph_matrix *b);

/* The same for an answer in parts, where a null kernel says "unsolvable" and b is one row. */
const char *answer_fault(const dioph_matrix *particular, const dioph_matrix *kernel, size_t rank,
                         const dioph_matrix *a, const dioph_matrix *b);

/* Ends the test, printing the system, if there is a fault. */
void check_solution(const dioph_result *result, const dioph_matrix *a, const dioph_matrix *b);

#endif
