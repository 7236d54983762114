#include "solver/modular/crt.h"

#include "solver/modular/digits.h"
#include "solver/modular/primes.h"
#include "solver/modular/tile.h"

#include <string.h>

/* A large table pays for itself only over many integers. */
enum { SMALL_BLOCK = 256, LARGE_BLOCK = 1024, MANY_ENTRIES = 200, MANY_PRIMES = 4096 };

void dioph_crt_free(dioph_crt *crt)
{
    dioph_buffer_free(&crt->moduli);
    dioph_buffer_free(&crt->weights);
    dioph_buffer_free(&crt->tables);
    dioph_store_free(&crt->products);
    crt->count = 0;
}

static size_t block_size(const dioph_crt *crt, size_t block)
{
    return dioph_min(crt->block, crt->count - block * crt->block);
}

static double *block_table(const dioph_crt *crt, size_t block)
{
    return (double *)crt->tables.data + block * crt->block * (crt->block + 1);
}

static mpz_ptr node_product(const dioph_crt *crt, size_t node)
{
    return dioph_store_mpz(&crt->products, 0) + node;
}

/* Row l of the table holds digit l of each -M / p[i], and then of M. Results are below M / 2, so
 * the digits that M has beyond one per prime do not matter. */
static void fill_table(const dioph_crt *crt, size_t block, mpz_ptr product)
{
    const dioph_modulus *moduli = (const dioph_modulus *)crt->moduli.data + block * crt->block;
    const size_t size = block_size(crt, block);
    double *table = block_table(crt, block);
    mpz_ptr cofactor = node_product(crt, 0);
    float digits[LARGE_BLOCK];
    mpz_set_ui(product, 1);
    for (size_t i = 0; i < size; i++)
        mpz_mul_ui(product, product, (unsigned long)moduli[i].value);
    for (size_t i = 0; i <= size; i++) {
        mpz_divexact_ui(cofactor, product, i < size ? (unsigned long)moduli[i].value : 1);
        dioph_digits_of(digits, 1, size, cofactor);
        for (size_t l = 0; l < size; l++)
            table[l * (size + 1) + i] = i < size ? -digits[l] : digits[l];
    }
}

static dioph_status build_tree(const dioph_context *ctx, const dioph_crt *crt, size_t node,
                               size_t first, size_t end)
{
    if (end - first == 1) {
        fill_table(crt, first, node_product(crt, node));
        return dioph_poll(ctx);
    }
    const size_t middle = (first + end) / 2;
    DIOPH_TRY(build_tree(ctx, crt, 2 * node, first, middle));
    DIOPH_TRY(build_tree(ctx, crt, 2 * node + 1, middle, end));
    mpz_mul(node_product(crt, node), node_product(crt, 2 * node), node_product(crt, 2 * node + 1));
    return DIOPH_OK;
}

/* M / p mod p is (M mod p^2) / p. */
static dioph_status find_weights(const dioph_context *ctx, const dioph_crt *crt)
{
    const dioph_modulus *moduli = crt->moduli.data;
    double *weights = crt->weights.data;
    for (size_t i = 0; i < crt->count; i++) {
        const unsigned long p = (unsigned long)moduli[i].value;
        const unsigned long cofactor = mpz_fdiv_ui(node_product(crt, 1), p * p) / p;
        weights[i] = dioph_residue_invert((double)cofactor, moduli[i]);
        DIOPH_TRY(dioph_poll(ctx));
    }
    return DIOPH_OK;
}

static dioph_status build(const dioph_context *ctx, dioph_crt *crt, const dioph_modulus *moduli)
{
    if (!dioph_buffer_reserve(&crt->moduli, crt->count, sizeof *moduli) ||
        !dioph_buffer_reserve(&crt->weights, crt->count, sizeof(double)))
        return DIOPH_ERR_MEMORY;
    memcpy(crt->moduli.data, moduli, crt->count * sizeof *moduli);
    DIOPH_TRY(dioph_reserve_matrix(ctx, &crt->tables, crt->count, crt->block + 1, sizeof(double)));
    DIOPH_TRY(dioph_store_shape(&crt->products, 1, 4 * crt->blocks, DIOPH_WIDTH_GMP));
    DIOPH_TRY(build_tree(ctx, crt, 1, 0, crt->blocks));
    return find_weights(ctx, crt);
}

dioph_status dioph_crt_prepare(dioph_context *ctx, dioph_crt *crt, const dioph_modulus *moduli,
                               size_t count, size_t entries)
{
    if (crt->count == count && memcmp(crt->moduli.data, moduli, count * sizeof *moduli) == 0)
        return DIOPH_OK;
    const size_t most = entries >= MANY_ENTRIES && count <= MANY_PRIMES ? LARGE_BLOCK : SMALL_BLOCK;
    const size_t parts = (count + most - 1) / most;
    crt->count = count;
    crt->block = (count + parts - 1) / parts;
    crt->blocks = (count + crt->block - 1) / crt->block;
    const dioph_status status = build(ctx, crt, moduli);
    if (status != DIOPH_OK)
        crt->count = 0;
    return status;
}

/* Each block of primes leaves its limbs in a part of the tile. */
typedef struct combination {
    const dioph_crt *crt;
    dioph_residue_scratch *scratch;
    dioph_tile tile;
    double *terms;
} combination;

static dioph_tile block_tile(const combination *work, size_t block)
{
    dioph_tile tile = work->tile;
    tile.limbs += block * (dioph_limbs_for(work->crt->block) + 1) * DIOPH_TILE;
    return tile;
}

static void run_block(const combination *work, size_t block, const double *weights,
                      const float *residues, size_t stride)
{
    const size_t first = block * work->crt->block, size = block_size(work->crt, block);
    const dioph_tile tile = block_tile(work, block);
    tile.kernels->weigh(work->terms, residues + first * stride, stride, weights + first,
                        (const dioph_modulus *)work->crt->moduli.data + first, size, tile.columns);
    dioph_tile_subtract(&tile, 0,
                        &(dioph_product){.a = block_table(work->crt, block),
                                         .b = work->terms,
                                         .a_stride = (ptrdiff_t)size + 1,
                                         .b_stride = tile.columns,
                                         .rows = size,
                                         .depth = size + 1,
                                         .fresh = true,
                                         .modulus = dioph_binary_base()});
    dioph_tile_carry(&tile, 0, size);
}

/* partial[level] becomes congruent to the sum over the blocks first..end-1. */
static void join_blocks(const combination *work, size_t column, size_t level, size_t node,
                        size_t first, size_t end)
{
    mpz_ptr sum = work->scratch->partial[level];
    if (end - first == 1) {
        const dioph_tile tile = block_tile(work, first);
        dioph_tile_read(sum, &tile, column, dioph_limbs_for(block_size(work->crt, first)));
        return;
    }
    mpz_srcptr part = work->scratch->partial[level + 1];
    const size_t middle = (first + end) / 2;
    join_blocks(work, column, level + 1, 2 * node, first, middle);
    mpz_mul(sum, part, node_product(work->crt, 2 * node + 1));
    join_blocks(work, column, level + 1, 2 * node + 1, middle, end);
    mpz_addmul(sum, part, node_product(work->crt, 2 * node));
}

/* Returns false, and writes nothing, for an integer of more than `bits` bits. */
static bool put_joined(dioph_store *store, size_t i, size_t j, size_t bits, const combination *work,
                       size_t column)
{
    mpz_ptr sum = work->scratch->partial[0], other = work->scratch->partial[1];
    mpz_srcptr modulus = node_product(work->crt, 1);
    join_blocks(work, column, 0, 1, 0, work->crt->blocks);
    mpz_mod(sum, sum, modulus);
    mpz_sub(other, sum, modulus);
    if (mpz_cmpabs(other, sum) < 0)
        mpz_swap(sum, other);
    if (dioph_mpz_bits(sum) > bits)
        return false;
    dioph_store_put(store, i, j, sum);
    return true;
}

/* Puts `count` columns of the tile, from `column`, at (row, col) and on in that row. */
static bool put_run(const dioph_crt_target *target, const combination *work, size_t column,
                    size_t count, size_t row, size_t col)
{
    dioph_store store = *target->store; /* a copy, which the writes cannot seem to change */
    const dioph_tile tile = work->tile;
    const size_t down = target->places != NULL, across = !down;
    const size_t bits = dioph_min(target->bits, work->crt->count * DIOPH_DIGIT_BITS - 1);
    const bool joined = work->crt->blocks > 1;
    size_t i = down ? col : row, j = down ? target->places[row] : col;
    bool fit = true;
    for (size_t end = column + count; column < end; column++, i += down, j += across) {
        if (joined)
            fit &= put_joined(target->store, i, j, bits, work, column);
        else if (dioph_tile_fits(&tile, column, bits))
            dioph_tile_put(&store, i, j, &tile, column, bits);
        else
            fit = false;
    }
    return fit;
}

static void put_tile(const dioph_crt_target *target, const combination *work, size_t entry,
                     size_t count)
{
    const size_t length = dioph_max(target->length, 1);
    size_t row = target->first + entry / length, col = entry % length;
    for (size_t column = 0; column < count; row++, col = 0) {
        const size_t run = dioph_min(count - column, length - col);
        if (!put_run(target, work, column, run, row, col) && target->oversized)
            target->oversized[row] = true;
        column += run;
    }
}

dioph_status dioph_crt_run(dioph_context *ctx, const dioph_crt *crt, const dioph_crt_target *target,
                           const double *weights, const float *residues, size_t stride)
{
    combination work = {.crt = crt, .scratch = dioph_residue_scratch_of(ctx)};
    DIOPH_TRY(dioph_tile_start(ctx, &work.tile, crt->block, crt->blocks));
    work.terms =
        dioph_buffer_reserve(&work.scratch->terms, crt->block + 1, DIOPH_TILE * sizeof(double));
    if (!work.terms)
        return DIOPH_ERR_MEMORY;
    const size_t entries = target->rows * target->length;
    for (size_t entry = 0; entry < entries; entry += DIOPH_TILE) {
        const size_t count = dioph_tile_take(&work.tile, entries - entry);
        for (size_t block = 0; block < crt->blocks; block++)
            run_block(&work, block, weights, residues + entry, stride);
        put_tile(target, &work, entry, count);
        if (crt->count > SMALL_BLOCK)
            DIOPH_TRY(dioph_poll(ctx));
    }
    return DIOPH_OK;
}
