/* What the commands of dioph-papers share. Any failure prints its cause and ends the program. */
#ifndef DIOPH_BENCH_PAPERS_PAPERS_H
#define DIOPH_BENCH_PAPERS_PAPERS_H

#include <dioph/dioph_gmp.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

_Noreturn void fail(const char *what, const char *cause);
void require(dioph_status status);
double seconds_now(void);

/* The state is any seed. */
int64_t draw(uint64_t *state, int64_t low, int64_t high);

typedef struct problem {
    dioph_matrix *a, *b;
} problem;

/* Entries of A in [low, high], and b = A x for an x with entries in [-10, 10]. */
problem planted_problem(uint64_t *state, size_t m, size_t n, int64_t low, int64_t high);
void problem_free(problem p);

/* A method on one thread, with its last answer. */
typedef struct runner {
    dioph_context *ctx;
    dioph_result *result;
    double seconds; /* of the last run */
} runner;

runner runner_new(dioph_method method, uint32_t flags, double time_limit);
void runner_free(runner r);

/* Solves the problem; false when time ran out or the method's numbers grew past its bound. */
bool run(runner *r, problem p);

/* Fails unless the last answer is right and complete. */
void check_answer(const runner *r, problem p);

typedef struct matrix_size {
    size_t entries, nonzeros, bits; /* `bits` sums the bit lengths of the magnitudes */
} matrix_size;

matrix_size size_of_part(const runner *r, dioph_part part);

/* The commands. Each prints Markdown. */
void print_rosser_tables(void);
void print_esmaeili_table(void);
void print_methods_table(void);
void print_density_table(char **paths, size_t count);
void print_network_table(void);

#endif
