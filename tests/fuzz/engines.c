/* The bytes spell a small system. Every method, at any width and with any kernel set, must give the
 * canonical answer of MGRA on bignums, and that answer must solve the system. */
#include "tests/fuzz/fuzz.h"

#include <dioph/dioph_gmp.h>

enum { LARGEST = 7 };

/* Some of the papers' methods take exponential time; a run that hits its limit is not compared. */
static const double engine_seconds = 1, paper_seconds = 0.005;

typedef struct byte_stream {
    const uint8_t *at, *end;
} byte_stream;

static unsigned next_byte(byte_stream *bytes)
{
    return bytes->at < bytes->end ? *bytes->at++ : 0;
}

/* Mostly small; else near the edge of a width, a few random bytes, or a multiple of `above`. */
static void next_entry(mpz_ptr out, byte_stream *bytes, mpz_srcptr above)
{
    static const unsigned edges[] = {15, 26, 31, 32, 53, 62, 63, 64, 126, 127, 128, 200};
    unsigned tag = next_byte(bytes);
    mpz_set_ui(out, tag < 160 ? tag / 2 % 40 : 0);
    if (tag >= 224) {
        mpz_mul_ui(out, above, tag / 2 % 4);
    } else if (tag >= 200) {
        mpz_setbit(out, edges[(tag - 200) / 2]);
        mpz_add_ui(out, out, 1);
        mpz_sub_ui(out, out, next_byte(bytes));
    } else {
        for (unsigned k = 158; k < tag - tag % 2; k += 2) {
            mpz_mul_2exp(out, out, 8);
            mpz_add_ui(out, out, next_byte(bytes));
        }
    }
    if (tag % 2)
        mpz_neg(out, out);
}

static void fill(dioph_matrix *matrix, byte_stream *bytes)
{
    mpz_t entry, above;
    mpz_inits(entry, above, NULL);
    for (size_t i = 0; i < dioph_matrix_rows(matrix); i++) {
        for (size_t j = 0; j < dioph_matrix_cols(matrix); j++) {
            REQUIRE(i == 0 || dioph_matrix_get_mpz(above, matrix, i - 1, j) == DIOPH_OK);
            next_entry(entry, bytes, above);
            REQUIRE(dioph_matrix_set_mpz(matrix, i, j, entry) == DIOPH_OK);
        }
    }
    mpz_clears(entry, above, NULL);
}

/* Each row x of `rows` has A x = b, or A x = 0 without b. */
static void check_rows(const dioph_matrix *rows, const dioph_matrix *a, const dioph_matrix *b)
{
    mpz_t sum, left, right;
    mpz_inits(sum, left, right, NULL);
    for (size_t k = 0; k < dioph_matrix_rows(rows); k++) {
        for (size_t i = 0; i < dioph_matrix_rows(a); i++) {
            REQUIRE(!b || dioph_matrix_get_mpz(sum, b, i, 0) == DIOPH_OK);
            for (size_t j = 0; j < dioph_matrix_cols(a); j++) {
                REQUIRE(!dioph_matrix_get_mpz(left, a, i, j) &&
                        !dioph_matrix_get_mpz(right, rows, k, j));
                mpz_submul(sum, left, right);
            }
            REQUIRE(mpz_sgn(sum) == 0);
        }
    }
    mpz_clears(sum, left, right, NULL);
}

static bool solve(dioph_result *result, dioph_options options, const dioph_matrix *a,
                  const dioph_matrix *b)
{
    dioph_context *ctx = dioph_context_new();
    options.size = sizeof options;
    options.flags = DIOPH_CANONICAL;
    options.time_limit = options.method <= DIOPH_METHOD_MODULAR ? engine_seconds : paper_seconds;
    REQUIRE(dioph_context_set_options(ctx, &options) == DIOPH_OK);
    dioph_status status = dioph_solve(ctx, result, a, b);
    dioph_context_free(ctx);
    bool one_equation_only = options.method >= DIOPH_METHOD_SMARANDACHE_DIVISION;
    REQUIRE(status == DIOPH_OK || status == DIOPH_ERR_TIME_LIMIT ||
            (status == DIOPH_ERR_UNSUPPORTED && one_equation_only));
    return status == DIOPH_OK;
}

static bool same_answer(const dioph_result *a, const dioph_result *b)
{
    if (!dioph_result_solvable(a) || !dioph_result_solvable(b))
        return dioph_result_solvable(a) == dioph_result_solvable(b);
    for (dioph_part part = DIOPH_PART_PARTICULAR; part <= DIOPH_PART_KERNEL; part++)
        if (!dioph_matrix_equal(dioph_result_part(a, part), dioph_result_part(b, part)))
            return false;
    return dioph_result_rank(a) == dioph_result_rank(b);
}

static void compare_methods(const dioph_result *expected, unsigned settings, const dioph_matrix *a,
                            const dioph_matrix *b)
{
    dioph_result *result = dioph_result_new();
    dioph_options options = {.min_width = settings % 3, .isa = settings / 3 % 4};
    if (!dioph_isa_supported(options.isa))
        options.isa = DIOPH_ISA_AUTO;
    for (; dioph_method_name(options.method); options.method++) {
        if (solve(result, options, a, b) && !same_answer(result, expected)) {
            fprintf(stderr, "method %s disagrees\n", dioph_method_name(options.method));
            abort();
        }
    }
    dioph_result_free(result);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    byte_stream bytes = {data, data + size};
    unsigned shape = next_byte(&bytes), settings = next_byte(&bytes);
    size_t m = shape % LARGEST, n = shape / LARGEST % (LARGEST + 2);
    dioph_matrix *a = dioph_matrix_new(m, n), *b = dioph_matrix_new(m, 1);
    dioph_result *expected = dioph_result_new();
    fill(a, &bytes);
    fill(b, &bytes);
    if (solve(expected, (dioph_options){.method = DIOPH_METHOD_MGRA, .min_width = DIOPH_WIDTH_GMP},
              a, b)) {
        if (dioph_result_solvable(expected)) {
            check_rows(dioph_result_part(expected, DIOPH_PART_PARTICULAR), a, b);
            check_rows(dioph_result_part(expected, DIOPH_PART_KERNEL), a, NULL);
        }
        compare_methods(expected, settings, a, b);
    }
    dioph_result_free(expected);
    dioph_matrix_free(a);
    dioph_matrix_free(b);
    return 0;
}
