/* The Chinese remainder theorem as a matrix product. With M the product of the primes and y[i] a
 * residue times (M / p[i])^-1, the integer is the sum of y[i] M / p[i], less the multiple of M
 * nearest to it. A table holds the digits of each M / p[i] and of M. Many primes go in blocks, each
 * with its own table, and a product tree joins the blocks. */
#ifndef DIOPH_SOLVER_MODULAR_CRT_H
#define DIOPH_SOLVER_MODULAR_CRT_H

#include "solver/modular/scratch.h"

/* All zero bytes make a valid empty one. */
typedef struct dioph_crt {
    size_t count, block, blocks;
    dioph_buffer moduli, weights, tables; /* weights[i] = (M / p[i])^-1 mod p[i] */
    dioph_store products;                 /* the tree: node v has the children 2 v and 2 v + 1 */
} dioph_crt;

void dioph_crt_free(dioph_crt *crt);

/* For about `entries` integers. Does nothing if `crt` is already for these primes. */
DIOPH_MUST_CHECK dioph_status dioph_crt_prepare(dioph_context *ctx, dioph_crt *crt,
                                                const dioph_modulus *moduli, size_t count,
                                                size_t entries);

/* M. */
static inline mpz_srcptr dioph_crt_modulus(const dioph_crt *crt)
{
    return dioph_store_mpz(&crt->products, 0) + 1;
}

/* Where `rows` x `length` integers go: (i, j) to entry j of vector first + i, or if there is a list
 * `places`, to entry places[first + i] of vector j. The store's width holds `bits` bits; a wider
 * integer is left out, and sets oversized[first + i] if that list is there. */
typedef struct dioph_crt_target {
    dioph_store *store;
    size_t first, rows, length, bits;
    const size_t *places;
    bool *oversized;
} dioph_crt_target;

/* The residues of prime i are packed from residues + i stride, with DIOPH_LANES to spare. `weights`
 * are those of `crt` times any factor. Each result is congruent to the factor times its residues,
 * and is the least such if that is below M / 4 in magnitude. None has 24 bits for each prime. */
DIOPH_MUST_CHECK dioph_status dioph_crt_run(dioph_context *ctx, const dioph_crt *crt,
                                            const dioph_crt_target *target, const double *weights,
                                            const float *residues, size_t stride);

#endif
