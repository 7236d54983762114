#include "solver/modular/digits.h"

#include <string.h>

enum { BASE = 1 << DIOPH_DIGIT_BITS };

void dioph_digits_free(dioph_digits *digits)
{
    dioph_buffer_free(&digits->starts);
    dioph_buffer_free(&digits->planes);
}

/* The digit whose bits are at the top of the word. As a signed number it is short by 2^24 if its
 * top bit is set, which the next digit makes up for: so each adds the bit below it. */
DIOPH_INLINE float top_digit(dioph_u64 word, float sign)
{
    return sign * (float)((((dioph_i64)word >> (63 - DIOPH_DIGIT_BITS)) + 1) >> 1);
}

/* Three limbs make eight digits. `below` is the limb before them. */
DIOPH_INLINE void cut_limbs(float *out, size_t stride, size_t count, const dioph_u64 limbs[3],
                            dioph_u64 below, float sign)
{
    const dioph_u64 words[] = {limbs[0] << 40 | below >> 24,
                               limbs[0] << 16,
                               limbs[1] << 56 | limbs[0] >> 8,
                               limbs[1] << 32,
                               limbs[1] << 8,
                               limbs[2] << 48 | limbs[1] >> 16,
                               limbs[2] << 24,
                               limbs[2]};
    _Pragma("GCC unroll 8") for (size_t l = 0; l < 8; l++) if (l < count) out[l * stride] =
        top_digit(words[l], sign);
}

void dioph_digits_of(float *out, size_t stride, size_t count, mpz_srcptr x)
{
    const float sign = (float)mpz_sgn(x);
    dioph_u64 limbs[3] = {0};
    for (size_t l = 0; l < count; l += 8) {
        const dioph_u64 below = limbs[2];
        for (size_t k = 0; k < 3; k++)
            limbs[k] = mpz_getlimbn(x, (mp_size_t)(l / 8 * 3 + k));
        cut_limbs(out + l * stride, stride, count - l, limbs, below, sign);
    }
}

/* The same in two's complement. The depth is at most 3, and leaves room for the sign. */
static void cut_words(float *out, size_t stride, size_t depth, const dioph_i64 *row,
                      const size_t *cols, size_t width)
{
    for (size_t l = 0; l < depth; l++, out += stride) {
        const size_t shift = l * DIOPH_DIGIT_BITS;
        for (size_t j = 0; j < width; j++) {
            const dioph_i64 x = row[cols ? cols[j] : j];
            const int32_t below = l > 0 ? (int32_t)(x >> (shift - 1) & 1) : 0;
            const int32_t digit = (int32_t)((uint32_t)(x >> shift) << 8) >> 8;
            out[j] = (float)(digit + below);
        }
    }
}

/* All of a matrix of single digits. Its padding is zero, as that of the planes is to be. */
static void copy_words(float *out, const dioph_i64 *words, size_t count)
{
    for (size_t k = 0; k < count; k++)
        out[k] = (float)(int32_t)words[k];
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

/* So that one long column does not cost as much as long rows. */
static void measure_strips(dioph_digits *digits, size_t height)
{
    digits->strips = (size_t *)digits->starts.data + height + 1;
    memset(digits->strips, 0, digits->stride / DIOPH_LANES * sizeof *digits->strips);
    for (size_t i = 0; i < height; i++)
        for (size_t j = 0; j < digits->width; j++) {
            const float *entry = dioph_digits_row(digits, i) + j;
            size_t *most = digits->strips + j / DIOPH_LANES;
            for (size_t l = dioph_digits_depth(digits, i); l > *most; l--)
                if (entry[(l - 1) * digits->stride] != 0)
                    *most = l;
        }
}

static dioph_status cut_rows(dioph_context *ctx, dioph_digits *digits, dioph_submatrix matrix,
                             bool alike)
{
    digits->width = matrix.width;
    digits->bits = matrix.bits;
    digits->stride = dioph_round_up(matrix.width, DIOPH_LANES);
    digits->depth = 1;
    digits->strips = NULL;
    if (matrix.width == 0)
        return DIOPH_OK;
    size_t *starts = dioph_buffer_reserve(
        &digits->starts, matrix.height + 1 + digits->stride / DIOPH_LANES, sizeof *starts);
    if (!starts)
        return DIOPH_ERR_MEMORY;
    starts[0] = 0;
    for (size_t i = 0; i < matrix.height; i++) {
        const size_t row = matrix.rows ? matrix.rows[i] : i;
        const size_t bits = alike ? matrix.bits : dioph_store_vector_bits(matrix.store, row);
        const size_t depth = bits / DIOPH_DIGIT_BITS + 1;
        starts[i + 1] = starts[i] + depth;
        digits->depth = dioph_max(digits->depth, depth);
    }
    DIOPH_TRY(dioph_reserve_matrix(ctx, &digits->planes, starts[matrix.height], digits->stride,
                                   sizeof(float)));
    const bool whole = !matrix.rows && !matrix.cols && matrix.width == matrix.store->length;
    if (whole && digits->depth == 1 && matrix.store->width == DIOPH_WIDTH_64)
        copy_words(digits->planes.data, matrix.store->words.data, matrix.height * digits->stride);
    else
        for (size_t i = 0; i < matrix.height; i++)
            cut_row(digits, matrix, i);
    if (!alike)
        measure_strips(digits, matrix.height);
    return DIOPH_OK;
}

dioph_status dioph_digits_cut(dioph_context *ctx, dioph_digits *digits, dioph_submatrix matrix)
{
    return cut_rows(ctx, digits, matrix, matrix.bits < 64);
}

dioph_status dioph_digits_cut_to(dioph_context *ctx, dioph_digits *digits, dioph_submatrix matrix)
{
    return cut_rows(ctx, digits, matrix, true);
}

/* out[l] = -2^(24 l) mod p. */
static void find_powers(double *out, size_t count, dioph_modulus p)
{
    enum { CHAINS = 4 }; /* independent, so that their latencies overlap */
    out[0] = -1;
    for (size_t l = 1; l < count; l++)
        out[l] = dioph_residue_reduce(
            l <= CHAINS ? out[l - 1] * BASE : out[l - CHAINS] * -out[CHAINS], p);
}

dioph_status dioph_digits_reduce(dioph_context *ctx, double *out, size_t stride,
                                 const dioph_digits *digits, size_t height, dioph_modulus p)
{
    dioph_residue_scratch *scratch = dioph_residue_scratch_of(ctx);
    double *powers =
        scratch ? dioph_buffer_reserve(&scratch->powers, digits->depth, sizeof *powers) : NULL;
    if (!powers)
        return DIOPH_ERR_MEMORY;
    find_powers(powers, digits->depth, p);
    const dioph_residue_kernels *kernels = dioph_residue_kernels_of(ctx);
    const bool reduced = digits->bits < dioph_bits_u64((dioph_u64)p.value / 4);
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
        if (reduced)
            kernels->unpack(product.c, product.b_floats, digits->stride);
        else
            kernels->submul(&product);
    }
    return DIOPH_OK;
}
