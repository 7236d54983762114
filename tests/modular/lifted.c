/* Kernels from one lifted vector. Only a matrix held in machine words takes that route, so the same
 * matrix in GMP width gives the digits to expect, by way of X. */
#include "tests/modular/suite.h"

typedef enum twist {
    PLAIN,
    NEARLY_SINGULAR, /* B^-1 N is large: products need the check modulo 2^64, or miss altogether */
    LATE_LEAD,       /* the first free column adds little to the index */
    COMMON_FACTOR,   /* the index stays below det B */
    DEPENDENT_ROW,
    FALSE_RANK,     /* that row is dependent modulo the first prime alone */
    FALSE_SIDE,     /* it is dependent, but b agrees with it modulo that prime alone */
    MANY_ESSENTIAL, /* det B is far above any denominator */
    TWIST_COUNT
} twist;

typedef struct trial {
    twist kind;
    slong m, n;
    size_t bits, rhs_bits;
    bool planted;
} trial;

static void add_column(fmpz_mat_t a, slong to, slong from, slong factor)
{
    for (slong i = 0; i < a->r; i++)
        fmpz_addmul_si(fmpz_mat_entry(a, i, to), fmpz_mat_entry(a, i, from), factor);
}

static void apply_twist(fmpz_mat_t a, twist kind, uint64_t *state)
{
    const slong m = a->r, n = a->c;
    if (kind == NEARLY_SINGULAR)
        add_column(a, 1, 0, (slong)1 << random_between(state, 10, 26));
    if (kind == LATE_LEAD)
        for (slong i = 0; i < m; i++)
            fmpz_set(fmpz_mat_entry(a, i, m), fmpz_mat_entry(a, i, 0));
    for (slong j = 0; j < n && kind == COMMON_FACTOR; j++)
        fmpz_mul_ui(fmpz_mat_entry(a, 2, j), fmpz_mat_entry(a, 2, j), 6);
    for (slong j = 0; j < n && kind >= DEPENDENT_ROW && kind <= FALSE_SIDE; j++)
        fmpz_sub(fmpz_mat_entry(a, 3, j), fmpz_mat_entry(a, 0, j), fmpz_mat_entry(a, 1, j));
    if (kind == FALSE_RANK)
        fmpz_add_ui(fmpz_mat_entry(a, 3, n - 1), fmpz_mat_entry(a, 3, n - 1), FIRST_PRIME);
    for (slong j = 0; j < m && kind == MANY_ESSENTIAL; j++)
        add_column(a, j, j, 3);
}

static dioph_matrix *make_matrix(trial t, uint64_t *state)
{
    fmpz_mat_t entries;
    dioph_matrix *plain = random_matrix(state, t.m, t.n, t.bits);
    to_flint(entries, plain);
    apply_twist(entries, t.kind, state);
    dioph_matrix *a = from_flint(entries);
    fmpz_mat_clear(entries);
    dioph_matrix_free(plain);
    return a;
}

static dioph_matrix *make_side(trial t, uint64_t *state, const dioph_matrix *a)
{
    dioph_matrix *b =
        t.planted ? planted_rhs(state, a, t.rhs_bits) : random_matrix(state, 1, t.m, t.rhs_bits);
    mpz_t entry;
    mpz_init(entry);
    CHECK_OK(dioph_matrix_get_mpz(entry, b, 0, 3));
    mpz_add_ui(entry, entry, t.kind == FALSE_SIDE ? FIRST_PRIME : 0);
    CHECK_OK(dioph_matrix_set_mpz(b, 0, 3, entry));
    mpz_clear(entry);
    return b;
}

/* Returns whether it took just two eliminations: one for the pivots, and one for B^-1. */
static bool check_trial(dioph_context *ctx, trial t, uint64_t seed)
{
    describe("lifted, seed %lu: twist %d, %ld x %ld, %zu bits, %s of %zu bits", seed, t.kind, t.m,
             t.n, t.bits, t.planted ? "x" : "b", t.rhs_bits);
    uint64_t state = seed;
    dioph_result *found = dioph_result_new(), *expected = dioph_result_new();
    dioph_matrix *a = make_matrix(t, &state), *b = make_side(t, &state, a);
    const uint64_t before = dioph_context_counter(ctx, DIOPH_COUNTER_PRIMES);
    CHECK_OK(dioph_solve(ctx, found, a, b));
    const uint64_t primes = dioph_context_counter(ctx, DIOPH_COUNTER_PRIMES) - before;
    CHECK_OK(dioph_store_widen(&a->store, DIOPH_WIDTH_GMP));
    CHECK_OK(dioph_solve(ctx, expected, a, b));
    check_same_answer(found, expected);
    CHECK(t.kind != FALSE_SIDE || !dioph_result_solvable(found));
    CHECK(t.kind != FALSE_RANK || !t.planted || dioph_result_rank(found) == (size_t)t.m);
    dioph_matrix_free(a);
    dioph_matrix_free(b);
    dioph_result_free(found);
    dioph_result_free(expected);
    return primes == 2;
}

void test_lifted(void)
{
    static const size_t sizes[] = {4, 7, 12, 22, 23, 30, 47, 48, 63};
    static const size_t rhs_sizes[] = {3, 3, 3, 20, 40, 1500};
    const contexts groups[] = {contexts_new(0), contexts_new(DIOPH_RATIONAL)};
    size_t eligible = 0, lifted = 0;
    for (uint64_t seed = 0; seed < scaled(96); seed++) {
        uint64_t state = ~seed;
        const contexts *group = groups + (random_next(&state) % 3 == 0);
        trial t = {.kind = (twist)(seed % TWIST_COUNT), .planted = random_next(&state) % 4 > 0};
        t.m = seed % 11 == 0 ? random_between(&state, 49, 70) : random_between(&state, 24, 30);
        t.n = t.m + (t.m > 30 ? random_between(&state, 3, 9) : random_between(&state, 28, 33));
        t.bits = sizes[random_next(&state) % (t.kind == PLAIN ? 9 : 6)];
        t.rhs_bits = rhs_sizes[random_next(&state) % (sizeof rhs_sizes / sizeof *rhs_sizes)];
        const bool taken = check_trial(group->list[random_next(&state) % group->count], t, seed);
        eligible += t.kind < DEPENDENT_ROW;
        lifted += t.kind < DEPENDENT_ROW && taken;
    }
    CHECK(4 * lifted >= 3 * eligible);
    contexts_free(groups);
    contexts_free(groups + 1);
}
