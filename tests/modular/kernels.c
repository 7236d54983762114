/* The residue kernels of every instruction set against integer arithmetic, at their bounds. */
#include "solver/modular/crt.h"
#include "solver/modular/primes.h"
#include "tests/modular/suite.h"

#include <flint/ulong_extras.h>
#include <math.h>
#include <string.h>

enum { MOST_ROWS = 50, MOST_DEPTH = 300, STRIDE = 88, EDGE = (1 << 23) - 4 };

static void test_primes(void)
{
    describe("primes");
    for (uint32_t start = 3000; start > 0; start = start == 3000 ? DIOPH_PRIME_LIMIT : 0)
        for (uint32_t n = start, next = dioph_prime_below(n); n-- > start - 2998;) {
            CHECK((n == next) == (n_is_prime(n) != 0));
            if (n == next)
                next = dioph_prime_below(n);
        }
    CHECK(dioph_prime_below(1373654) != 1373653); /* it passes the bases 2 and 3 */
}

/* With `extreme`, every product has the largest magnitude and the same sign. */
static void fill(double *x, size_t count, uint64_t *state, bool extreme, int64_t edge)
{
    for (size_t k = 0; k < count; k++)
        x[k] = (double)(extreme ? edge - (int64_t)(k % 2) : random_between(state, -edge, edge));
}

static void check_product(const dioph_product *product, const double *b, const double *old)
{
    const dioph_i128 p = (dioph_i128)product->modulus.value;
    for (size_t i = 0; i < product->rows; i++)
        for (size_t j = 0; j < product->end; j++) {
            const size_t at = i * STRIDE + j;
            if (j < product->first) {
                CHECK(product->c[at] == old[at]);
                continue;
            }
            dioph_i128 error = (product->fresh ? 0 : (int64_t)old[at]) - (int64_t)product->c[at];
            for (size_t l = 0; l < product->depth; l++)
                error -= (int64_t)product->a[i * MOST_DEPTH + l] * (int64_t)b[l * STRIDE + j];
            CHECK(fabs(product->c[at]) <= EDGE);
            CHECK(product->carry ? error == p * (int64_t)product->carry[at] : error % p == 0);
        }
}

static void test_product(const dioph_context *ctx, uint64_t seed)
{
    static _Alignas(DIOPH_ALIGN) double c[MOST_ROWS * STRIDE], carry[MOST_ROWS * STRIDE],
        b[MOST_DEPTH * STRIDE];
    static double a[MOST_ROWS * MOST_DEPTH], old[MOST_ROWS * STRIDE];
    static float floats[MOST_DEPTH * STRIDE];
    describe("product, seed %lu, %s", seed, dioph_isa_name(dioph_context_isa(ctx)));
    uint64_t state = seed;
    const bool extreme = seed % 4 == 0, carried = seed % 3 == 0, narrow = random_next(&state) % 2;
    dioph_product product = {.c = c,
                             .carry = carried ? carry : NULL,
                             .a = a,
                             .b = narrow ? NULL : b,
                             .b_floats = narrow ? floats : NULL,
                             .c_stride = STRIDE,
                             .a_stride = MOST_DEPTH,
                             .b_stride = STRIDE,
                             .fresh = seed % 5 == 0,
                             .modulus = dioph_modulus_of(dioph_prime_below(DIOPH_PRIME_LIMIT))};
    product.rows = seed % 7 == 0 ? 1 : random_between(&state, 1, MOST_ROWS);
    product.depth = random_between(&state, 1, MOST_DEPTH);
    product.end = random_between(&state, 1, STRIDE);
    product.first = carried ? 0 : random_next(&state) % product.end;
    fill(a, product.rows * MOST_DEPTH, &state, extreme, EDGE);
    fill(b, product.depth * STRIDE, &state, extreme, 1 << 23);
    fill(old, product.rows * STRIDE, &state, false, EDGE);
    for (size_t k = 0; k < product.depth * STRIDE; k++)
        floats[k] = (float)b[k];
    memcpy(c, old, sizeof c);
    memset(carry, 0, sizeof carry);
    dioph_residue_kernels_of(ctx)->submul(&product);
    check_product(&product, b, old);
}

/* Zero, powers of two that end a limb, the largest magnitude, and random ones, of both signs. */
static void draw_integers(dioph_store *values, uint64_t *state, size_t bits)
{
    for (size_t j = 0; j < values->length; j++) {
        mpz_ptr x = dioph_store_mpz(values, 0) + j;
        if (j >= 12) {
            random_mpz(x, state, random_between(state, 1, (int64_t)bits));
            continue;
        }
        mpz_setbit(x, j < 4 ? 0 : j < 8 ? (bits - 1) / 64 * 64 : bits - 1);
        mpz_mul_2exp(x, x, j == 10 || j == 11);
        mpz_sub_ui(x, x, j / 2 % 2);
        if (j % 2)
            mpz_neg(x, x);
    }
}

static void test_remainders(dioph_context *ctx, size_t count)
{
    enum { LENGTH = 53, SPACING = 64 };
    describe("remainders, %zu primes, %s", count, dioph_isa_name(dioph_context_isa(ctx)));
    uint64_t state = count;
    const size_t bits = count * DIOPH_DIGIT_BITS - 3 - count / 500;
    dioph_store values = {0}, found = {0};
    dioph_modulus *moduli = dioph_alloc(count, sizeof *moduli);
    float *residues = dioph_alloc_zero(count * SPACING, sizeof *residues);
    CHECK_OK(dioph_store_reset(&values, 1, LENGTH, DIOPH_WIDTH_GMP));
    CHECK_OK(dioph_store_reset(&found, 1, LENGTH, dioph_width_for_bits(bits)));
    draw_integers(&values, &state, bits);
    for (uint32_t i = 0, prime = DIOPH_PRIME_LIMIT; i < count; i++) {
        prime = dioph_prime_below(prime);
        moduli[i] = dioph_modulus_of(prime);
        for (size_t j = 0; j < LENGTH; j++)
            residues[i * SPACING + j] =
                (float)dioph_residue_of(dioph_store_mpz(&values, 0) + j, moduli[i]);
    }
    dioph_crt crt = {0};
    bool oversized = false;
    dioph_crt_target target = {&found, 0, 1, LENGTH, bits, NULL, &oversized};
    CHECK_OK(dioph_crt_prepare(ctx, &crt, moduli, count, count % 2 ? LENGTH : SIZE_MAX));
    CHECK_OK(dioph_crt_run(ctx, &crt, &target, crt.weights.data, residues, SPACING));
    CHECK(!oversized && dioph_store_equal(&found, &values));
    target.bits--;
    CHECK_OK(dioph_crt_run(ctx, &crt, &target, crt.weights.data, residues, SPACING));
    CHECK(oversized);
    CHECK(count > 0);
    /* Residues of no short integer still give a congruent one. */
    for (size_t k = 0; k < count * SPACING; k++)
        residues[k] = (float)random_between(&state, -EDGE, EDGE);
    target.bits = count * DIOPH_DIGIT_BITS;
    CHECK_OK(dioph_store_reset(&found, 1, LENGTH, DIOPH_WIDTH_GMP));
    CHECK_OK(dioph_crt_run(ctx, &crt, &target, crt.weights.data, residues, SPACING));
    for (size_t j = 0; j < LENGTH; j++) {
        const size_t i = j % count;
        const double residue = dioph_residue_of(dioph_store_mpz(&found, 0) + j, moduli[i]);
        CHECK(dioph_residue_reduce(residue - residues[i * SPACING + j], moduli[i]) == 0);
    }
    dioph_crt_free(&crt);
    dioph_store_free(&values);
    dioph_store_free(&found);
    dioph_free(moduli);
    dioph_free(residues);
}

void test_kernels(void)
{
    static const size_t counts[] = {1, 2, 3, 5, 6, 8, 16, 127, 128, 129, 130, 401, 514};
    const contexts all = contexts_new(0);
    test_primes();
    for (size_t k = 0; k + 2 < all.count; k++) {
        for (uint64_t seed = 0; seed < scaled(36); seed++)
            test_product(all.list[k], seed);
        for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
            test_remainders(all.list[k], counts[i]);
    }
    contexts_free(&all);
}
