#include "solver/lattice/product.h"

/* Shallow products gain nothing. Rows are taken in bands, each of which reads `b` once. */
enum { LEAST_DEPTH = 64, BAND = 32 };

void dioph_product_skipping(const dioph_steering_kernels *kernels, dioph_grid c, dioph_grid a,
                            dioph_grid b, size_t rows, size_t depth, size_t cols,
                            dioph_product_mode mode)
{
    if (depth <= LEAST_DEPTH) {
        kernels->product(c, a, b, rows, depth, cols, mode);
        return;
    }
    for (size_t i = 0; i < rows; i += BAND) {
        const size_t band = dioph_min(rows - i, BAND);
        dioph_product_mode next = mode;
        /* The first run may be empty, so that it sets `c` in any case. */
        for (size_t first = 0, end; first < depth; first = end + DIOPH_LANES) {
            end = first;
            while (end < depth &&
                   kernels->squares(dioph_grid_from(a, i, end), band, DIOPH_LANES) != 0)
                end += DIOPH_LANES;
            if (end > first || next == DIOPH_PRODUCT_SET)
                kernels->product(dioph_grid_from(c, i, 0), dioph_grid_from(a, i, first),
                                 dioph_grid_from(b, first, 0), band, dioph_min(end, depth) - first,
                                 cols, next);
            next = mode == DIOPH_PRODUCT_SET ? DIOPH_PRODUCT_ADD : mode;
        }
    }
}
