#include "solver/modular/long_row.h"

#include "solver/modular/tile.h"

#include <string.h>

/* Minus the digits of u, as rows with an entry for each row of the matrix. */
static dioph_status spread_digits(dioph_context *ctx, dioph_system *system,
                                  const dioph_long_row *request)
{
    const dioph_digits *digits = &system->right;
    const size_t height = request->height;
    DIOPH_TRY(dioph_digits_cut_to(ctx, &system->right, request->u));
    DIOPH_TRY(dioph_reserve_matrix(ctx, &system->steps, digits->depth, height, sizeof(double)));
    double *row = system->steps.data;
    const float *plane = dioph_digits_row(digits, 0);
    if (digits->width < height)
        memset(row, 0, digits->depth * height * sizeof *row);
    for (size_t l = 0; l < digits->depth; l++, row += height, plane += digits->stride)
        for (size_t k = 0; k < digits->width; k++)
            row[request->rows ? request->rows[k] : k] = -plane[k];
    return DIOPH_OK;
}

/* The tile becomes the product with the columns from `first`, one plane of them at a time. */
static dioph_status multiply_columns(const dioph_context *ctx, const dioph_tile *tile,
                                     const dioph_system *system, size_t height, size_t first,
                                     size_t digits)
{
    const dioph_digits *matrix = &system->left;
    const size_t rows = system->right.depth, above = (digits - rows) * tile->columns;
    memset(tile->low + rows * tile->columns, 0, above * sizeof *tile->low);
    memset(tile->high + rows * tile->columns, 0, above * sizeof *tile->high);
    dioph_product product = {.a = system->steps.data,
                             .a_stride = (ptrdiff_t)height,
                             .b_stride = matrix->depth * matrix->stride,
                             .rows = rows,
                             .depth = height,
                             .modulus = dioph_binary_base()};
    for (size_t l = 0; l < matrix->depth; l++) {
        product.b_floats = dioph_digits_row(matrix, 0) + l * matrix->stride + first;
        product.fresh = l == 0;
        dioph_tile_subtract(tile, l, &product);
        DIOPH_TRY(dioph_poll(ctx));
    }
    dioph_tile_carry(tile, 0, digits);
    return DIOPH_OK;
}

static size_t column_of(const dioph_long_row *request, size_t j)
{
    return request->cols ? request->cols[j] : j;
}

dioph_status dioph_multiply_long_row(dioph_context *ctx, mpz_ptr out, dioph_system *system,
                                     const dioph_long_row *request)
{
    DIOPH_TRY(spread_digits(ctx, system, request));
    const size_t digits = system->right.depth + system->left.depth +
                          dioph_bits_u64(request->height) / DIOPH_DIGIT_BITS + 1;
    dioph_tile tile;
    DIOPH_TRY(dioph_tile_start(ctx, &tile, digits, 1));
    for (size_t j = 0; j < request->count;) {
        const size_t first = column_of(request, j) / DIOPH_LANES * DIOPH_LANES;
        const size_t end = first + dioph_tile_take(&tile, system->left.width - first);
        DIOPH_TRY(multiply_columns(ctx, &tile, system, request->height, first, digits));
        for (; j < request->count && column_of(request, j) < end; j++)
            dioph_tile_read(out + j, &tile, column_of(request, j) - first, dioph_limbs_for(digits));
    }
    return DIOPH_OK;
}
