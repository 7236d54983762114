/* Every set of column kernels against the portable one, on values that crowd the limits. */
#include "tests/core/mgra.h"

#include "kernels/columns/columns.h"
#include "kernels/cpu.h"

#include <string.h>

enum { LENGTH = 24, VECTORS = 11 };

/* At most `bits` bits, and often exactly the largest such value. */
static dioph_i128 random_entry(uint64_t *state, unsigned bits)
{
    const dioph_u128 high = random_next(state), draw = high << 64 | random_next(state);
    const dioph_u128 magnitude = (draw % 4 ? draw : ~(dioph_u128)0) >> (128 - bits);
    return draw & 4 ? -(dioph_i128)magnitude : (dioph_i128)magnitude;
}

#define DEFINE_SUBMUL_CHECK(WIDTH, BITS)                                                           \
    static bool check_submul_##WIDTH(const dioph_column_kernels *kernels, uint64_t *state)         \
    {                                                                                              \
        _Alignas(DIOPH_ALIGN) dioph_##WIDTH x[LENGTH], y[LENGTH], expected[LENGTH];                \
        const unsigned q_bits = random_next(state) % 2 ? 1 : 1 + random_next(state) % (BITS);      \
        const unsigned x_bits = dioph_max((BITS) + 1 - q_bits, 4) - 1 - random_next(state) % 3;    \
        const unsigned y_bits = (BITS)-random_next(state) % 4;                                     \
        const dioph_##WIDTH q = (dioph_##WIDTH)random_entry(state, q_bits);                        \
        for (size_t i = 0; i < LENGTH; i++) {                                                      \
            x[i] = (dioph_##WIDTH)random_entry(state, x_bits);                                     \
            y[i] = expected[i] = (dioph_##WIDTH)random_entry(state, y_bits);                       \
        }                                                                                          \
        const size_t done = dioph_columns_portable.submul_##WIDTH(expected, x, LENGTH, q);         \
        CHECK(kernels->submul_##WIDTH(y, x, LENGTH, q) == done);                                   \
        CHECK(memcmp(y, expected, sizeof y) == 0);                                                 \
        return done < LENGTH;                                                                      \
    }

DEFINE_SUBMUL_CHECK(i64, 63)
DEFINE_SUBMUL_CHECK(i128, 127)

static bool check_dots(const dioph_column_kernels *kernels, uint64_t *state)
{
    _Alignas(DIOPH_ALIGN) dioph_i64 x[VECTORS * LENGTH], y[LENGTH];
    dioph_i64 out[VECTORS + 1];
    const size_t count = 1 + random_next(state) % VECTORS;
    const unsigned x_bits = 1 + random_next(state) % 55,
                   y_bits = 56 - x_bits + random_next(state) % 6;
    for (size_t i = 0; i < count * LENGTH; i++)
        x[i] = (dioph_i64)random_entry(state, x_bits);
    for (size_t i = 0; i < LENGTH; i++)
        y[i] = (dioph_i64)random_entry(state, y_bits);
    CHECK(kernels->magnitude_i64(x, count * LENGTH) == dioph_magnitude_i64(x, count * LENGTH));
    const bool expected = dioph_columns_portable.dots_i64(out, x, count, y, LENGTH);
    memset(out, 0, sizeof out);
    CHECK(kernels->dots_i64(out, x, count, y, LENGTH) == expected && out[count] == 0);
    for (size_t j = 0; j < count && expected; j++) {
        dioph_i128 sum = 0;
        for (size_t i = 0; i < LENGTH; i++)
            sum += (dioph_i128)x[j * LENGTH + i] * y[i];
        CHECK(out[j] == sum);
    }
    return !expected;
}

void test_kernels(void)
{
    bool (*const checks[])(const dioph_column_kernels *,
                           uint64_t *) = {check_submul_i64, check_submul_i128, check_dots};
    enum { ROUNDS = 3000 };
    for (dioph_isa isa = DIOPH_ISA_PORTABLE; dioph_isa_supported(isa); isa++)
        for (size_t k = 0; k < sizeof checks / sizeof *checks; k++) {
            size_t overflows = 0;
            for (uint64_t seed = 0; seed < ROUNDS; seed++) {
                uint64_t state = seed;
                describe("%s kernels, check %zu, seed %lu", dioph_isa_name(isa), k, seed);
                overflows += checks[k](DIOPH_TABLE_FOR(isa, dioph_columns), &state);
            }
            CHECK(overflows > ROUNDS / 20 && overflows < ROUNDS - ROUNDS / 20);
        }
}
