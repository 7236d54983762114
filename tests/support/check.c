#include "tests/support/check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static _Thread_local char description[1024];

void describe(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(description, sizeof description, format, arguments);
    va_end(arguments);
}

void check_failed(const char *file, int line, const char *what, const char *detail)
{
    fflush(stdout);
    fprintf(stderr, "%s:%d: failed: %s %s\n  in: %s\n", file, line, what, detail, description);
    _Exit(EXIT_FAILURE);
}

void check_status(const char *file, int line, const char *what, dioph_status got,
                  dioph_status expected)
{
    if (got == expected)
        return;
    char detail[160];
    snprintf(detail, sizeof detail, "gave \"%s\", not \"%s\"", dioph_status_text(got),
             dioph_status_text(expected));
    check_failed(file, line, what, detail);
}

size_t scaled(size_t count)
{
    const char *scale = getenv("DIOPH_TEST_SCALE");
    const double product = (double)count * (scale ? strtod(scale, NULL) : 1);
    return product < 1 ? 1 : (size_t)product;
}

dioph_context *context_with(dioph_options options)
{
    dioph_context *ctx = dioph_context_new();
    CHECK(ctx);
    options.size = sizeof options;
    CHECK_OK(dioph_context_set_options(ctx, &options));
    return ctx;
}

/* SplitMix64. */
uint64_t random_next(uint64_t *state)
{
    uint64_t z = *state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

int64_t random_between(uint64_t *state, int64_t low, int64_t high)
{
    const uint64_t span = (uint64_t)high - (uint64_t)low + 1, draw = random_next(state);
    return (int64_t)((uint64_t)low + (span ? draw % span : draw));
}

void random_mpz(mpz_ptr out, uint64_t *state, size_t bits)
{
    mpz_set_ui(out, 0);
    for (size_t have = 0; have < bits; have += 64) {
        mpz_mul_2exp(out, out, 64);
        mpz_add_ui(out, out, random_next(state));
    }
    mpz_fdiv_r_2exp(out, out, bits);
    if (random_next(state) & 1)
        mpz_neg(out, out);
}
