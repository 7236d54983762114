/* Assertions and seeded random numbers for the tests. */
#ifndef DIOPH_TESTS_SUPPORT_CHECK_H
#define DIOPH_TESTS_SUPPORT_CHECK_H

#include <dioph/dioph_gmp.h>

enum { EXIT_SKIPPED = 77 };

/* A failure prints its place and the last describe(), and ends the test. */
#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition, ""))
#define CHECK_STATUS(call, expected) check_status(__FILE__, __LINE__, #call, (call), (expected))
#define CHECK_OK(call) CHECK_STATUS(call, DIOPH_OK)

_Noreturn void check_failed(const char *file, int line, const char *what, const char *detail);
void check_status(const char *file, int line, const char *what, dioph_status got,
                  dioph_status expected);

/* Names the case in hand: its seed, shape and settings. */
__attribute__((format(printf, 1, 2))) void describe(const char *format, ...);

/* `count` times the DIOPH_TEST_SCALE of the environment, and at least 1. */
size_t scaled(size_t count);

/* A context with these options; `size` is filled in. */
dioph_context *context_with(dioph_options options);

/* The state is any seed. */
uint64_t random_next(uint64_t *state);
int64_t random_between(uint64_t *state, int64_t low, int64_t high);

/* Uniform in (-2^bits, 2^bits). */
void random_mpz(mpz_ptr out, uint64_t *state, size_t bits);

#endif
