/* Integers to and from digits and fractions, at the edges of their ranges. */
#include "solver/modular/fractions.h"
#include "solver/modular/radix.h"
#include "tests/modular/suite.h"

#include <math.h>

enum { LENGTH = 53, STRIDE = 56 };

/* Every digit is half the base, or one off; then zero, and random integers. */
static void draw_integer(mpz_ptr x, uint64_t *state, size_t j, unsigned long base, size_t bits)
{
    mpz_set_ui(x, 0);
    while (j < 6 && dioph_mpz_bits(x) + DIOPH_DIGIT_BITS <= bits) {
        mpz_mul_ui(x, x, base);
        mpz_add_ui(x, x, base / 2 - 1 + j / 2);
    }
    if (j > 6)
        random_mpz(x, state, j < 20 ? bits : (size_t)random_between(state, 1, (int64_t)bits));
    if (j % 2)
        mpz_neg(x, x);
}

static void test_binary_digits(size_t count)
{
    describe("%zu binary digits", count);
    uint64_t state = count;
    float *digits = dioph_alloc(count, sizeof *digits);
    mpz_t x, sum;
    mpz_inits(x, sum, NULL);
    for (size_t j = 0; j < LENGTH; j++) {
        draw_integer(x, &state, j, 1 << DIOPH_DIGIT_BITS, count * DIOPH_DIGIT_BITS - 1);
        dioph_digits_of(digits, 1, count, x);
        mpz_set_ui(sum, 0);
        for (size_t l = count; l-- > 0;) {
            dioph_view view;
            CHECK(fabsf(digits[l]) <= 0x1p23F);
            mpz_mul_2exp(sum, sum, DIOPH_DIGIT_BITS);
            mpz_add(sum, sum, dioph_view_i128(&view, (dioph_i64)digits[l]));
        }
        CHECK(mpz_cmp(sum, x) == 0);
    }
    mpz_clears(x, sum, NULL);
    dioph_free(digits);
}

static void test_radix(dioph_context *ctx, dioph_radix *radix, size_t bits)
{
    describe("radix %.0f, %zu bits, %s", radix->base.value, bits,
             dioph_isa_name(dioph_context_isa(ctx)));
    uint64_t state = bits;
    const unsigned long base = (unsigned long)radix->base.value;
    dioph_radix_rows rows = {.stride = STRIDE, .count = dioph_radix_digits(radix, bits)};
    rows.digits = dioph_alloc(rows.count * STRIDE, sizeof *rows.digits);
    dioph_store x = {0}, joined = {0};
    CHECK_OK(dioph_store_reset(&x, 1, LENGTH, DIOPH_WIDTH_GMP));
    CHECK_OK(dioph_store_reset(&joined, 1, LENGTH, DIOPH_WIDTH_GMP));
    for (size_t j = 0; j < LENGTH; j++)
        draw_integer(dioph_store_mpz(&x, 0) + j, &state, j, base, bits);
    CHECK_OK(
        dioph_radix_split(ctx, radix, rows, (dioph_submatrix){&x, NULL, NULL, 1, LENGTH, bits}));
    for (size_t k = 0; k < rows.count * STRIDE; k++)
        CHECK(2 * fabs(rows.digits[k]) < radix->base.value);
    for (size_t j = 0; j < LENGTH; j++)
        CHECK(mpz_fdiv_ui(dioph_store_mpz(&x, 0) + j, base) ==
              (unsigned long)(rows.digits[j] + radix->base.value) % base);
    CHECK_OK(dioph_radix_join(ctx, radix, dioph_store_mpz(&joined, 0), LENGTH, rows));
    CHECK(dioph_store_equal(&x, &joined));
    dioph_store_free(&x);
    dioph_store_free(&joined);
    dioph_free(rows.digits);
}

/* The modulus is as small as uniqueness allows, so a leap that went a step too far would show. */
static void test_denominator(const dioph_context *ctx, dioph_fractions *work, uint64_t seed)
{
    describe("denominator, seed %lu", seed);
    uint64_t state = seed;
    const size_t above = random_between(&state, 1, 400), below = random_between(&state, 1, 400);
    mpz_t residue;
    mpq_t fraction;
    mpz_init(residue);
    mpq_init(fraction);
    random_mpz(mpq_numref(fraction), &state, above);
    random_mpz(mpq_denref(fraction), &state, below);
    mpz_setbit(mpq_denref(fraction), 0);
    mpq_canonicalize(fraction);
    mpz_set_ui(work->modulus, 0);
    mpz_setbit(work->modulus, above + below + 1);
    CHECK(mpz_invert(residue, mpq_denref(fraction), work->modulus));
    mpz_mul(residue, residue, mpq_numref(fraction));
    CHECK_OK(dioph_fractions_denominator(ctx, work, residue, above));
    CHECK(mpz_cmp(work->denominator, mpq_denref(fraction)) == 0);
    mpz_clear(residue);
    mpq_clear(fraction);
}

void test_digits(void)
{
    /* Around each leaf, both before and after the larger tables come into use. */
    static const size_t sizes[] = {1,    23,   24,   63,   3070, 3072,  12290, 7000,
                                   3100, 6200, 4000, 5000, 3090, 12286, 12290, 30000};
    const contexts all = contexts_new(0);
    dioph_radix radix = {0};
    dioph_fractions work;
    for (size_t count = 1; count < 20; count++)
        test_binary_digits(count);
    dioph_radix_set_base(&radix, dioph_prime_below(9000000));
    test_radix(all.list[0], &radix, 5000);
    dioph_radix_set_base(&radix, FIRST_PRIME);
    for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++)
        test_radix(all.list[k % (all.count - 2)], &radix, sizes[k]);
    dioph_fractions_init(&work);
    for (uint64_t seed = 0; seed < scaled(1000); seed++)
        test_denominator(all.list[0], &work, seed);
    dioph_fractions_clear(&work);
    dioph_radix_free(&radix);
    contexts_free(&all);
}
