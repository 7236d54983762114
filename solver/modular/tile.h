/* Long integers side by side, one in each column, as they come out of a product with a carry:
 * a column is the sum of (low[l] + base high[l]) base^l over its rows. */
#ifndef DIOPH_SOLVER_MODULAR_TILE_H
#define DIOPH_SOLVER_MODULAR_TILE_H

#include "solver/modular/scratch.h"

#include <stdlib.h>

/* The rows that a triangular product takes at once. */
enum { DIOPH_TILE_BAND = 8 };

typedef struct dioph_tile {
    const dioph_residue_kernels *kernels;
    size_t columns; /* the length of every row: a multiple of DIOPH_LANES */
    double *low, *high;
    dioph_u64 *limbs; /* as the kernel of that name leaves them */
} dioph_tile;

static inline dioph_modulus dioph_binary_base(void)
{
    return dioph_modulus_of(1 << DIOPH_DIGIT_BITS);
}

static inline size_t dioph_limbs_for(size_t digits)
{
    return (digits * DIOPH_DIGIT_BITS + 63) / 64;
}

/* Room in the thread's scratch for `digits` rows, and for the limbs of `parts` such integers. */
DIOPH_MUST_CHECK dioph_status dioph_tile_start(dioph_context *ctx, dioph_tile *tile, size_t digits,
                                               size_t parts);

/* Takes the next of `left` integers, and returns how many. */
static inline size_t dioph_tile_take(dioph_tile *tile, size_t left)
{
    const size_t count = dioph_min(left, DIOPH_TILE);
    tile->columns = dioph_round_up(count, DIOPH_LANES);
    return count;
}

/* The rows from `first` lose A B, for the A, B, rows, depth, modulus and `fresh` of `product`. Both
 * may hold digits. */
void dioph_tile_subtract(const dioph_tile *tile, size_t first, const dioph_product *product);

/* The tile becomes -A B, where B is doubles and row l of A is zero before column l - lag. A row is
 * read from DIOPH_TILE_BAND columns before that. */
void dioph_tile_multiply(const dioph_tile *tile, const dioph_product *product, size_t lag);

/* The limbs of the rows first..first+digits-1, in base 2^24. */
static inline void dioph_tile_carry(const dioph_tile *tile, size_t first, size_t digits)
{
    const size_t at = first * tile->columns;
    tile->kernels->limbs(tile->limbs, tile->low + at, tile->high + at, digits, tile->columns);
}

/* The column has at most `room` limbs. This is the inner loop of building an answer, so it sets the
 * fields that GMP's manual documents. */
DIOPH_INLINE void dioph_tile_read(mpz_ptr out, const dioph_tile *tile, size_t column, size_t room)
{
    const dioph_u64 *from = tile->limbs + column;
    const size_t stride = tile->columns;
    const int size = (int)(dioph_i64)*from;
    if (DIOPH_UNLIKELY((size_t)out->_mp_alloc < room)) {
        room = (size_t)abs(size);
        if ((size_t)out->_mp_alloc < room)
            mpz_limbs_write(out, (mp_size_t)room);
    }
    mp_limb_t *limbs = out->_mp_d;
    for (size_t k = 0; k < room; k++)
        limbs[k] = from[(k + 1) * stride];
    out->_mp_size = size;
}

/* For the next two, the rows hold more than `bits` bits. */
DIOPH_INLINE bool dioph_tile_fits(const dioph_tile *tile, size_t column, size_t bits)
{
    const dioph_u64 *from = tile->limbs + column;
    const size_t top = bits / 64 + 1;
    return dioph_abs_i64((dioph_i64)*from) <= top && from[top * tile->columns] >> bits % 64 == 0;
}

/* The column has at most `bits` bits, which the store's width holds. */
DIOPH_INLINE void dioph_tile_put(dioph_store *store, size_t i, size_t j, const dioph_tile *tile,
                                 size_t column, size_t bits)
{
    if (store->width == DIOPH_WIDTH_GMP) {
        dioph_tile_read(dioph_store_mpz(store, i) + j, tile, column, bits / 64 + 1);
        return;
    }
    const dioph_u64 *from = tile->limbs + column;
    const dioph_u128 high = bits >= 64 ? from[2 * tile->columns] : 0;
    const dioph_i128 magnitude = (dioph_i128)(high << 64 | from[tile->columns]);
    const dioph_i128 sign = (dioph_i64)*from >> 63, value = (magnitude ^ sign) - sign;
    if (store->width == DIOPH_WIDTH_128)
        dioph_store_i128(store, i)[j] = value;
    else
        dioph_store_i64(store, i)[j] = (dioph_i64)value;
}

#endif
