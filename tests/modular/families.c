#include "tests/modular/suite.h"

static slong below(uint64_t *state, slong n)
{
    return (slong)random_between(state, 0, n - 1);
}

static void init_random(fmpz_mat_t out, uint64_t *state, slong m, slong n, size_t bits)
{
    dioph_matrix *matrix = random_matrix(state, m, n, bits);
    to_flint(out, matrix);
    dioph_matrix_free(matrix);
}

/* The product of the engine's primes number first..end-1. */
static void engine_primes(fmpz_t out, size_t first, size_t end)
{
    uint32_t prime = DIOPH_PRIME_LIMIT;
    fmpz_one(out);
    for (size_t k = 0; k < end; k++) {
        prime = dioph_prime_below(prime);
        if (k >= first)
            fmpz_mul_ui(out, out, prime);
    }
}

static void scale_row(fmpz_mat_t a, slong i, const fmpz_t factor)
{
    for (slong j = 0; j < a->c; j++)
        fmpz_mul(fmpz_mat_entry(a, i, j), fmpz_mat_entry(a, i, j), factor);
}

static void scale_column(fmpz_mat_t a, slong j, const fmpz_t factor)
{
    for (slong i = 0; i < a->r; i++)
        fmpz_mul(fmpz_mat_entry(a, i, j), fmpz_mat_entry(a, i, j), factor);
}

static void mix_rows(fmpz_mat_t a, uint64_t *state)
{
    for (slong step = 0; step < 2 * a->r; step++) {
        const slong i = below(state, a->r), k = below(state, a->r), q = below(state, 5) - 2;
        for (slong j = 0; j < a->c && i != k; j++)
            fmpz_addmul_si(fmpz_mat_entry(a, i, j), fmpz_mat_entry(a, k, j), q);
    }
}

static void make_leading_identity(fmpz_mat_t a)
{
    for (slong i = 0; i < a->r; i++)
        for (slong j = 0; j < FLINT_MIN(a->r, a->c); j++)
            fmpz_set_ui(fmpz_mat_entry(a, i, j), i == j);
}

static void add_low_rank(fmpz_mat_t a, uint64_t *state, size_t bits)
{
    const slong rank = below(state, FLINT_MIN(a->r, a->c));
    fmpz_mat_t left, right, product;
    init_random(left, state, a->r, rank, 2);
    init_random(right, state, rank, a->c, bits);
    fmpz_mat_init(product, a->r, a->c);
    fmpz_mat_mul(product, left, right);
    fmpz_mat_add(a, a, product);
    fmpz_mat_clear(left);
    fmpz_mat_clear(right);
    fmpz_mat_clear(product);
}

static void thin_out(fmpz_mat_t a, uint64_t *state)
{
    for (slong i = 0; i < a->r; i++)
        for (slong j = 0; j < a->c; j++)
            if (below(state, a->c + 3) >= 3)
                fmpz_zero(fmpz_mat_entry(a, i, j));
}

static void add_factors(fmpz_mat_t a, uint64_t *state, fmpz_t factor)
{
    for (slong k = 0; k < FLINT_MIN(a->r, a->c); k++) {
        fmpz_set_ui(factor, 1 + below(state, 12));
        scale_column(a, k, factor);
        fmpz_set_ui(factor, 1 + below(state, 6));
        scale_row(a, k, factor);
    }
    mix_rows(a, state);
}

static void lengthen_rows(fmpz_mat_t a, uint64_t *state)
{
    fmpz_mat_t left, product;
    init_random(left, state, a->r, a->r, 150);
    fmpz_mat_init(product, a->r, a->c);
    fmpz_mat_mul(product, left, a);
    fmpz_mat_swap(product, a);
    fmpz_mat_clear(left);
    fmpz_mat_clear(product);
}

static void use_primes(fmpz_mat_t a, uint64_t *state, family kind, size_t bits, fmpz_t factor)
{
    engine_primes(factor, kind == LATER_PRIMES, 2 + below(state, 10));
    if (kind == HIDDEN_RANK) {
        thin_out(a, state);
        fmpz_mat_scalar_mul_fmpz(a, a, factor);
        add_low_rank(a, state, bits);
    } else if (kind == COLS_BY_PRIMES) {
        scale_column(a, below(state, FLINT_MIN(a->r, a->c)), factor);
    } else if (kind == ROWS_BY_PRIMES || below(state, 2)) {
        scale_row(a, below(state, a->r), factor);
    } else {
        for (slong j = 0; j < FLINT_MIN(a->c, 2); j++)
            fmpz_mul(fmpz_mat_entry(a, 0, j), fmpz_mat_entry(a, 0, j), factor);
    }
}

static void shape(fmpz_mat_t a, uint64_t *state, family kind, size_t bits, fmpz_t factor)
{
    const slong size = FLINT_MIN(a->r, a->c);
    switch (kind) {
    case DENSE:
        break;
    case SPARSE:
        thin_out(a, state);
        break;
    case LOW_RANK:
        fmpz_mat_zero(a);
        add_low_rank(a, state, bits);
        break;
    case MANY_FACTORS:
        add_factors(a, state, factor);
        break;
    case LATE_FACTOR:
        make_leading_identity(a);
        for (slong i = FLINT_MAX(size - 2, 0); i < size; i++)
            fmpz_set_ui(fmpz_mat_entry(a, i, i), 2 + below(state, 30));
        break;
    case UNIMODULAR:
        make_leading_identity(a);
        mix_rows(a, state);
        break;
    case LOOSE_BOUND:
        lengthen_rows(a, state);
        break;
    case MIXED_SIZES:
        fmpz_set_ui(factor, 3);
        fmpz_pow_ui(factor, factor, below(state, 400));
        scale_row(a, below(state, a->r), factor);
        fmpz_set(fmpz_mat_entry(a, below(state, a->r), below(state, a->c)), factor);
        break;
    default:
        use_primes(a, state, kind, bits, factor);
    }
}

dioph_matrix *matrix_of_family(uint64_t *state, family kind, size_t m, size_t n, size_t bits)
{
    fmpz_mat_t a;
    fmpz_t factor;
    fmpz_init(factor);
    init_random(a, state, (slong)m, (slong)n, bits);
    if (m > 0 && n > 0)
        shape(a, state, kind, bits, factor);
    dioph_matrix *matrix = from_flint(a);
    fmpz_mat_clear(a);
    fmpz_clear(factor);
    return matrix;
}
