#include "solver/modular/tile.h"

/* Two digits may both reach 2^23, so a full DIOPH_RESIDUE_DEPTH of their products is too many. */
enum { DIGIT_DEPTH = DIOPH_RESIDUE_DEPTH - 1 };

dioph_status dioph_tile_start(dioph_context *ctx, dioph_tile *tile, size_t digits, size_t parts)
{
    dioph_residue_scratch *scratch = dioph_residue_scratch_of(ctx);
    const size_t rows = 2 * digits + parts * (dioph_limbs_for(digits) + 1);
    if (!scratch)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_reserve_matrix(ctx, &scratch->tile, rows, DIOPH_TILE, sizeof(double)));
    double *low = scratch->tile.data;
    *tile = (dioph_tile){.kernels = dioph_residue_kernels_of(ctx),
                         .low = low,
                         .high = low + digits * DIOPH_TILE,
                         .limbs = (dioph_u64 *)(low + 2 * digits * DIOPH_TILE)};
    return DIOPH_OK;
}

void dioph_tile_subtract(const dioph_tile *tile, size_t first, const dioph_product *product)
{
    dioph_product part = *product;
    part.c = tile->low + first * tile->columns;
    part.carry = tile->high + first * tile->columns;
    part.c_stride = part.end = tile->columns;
    for (size_t from = 0; from < product->depth; from += part.depth, part.fresh = false) {
        part.depth = dioph_min(product->depth - from, DIGIT_DEPTH);
        part.a = product->a + from;
        if (product->b_floats)
            part.b_floats = product->b_floats + from * product->b_stride;
        else
            part.b = product->b + from * product->b_stride;
        tile->kernels->submul(&part);
    }
}

void dioph_tile_multiply(const dioph_tile *tile, const dioph_product *product, size_t lag)
{
    dioph_product band = *product;
    band.fresh = true;
    for (size_t row = 0; row < product->rows; row += DIOPH_TILE_BAND) {
        const size_t from = dioph_min(row - dioph_min(row, lag), product->depth - 1);
        band.a = product->a + ((ptrdiff_t)row * product->a_stride + (ptrdiff_t)from);
        band.b = product->b + from * product->b_stride;
        band.rows = dioph_min(product->rows - row, DIOPH_TILE_BAND);
        band.depth = product->depth - from;
        dioph_tile_subtract(tile, row, &band);
    }
}
