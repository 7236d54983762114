/* One table of steering kernels. The includer picks the vector and defines TABLE. */
#include "kernels/steering/block_impl.h"
#include "kernels/steering/digit_impl.h"
#include "kernels/steering/matrix_impl.h"

const dioph_steering_kernels TABLE = {
    .product = product,
    .squares = squares,
    .copy = copy,
    .is_within = is_within,
    .transpose = transpose,
    .split = split,
    .load = load,
    .store = store,
    .wrapping_sum = wrapping_sum,
    .carry = carry,
    .evaluate = evaluate,
    .orthogonalise = orthogonalise,
    .eliminate = eliminate,
    .substitute = substitute,
    .nearest = nearest,
    .reduce_tile = reduce_tile,
    .reduce_block = reduce_block,
};
