#include "tests/minors/suite.h"

#include "solver/modular/modular.h"

static int64_t random_word(uint64_t *state, int64_t bits)
{
    const int64_t bound = (INT64_C(1) << bits) - 1;
    return random_between(state, -bound, bound);
}

void fill(int64_t *a, uint64_t *state, family kind, size_t m, size_t n, int64_t bits)
{
    const int64_t factors[] = {1, 2, 3, 4, 6, 30, 1024, dioph_prime_below(DIOPH_PRIME_LIMIT)};
    const uint64_t salt = random_next(state);
    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < n; j++) {
            int64_t entry =
                random_word(state, kind == MIXED_SIZES ? random_between(state, 1, bits) : bits);
            if (kind == SPARSE && random_next(state) % 3)
                entry = 0;
            if (kind == ROW_FACTORS || kind == COLUMN_FACTORS)
                entry -= entry % factors[salt >> 3 * ((kind == ROW_FACTORS ? i : j) % 21) & 7];
            if (kind == MANY_TWOS && j <= m)
                entry -= entry % (INT64_C(1) << salt % (uint64_t)bits);
            a[i * n + j] =
                kind == REPEATED_ROWS && i > 0 && salt >> i & 1 ? -a[i / 2 * n + j] : entry;
        }
}

int main(void)
{
    test_single_systems();
    test_auto();
    for (dioph_isa isa = DIOPH_ISA_AVX2; isa <= DIOPH_ISA_AVX512; isa++)
        if (dioph_isa_supported(isa))
            test_batches(isa);
    flint_cleanup();
    return 0;
}
