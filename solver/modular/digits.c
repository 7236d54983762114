#include "solver/modular/digits.h"

#include <string.h>

enum { BASE = 1 << DIOPH_DIGIT_BITS };

void dioph_digits_free(dioph_digits *digits)
{
    dioph_buffer_free(&digits->starts);
    dioph_buffer_free(&digits->planes);
}

void dioph_digits_of(float *out, size_t stride, size_t count, mpz_srcptr x)
{
    const int32_t sign = mpz_sgn(x);
    int32_t carry = 0;
    mp_size_t next = 0;
    dioph_u64 window = 0; /* the `held` bits that are read and not yet cut */
    for (unsigned held = 0; count > 0; count--, out += stride) {
        dioph_u64 low = window;
        if (held < DIOPH_DIGIT_BITS) {
            const dioph_u64 limb = mpz_getlimbn(x, next++);
            low |= limb << held;
            window = limb >> (DIOPH_DIGIT_BITS - held);
            held += 64;
        } else {
            window >>= DIOPH_DIGIT_BITS;
        }
        held -= DIOPH_DIGIT_BITS;
        const int32_t digit = (int32_t)(low & (BASE - 1)) + carry;
        carry = (digit + BASE / 2 - 1) >> DIOPH_DIGIT_BITS;
        *out = (float)(sign * (digit - carry * BASE));
    }
}

/* The top digit takes what is left, which is at most 2^23 in magnitude. */
static void cut_words(float *out, size_t stride, size_t depth, const dioph_i64 *row,
                      const size_t *cols, size_t width)
{
    if (depth == 1 && !cols) {
        for (size_t j = 0; j < width; j++)
            out[j] = (float)(int32_t)row[j];
        return;
    }
    for (size_t j = 0; j < width; j++) {
        dioph_i64 x = row[cols ? cols[j] : j];
        for (size_t l = 0; l + 1 < depth; l++) {
            const dioph_i64 low = x & (BASE - 1), carry = low >= BASE / 2;
            out[l * stride + j] = (float)(low - carry * BASE);
            x = (x >> DIOPH_DIGIT_BITS) + carry;
        }
        out[(depth - 1) * stride + j] = (float)x;
    }
}

static void cut_row(const dioph_digits *digits, dioph_submatrix matrix, size_t i)
{
    const size_t row = matrix.rows ? matrix.rows[i] : i, depth = dioph_digits_depth(digits, i);
    float *out = dioph_digits_row(digits, i);
    for (size_t l = 1; l <= depth; l++)
        memset(out + l * digits->stride - DIOPH_LANES, 0, DIOPH_LANES * sizeof *out);
    if (matrix.store->width == DIOPH_WIDTH_64) {
        cut_words(out, digits->stride, depth, dioph_store_i64(matrix.store, row), matrix.cols,
                  matrix.width);
        return;
    }
    for (size_t j = 0; j < matrix.width; j++) {
        dioph_view view;
        dioph_digits_of(
            out + j, digits->stride, depth,
            dioph_store_view(&view, matrix.store, row, matrix.cols ? matrix.cols[j] : j));
    }
}

dioph_status dioph_digits_cut(dioph_context *ctx, dioph_digits *digits, dioph_submatrix matrix)
{
    digits->width = matrix.width;
    digits->stride = dioph_round_up(matrix.width, DIOPH_LANES);
    digits->depth = 1;
    if (matrix.width == 0)
        return DIOPH_OK;
    size_t *starts = dioph_buffer_reserve(&digits->starts, matrix.height + 1, sizeof *starts);
    if (!starts)
        return DIOPH_ERR_MEMORY;
    starts[0] = 0;
    for (size_t i = 0; i < matrix.height; i++) {
        const size_t row = matrix.rows ? matrix.rows[i] : i;
        const size_t bits = matrix.bits < 2 * DIOPH_DIGIT_BITS
                                ? matrix.bits
                                : dioph_store_vector_bits(matrix.store, row);
        const size_t depth = bits / DIOPH_DIGIT_BITS + 1;
        starts[i + 1] = starts[i] + depth;
        digits->depth = dioph_max(digits->depth, depth);
    }
    DIOPH_TRY(dioph_reserve_matrix(ctx, &digits->planes, starts[matrix.height], digits->stride,
                                   sizeof(float)));
    for (size_t i = 0; i < matrix.height; i++)
        cut_row(digits, matrix, i);
    return DIOPH_OK;
}

void dioph_digit_powers(double *out, size_t stride, size_t count, double first, dioph_modulus p)
{
    enum { CHAINS = 4 }; /* independent, so that their latencies overlap */
    out[0] = first;
    for (size_t l = 1; l < dioph_min(count, CHAINS); l++)
        out[l * stride] = dioph_residue_reduce(out[(l - 1) * stride] * BASE, p);
    const double square = dioph_residue_reduce((double)BASE * BASE, p);
    const double step = dioph_residue_reduce(square * square, p);
    for (size_t l = CHAINS; l < count; l++)
        out[l * stride] = dioph_residue_reduce(out[(l - CHAINS) * stride] * step, p);
}

void dioph_digits_reduce(const dioph_residue_kernels *kernels, double *out, size_t stride,
                         const dioph_digits *digits, size_t height, const double *powers,
                         dioph_modulus p)
{
    dioph_product product = {.a = powers,
                             .b_stride = digits->stride,
                             .rows = 1,
                             .end = digits->stride,
                             .fresh = true,
                             .modulus = p};
    for (size_t i = 0; i < height && digits->width > 0; i++) {
        product.c = out + i * stride;
        product.b_floats = dioph_digits_row(digits, i);
        product.depth = dioph_digits_depth(digits, i);
        kernels->submul(&product);
    }
}
