/* One table of steering kernels. The includer picks the vector and defines TABLE. */
#include "kernels/steering/block_impl.h"
#include "kernels/steering/matrix_impl.h"

const dioph_steering_kernels TABLE = {
    .product = product,
    .squares = squares,
    .copy = copy,
    .transpose = transpose,
    .split = split,
    .load = load,
    .store = store,
    .wrapping_sum = wrapping_sum,
    .orthogonalise = orthogonalise,
    .substitute = substitute,
    .nearest = nearest,
    .reduce_tile = reduce_tile,
    .reduce_block = reduce_block,
};
