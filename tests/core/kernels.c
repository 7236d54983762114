/* Every set of word kernels against the scalar operations, on values that crowd the limits. */
#include "tests/core/mgra.h"

#include "kernels/columns/columns.h"
#include "kernels/cpu.h"
#include "kernels/rosser/rosser.h"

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
    static bool check_submul_##WIDTH(dioph_isa isa, uint64_t *state)                               \
    {                                                                                              \
        const dioph_column_kernels *kernels = DIOPH_TABLE_FOR(isa, dioph_columns);                 \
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

/* One step of a tape: taken exactly, or refused with nothing changed, and only near the limit. */
#define DEFINE_REPLAY_CHECK(WIDTH, BITS)                                                           \
    static bool check_replay_##WIDTH(dioph_isa isa, uint64_t *state)                               \
    {                                                                                              \
        _Alignas(DIOPH_ALIGN) dioph_##WIDTH slab[2 * LENGTH], before[LENGTH], after[LENGTH];       \
        const unsigned q_bits = random_next(state) % 2 ? 1 : 1 + random_next(state) % 63;          \
        const unsigned x_bits = random_next(state) % 8 ? dioph_max((BITS) + 1 - q_bits, 6) - 1 -   \
                                                             random_next(state) % 5                \
                                                       : (BITS);                                   \
        const unsigned y_bits = (BITS)-random_next(state) % 4;                                     \
        const dioph_step step = {0, 1, (dioph_i64)random_entry(state, q_bits) | 1};                \
        for (size_t i = 0; i < LENGTH; i++) {                                                      \
            slab[i] = before[i] = after[i] = (dioph_##WIDTH)random_entry(state, y_bits);           \
            slab[LENGTH + i] = (dioph_##WIDTH)random_entry(state, x_bits);                         \
        }                                                                                          \
        const bool fits =                                                                          \
            dioph_submul_##WIDTH(after, slab + LENGTH, LENGTH, step.quotient) == LENGTH;           \
        const bool taken =                                                                         \
            DIOPH_TABLE_FOR(isa, dioph_rosser)->replay_##WIDTH(slab, LENGTH, LENGTH, &step, 1);    \
        CHECK(taken ? fits : y_bits == (BITS) || x_bits + q_bits >= (BITS));                       \
        CHECK(memcmp(slab, taken ? after : before, sizeof before) == 0);                           \
        return !taken;                                                                             \
    }

DEFINE_REPLAY_CHECK(i64, 63)
DEFINE_REPLAY_CHECK(i128, 127)

static bool check_wide_dot(dioph_isa isa, uint64_t *state)
{
    (void)isa;
    dioph_i128 x[LENGTH], sum, negated = 0;
    dioph_i64 y[LENGTH];
    const unsigned y_bits = 1 + random_next(state) % 63,
                   x_bits = 128 - y_bits - random_next(state) % 9;
    bool fits = true;
    for (size_t i = 0; i < LENGTH; i++) {
        x[i] = random_entry(state, x_bits);
        y[i] = (dioph_i64)random_entry(state, y_bits);
        fits = fits && dioph_checked_submul_i128(&negated, x[i], y[i]);
    }
    CHECK(dioph_dot_i128_i64(&sum, x, y, LENGTH) == fits && (!fits || sum == -negated));
    return !fits;
}

static bool check_dots(dioph_isa isa, uint64_t *state)
{
    const dioph_column_kernels *kernels = DIOPH_TABLE_FOR(isa, dioph_columns);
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
    bool (*const checks[])(dioph_isa, uint64_t *) = {check_submul_i64, check_submul_i128,
                                                     check_replay_i64, check_replay_i128,
                                                     check_wide_dot,   check_dots};
    enum { ROUNDS = 3000 };
    for (dioph_isa isa = DIOPH_ISA_PORTABLE; dioph_isa_supported(isa); isa++)
        for (size_t k = 0; k < sizeof checks / sizeof *checks; k++) {
            size_t overflows = 0;
            for (uint64_t seed = 0; seed < ROUNDS; seed++) {
                uint64_t state = seed;
                describe("%s kernels, check %zu, seed %lu", dioph_isa_name(isa), k, seed);
                overflows += checks[k](isa, &state);
            }
            CHECK(overflows > ROUNDS / 20 && overflows < ROUNDS - ROUNDS / 20);
        }
}
