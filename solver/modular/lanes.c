#include "solver/modular/lanes.h"

dioph_status dioph_lanes_start(dioph_context *ctx, dioph_lane_group *group,
                               const dioph_images *images, size_t first, size_t rows, size_t cols,
                               size_t depth)
{
    const dioph_residue_kernels *kernels = dioph_residue_kernels_of(ctx);
    const size_t entry = kernels->lanes * sizeof(double), stride = cols | 1;
    dioph_residue_scratch *scratch = dioph_residue_scratch_of(ctx);
    double *powers = scratch ? dioph_buffer_reserve(&scratch->powers, depth, entry) : NULL;
    if (!powers)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_reserve_matrix(ctx, &scratch->matrix, rows, stride, entry));
    *group = (dioph_lane_group){
        .matrix = {.entries = scratch->matrix.data, .rows = rows, .cols = cols, .stride = stride},
        .kernels = kernels,
        .first = first,
        .count = dioph_min(kernels->lanes, images->count - first),
        .powers = powers};
    for (size_t lane = 0; lane < kernels->lanes; lane++) {
        const dioph_modulus p =
            dioph_image_modulus(images, first + dioph_min(lane, group->count - 1));
        group->matrix.primes[lane] = p.value;
        group->matrix.reciprocals[lane] = p.reciprocal;
    }
    kernels->lanes_powers(powers, depth, &group->matrix);
    return DIOPH_OK;
}

void dioph_lanes_load(const dioph_lane_group *group, size_t col, size_t width,
                      const dioph_digits *digits)
{
    for (size_t i = 0; i < group->matrix.rows && width > 0; i++)
        group->kernels->lanes_load(&group->matrix, i, col, width, dioph_digits_row(digits, i),
                                   dioph_digits_depth(digits, i), digits->strips, group->powers);
}
