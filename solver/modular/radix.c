#include "solver/modular/radix.h"

#include "solver/modular/tile.h"

#include <math.h>
#include <string.h>

/* Entry k of `squares` is the base to the power LEAF 2^k. Tables for the larger leaf take
 * milliseconds to fill, so they wait until that many long integers have shown a use for them. */
enum { LEAF = 128, LARGE_LEAF = 512, MANY_INTEGERS = 400 };

static bool is_leaf(const dioph_radix *radix, size_t count)
{
    return count <= (radix->halved < MANY_INTEGERS ? LEAF : LARGE_LEAF);
}

void dioph_radix_free(dioph_radix *radix)
{
    dioph_buffer_free(&radix->to_binary.entries);
    dioph_buffer_free(&radix->from_binary.entries);
    dioph_store_free(&radix->squares);
    dioph_store_free(&radix->parts);
    dioph_digits_free(&radix->binary);
    dioph_buffer_free(&radix->doubles);
}

void dioph_radix_set_base(dioph_radix *radix, uint32_t base)
{
    if (radix->base.value == base)
        return;
    radix->base = dioph_modulus_of(base);
    radix->digit_bits = log2(base) - 0x1p-20;
    radix->to_binary.size = radix->from_binary.size = radix->squares.count = 0;
}

/* Two rounds of carries leave digits of at most half the base plus 1. That is within the bounds of
 * a tile's product, since a table meets only residues if its base is 2^24. */
static void multiply_digits(double *digits, double *carries, size_t count, double factor,
                            dioph_modulus base)
{
    for (size_t round = 0; round < 2; round++, factor = 1) {
        for (size_t l = 0; l < count; l++) {
            carries[l] = dioph_residue_quotient(digits[l] * factor, base);
            digits[l] = digits[l] * factor - carries[l] * base.value;
        }
        for (size_t l = 1; l < count; l++)
            digits[l] += carries[l - 1];
    }
}

/* At least `size` powers of `factor`, each cut off after as many digits. */
static dioph_status find_powers(dioph_powers *powers, size_t size, double factor,
                                dioph_modulus base)
{
    if (size <= powers->size)
        return DIOPH_OK;
    size = dioph_residue_stride(size + size / 16);
    double *table = dioph_buffer_reserve(&powers->entries, (size + 2) * size, sizeof *table);
    if (!table)
        return DIOPH_ERR_MEMORY;
    powers->size = size;
    memset(table, 0, (size + 1) * size * sizeof *table);
    double *digits = table + size * size;
    digits[0] = -1;
    for (size_t s = 0, count = 1; s < size; s++) {
        for (size_t l = 0; l < count; l++)
            table[l * size + s] = digits[l];
        count = dioph_min(count + 2, size);
        multiply_digits(digits, digits + size, count, factor, base);
        while (count > 1 && digits[count - 1] == 0)
            count--;
    }
    return DIOPH_OK;
}

/* The level that cuts more than LEAF digits into a low part and a high part that is no longer. */
static size_t level_for(size_t count)
{
    return dioph_bits_u64((count - 1) / LEAF / 2);
}

/* The squares that halve `count` digits, and a vector of parts for each, with one to spare. */
static dioph_status prepare_halving(dioph_radix *radix, size_t count, size_t length)
{
    const size_t levels = level_for(count) + 1;
    dioph_store *squares = &radix->squares;
    radix->halved += length;
    for (size_t k = squares->count; k < levels; k++) {
        DIOPH_TRY(dioph_store_shape(squares, k + 1, 1, DIOPH_WIDTH_GMP));
        mpz_ptr square = dioph_store_mpz(squares, k);
        if (k == 0)
            mpz_ui_pow_ui(square, (unsigned long)radix->base.value, LEAF);
        else
            mpz_mul(square, square - 1, square - 1);
    }
    return dioph_store_shape(&radix->parts, levels + 1, length, DIOPH_WIDTH_GMP);
}

static dioph_radix_rows rows_from(dioph_radix_rows rows, size_t first)
{
    return (dioph_radix_rows){rows.digits + first * rows.stride, rows.stride, rows.count - first};
}

/* Adds the first `count` rows of the tile to the rows that there are, from column `at`. */
static void add_tile(dioph_radix_rows rows, size_t at, const dioph_tile *tile, size_t count)
{
    for (size_t l = 0; l < dioph_min(count + 1, rows.count); l++) {
        double *row = rows.digits + l * rows.stride + at;
        for (size_t j = 0; j < tile->columns && l < count; j++)
            row[j] += tile->low[l * tile->columns + j];
        for (size_t j = 0; j < tile->columns && l > 0; j++)
            row[j] += tile->high[(l - 1) * tile->columns + j];
    }
}

/* Adds digits of x to the rows, without carrying. */
static dioph_status split_leaf(dioph_context *ctx, dioph_radix *radix, dioph_radix_rows rows,
                               dioph_submatrix x)
{
    const dioph_digits *binary = &radix->binary;
    DIOPH_TRY(dioph_digits_cut(ctx, &radix->binary, x));
    const size_t depth = binary->depth, entries = depth * binary->stride;
    const size_t count = dioph_radix_digits(radix, (depth - 1) * DIOPH_DIGIT_BITS);
    dioph_tile tile;
    DIOPH_TRY(dioph_tile_start(ctx, &tile, count, 0));
    DIOPH_TRY(find_powers(&radix->from_binary, count, 1 << DIOPH_DIGIT_BITS, radix->base));
    double *digits = dioph_buffer_reserve(&radix->doubles, entries, sizeof *digits);
    if (!digits)
        return DIOPH_ERR_MEMORY;
    tile.kernels->unpack(digits, dioph_digits_row(binary, 0), entries);
    dioph_product product = {.a = radix->from_binary.entries.data,
                             .a_stride = (ptrdiff_t)radix->from_binary.size,
                             .b_stride = binary->stride,
                             .rows = count,
                             .depth = depth,
                             .modulus = radix->base};
    for (size_t at = 0; at < x.width; at += DIOPH_TILE) {
        dioph_tile_take(&tile, x.width - at);
        product.b = digits + at;
        dioph_tile_multiply(&tile, &product, count - depth);
        add_tile(rows, at, &tile, count);
    }
    return dioph_poll(ctx);
}

/* The same for a vector of the parts, which is below the base to the power `count`. */
static dioph_status split_part(dioph_context *ctx, dioph_radix *radix, dioph_radix_rows rows,
                               size_t count, size_t part)
{
    const size_t width = radix->parts.length;
    if (is_leaf(radix, count))
        return split_leaf(ctx, radix, rows,
                          (dioph_submatrix){&radix->parts, &part, NULL, 1, width, SIZE_MAX});
    const size_t level = level_for(count), low = (size_t)LEAF << level;
    mpz_ptr x = dioph_store_mpz(&radix->parts, part), rest = dioph_store_mpz(&radix->parts, level);
    for (size_t j = 0; j < width; j++) {
        mpz_tdiv_qr(x + j, rest + j, x + j, dioph_store_mpz(&radix->squares, level));
        DIOPH_TRY(dioph_poll(ctx));
    }
    DIOPH_TRY(split_part(ctx, radix, rows, low, level));
    return split_part(ctx, radix, rows_from(rows, low), count - low, part);
}

static dioph_status split_by_halves(dioph_context *ctx, dioph_radix *radix, dioph_radix_rows rows,
                                    dioph_submatrix x)
{
    DIOPH_TRY(prepare_halving(radix, rows.count, x.width));
    const size_t part = radix->parts.count - 1;
    for (size_t j = 0; j < x.width; j++)
        dioph_store_get(dioph_store_mpz(&radix->parts, part) + j, x.store, x.rows ? x.rows[0] : 0,
                        x.cols ? x.cols[j] : j);
    return split_part(ctx, radix, rows, rows.count, part);
}

static void clear_rows(dioph_radix_rows rows, size_t length)
{
    for (size_t l = 0; l < rows.count; l++)
        memset(rows.digits + l * rows.stride, 0,
               dioph_round_up(length, DIOPH_LANES) * sizeof *rows.digits);
}

/* Drops what the last row would carry. */
static void carry_rows(const dioph_context *ctx, const dioph_radix *radix, dioph_radix_rows rows,
                       size_t length)
{
    for (size_t l = 0; l < rows.count; l++) {
        double *row = rows.digits + l * rows.stride;
        dioph_residue_kernels_of(ctx)->spill(row, l + 1 < rows.count ? row + rows.stride : NULL,
                                             dioph_round_up(length, DIOPH_LANES), radix->base);
    }
}

dioph_status dioph_radix_split(dioph_context *ctx, dioph_radix *radix, dioph_radix_rows rows,
                               dioph_submatrix x)
{
    clear_rows(rows, x.width);
    DIOPH_TRY(is_leaf(radix, rows.count) ? split_leaf(ctx, radix, rows, x)
                                         : split_by_halves(ctx, radix, rows, x));
    carry_rows(ctx, radix, rows, x.width);
    return DIOPH_OK;
}

/* Minus the factor's digits from the highest, and then zeros. Borrows `rows`. */
static dioph_status reverse_factor(dioph_context *ctx, dioph_radix *radix, dioph_radix_rows rows,
                                   const dioph_store *factor)
{
    DIOPH_TRY(dioph_radix_split(
        ctx, radix, rows, (dioph_submatrix){factor, NULL, NULL, 1, 1, dioph_store_bits(factor)}));
    double *digits =
        dioph_buffer_reserve(&radix->doubles, rows.count + DIOPH_TILE_BAND, sizeof *digits);
    if (!digits)
        return DIOPH_ERR_MEMORY;
    for (size_t l = 0; l < rows.count; l++)
        digits[rows.count - 1 - l] = -rows.digits[l * rows.stride];
    memset(digits + rows.count, 0, DIOPH_TILE_BAND * sizeof *digits);
    return DIOPH_OK;
}

dioph_status dioph_radix_scale(dioph_context *ctx, dioph_radix *radix, dioph_radix_rows out,
                               dioph_radix_rows x, size_t length, const dioph_store *factor)
{
    dioph_tile tile;
    DIOPH_TRY(reverse_factor(ctx, radix, out, factor));
    DIOPH_TRY(dioph_tile_start(ctx, &tile, out.count, 0));
    clear_rows(out, length);
    dioph_product band = {
        .a_stride = -1, .b_stride = x.stride, .fresh = true, .modulus = radix->base};
    for (size_t at = 0; at < length; at += DIOPH_TILE) {
        dioph_tile_take(&tile, length - at);
        band.b = x.digits + at;
        for (size_t row = 0; row < out.count; row += band.rows) {
            band.a = (const double *)radix->doubles.data + (out.count - 1 - row);
            band.rows = dioph_min(out.count - row, DIOPH_TILE_BAND);
            band.depth = row + band.rows;
            dioph_tile_subtract(&tile, row, &band);
            DIOPH_TRY(dioph_poll(ctx));
        }
        add_tile(out, at, &tile, out.count);
    }
    carry_rows(ctx, radix, out, length);
    return DIOPH_OK;
}

/* With digits of at most 2^23 - 4, as many binary ones hold the integer and its sign. */
static dioph_status join_leaf(dioph_context *ctx, dioph_radix *radix, mpz_ptr out, size_t length,
                              dioph_radix_rows rows)
{
    dioph_tile tile;
    DIOPH_TRY(dioph_tile_start(ctx, &tile, rows.count, 1));
    DIOPH_TRY(find_powers(&radix->to_binary, rows.count, radix->base.value, dioph_binary_base()));
    dioph_product product = {.a = radix->to_binary.entries.data,
                             .a_stride = (ptrdiff_t)radix->to_binary.size,
                             .b_stride = rows.stride,
                             .rows = rows.count,
                             .depth = rows.count,
                             .modulus = dioph_binary_base()};
    for (size_t at = 0; at < length; at += DIOPH_TILE) {
        const size_t count = dioph_tile_take(&tile, length - at);
        product.b = rows.digits + at;
        dioph_tile_multiply(&tile, &product, 0);
        dioph_tile_carry(&tile, 0, rows.count);
        for (size_t j = 0; j < count; j++)
            dioph_tile_read(out + at + j, &tile, j, dioph_limbs_for(rows.count));
        DIOPH_TRY(dioph_poll(ctx));
    }
    return DIOPH_OK;
}

static dioph_status join_part(dioph_context *ctx, dioph_radix *radix, mpz_ptr out, size_t length,
                              dioph_radix_rows rows)
{
    if (is_leaf(radix, rows.count))
        return join_leaf(ctx, radix, out, length, rows);
    const size_t level = level_for(rows.count), low = (size_t)LEAF << level;
    mpz_ptr high = dioph_store_mpz(&radix->parts, level);
    DIOPH_TRY(join_part(ctx, radix, high, length, rows_from(rows, low)));
    rows.count = low;
    DIOPH_TRY(join_part(ctx, radix, out, length, rows));
    for (size_t j = 0; j < length; j++) {
        mpz_addmul(out + j, high + j, dioph_store_mpz(&radix->squares, level));
        DIOPH_TRY(dioph_poll(ctx));
    }
    return DIOPH_OK;
}

dioph_status dioph_radix_join(dioph_context *ctx, dioph_radix *radix, mpz_ptr out, size_t length,
                              dioph_radix_rows rows)
{
    if (!is_leaf(radix, rows.count))
        DIOPH_TRY(prepare_halving(radix, rows.count, length));
    return join_part(ctx, radix, out, length, rows);
}
