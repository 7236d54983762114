/* What the search tests share. */
#ifndef DIOPH_TESTS_SEARCH_SUITE_H
#define DIOPH_TESTS_SEARCH_SUITE_H

#include "tests/support/oracle.h"

#include <dioph/search.h>

enum { MAX_UNKNOWNS = 64 };

/* A problem that owns its parts. It starts as 0 = 0 with every side at 0. */
typedef struct instance {
    size_t m, n;
    dioph_matrix *a, *b, *moduli, *lower, *upper;
    bool no_lower[MAX_UNKNOWNS], no_upper[MAX_UNKNOWNS];
} instance;

instance instance_new(size_t m, size_t n);
void instance_free(instance *p);
dioph_search_problem problem_of(const instance *p, dioph_goal goal);

/* Rows of `a`, then b, lower and upper: decimal numbers between blanks, with _ for no bound. */
instance instance_from(size_t m, size_t n, const char *text);

/* Coefficients in [0, 2^bits), 0 <= x <= range, and a solution near the middle of the box. */
instance planted_instance(uint64_t *state, size_t m, size_t n, size_t bits, int64_t range);

int64_t entry(const dioph_matrix *matrix, size_t row, size_t col);
void put(dioph_matrix *matrix, size_t row, size_t col, int64_t value);

/* By the test's own arithmetic. */
bool solves(const dioph_search_problem *problem, const dioph_matrix *x);
void norm_of(mpz_ptr out, const dioph_matrix *x);

/* Checks each solution that a run lists, and sums them up. */
typedef struct listing {
    const dioph_search_problem *problem;
    uint64_t count, stop_after; /* 0 never stops */
    uint64_t as_set, in_order;  /* hashes */
} listing;

bool list_solution(void *data, const dioph_matrix *x);
uint64_t hash_of(const dioph_matrix *x);

/* Prepares and runs, checks the solutions given, and returns the count. `listed` may be NULL. */
int64_t search_for(dioph_context *ctx, dioph_search *search, const dioph_search_problem *problem,
                   listing *listed);

void test_against_brute_force(void);
void test_examples(void);
void test_rounding(void);
void test_sharing(void);
void test_stopping(void);

#endif
