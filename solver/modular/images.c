/* The system modulo many primes. */
#include "solver/modular/eliminate.h"
#include "solver/modular/lanes.h"

#include <string.h>

/* One prime to a lane is faster while rows are short and the matrix stays in the cache. */
enum { MOST_LANES_COLUMNS = 96 };

/* The primes first..count-1 of the images. One that proves of no use gets determinant 0. */
typedef struct round_of_primes {
    const dioph_system *system;
    size_t first;
    atomic_bool rank_fails, inconsistent;
} round_of_primes;

static bool any_nonzero(const double *x, size_t first, size_t end)
{
    bool found = false;
    for (size_t j = first; j < end; j++)
        found |= x[j] != 0;
    return found;
}

/* Row i of the matrix solves for the unknown col_order[i]. Rows go out in the order of the
 * unknowns, because packing runs on past the end of each. */
static void pack_image(const dioph_residue_kernels *kernels, float *out,
                       const dioph_elimination *matrix)
{
    const size_t rank = matrix->rank, free = matrix->cols - rank;
    const size_t sides = matrix->end - matrix->right;
    size_t *row_of = matrix->row_order;
    for (size_t i = 0; i < rank; i++)
        row_of[matrix->col_order[i]] = i;
    for (size_t i = 0; i < rank; i++, out += free + sides) {
        const double *row = dioph_elimination_row(matrix, row_of[i]);
        kernels->pack(out, row + rank, free);
        kernels->pack(out + free, row + matrix->right, sides);
    }
}

static dioph_status solve_one_prime(dioph_context *ctx, size_t thread, size_t index, void *data)
{
    (void)thread;
    round_of_primes *job = data;
    const dioph_system *system = job->system;
    const dioph_images *images = &system->images;
    const dioph_residue_kernels *kernels = dioph_residue_kernels_of(ctx);
    const size_t slot = job->first + index, rank = system->rank, height = system->height;
    const dioph_modulus p = dioph_image_modulus(images, slot);
    double *determinant = (double *)images->determinants.data + slot;
    *determinant = 0;
    if (job->rank_fails)
        return DIOPH_OK;
    DIOPH_TRY(dioph_progress(ctx, "primes", slot, images->count));
    dioph_elimination matrix;
    DIOPH_TRY(dioph_elimination_start(ctx, &matrix, height, rank + system->free, system->sides,
                                      (uint32_t)p.value));
    DIOPH_TRY(dioph_digits_reduce(ctx, matrix.entries, matrix.stride, &system->left, height, p));
    DIOPH_TRY(dioph_digits_reduce(ctx, matrix.entries + matrix.right, matrix.stride, &system->right,
                                  height, p));
    matrix.cols = rank; /* pivots must come from B */
    DIOPH_TRY(dioph_eliminate(ctx, &matrix, rank));
    matrix.cols += system->free;
    if (matrix.rank < rank)
        return DIOPH_OK;
    *determinant = matrix.determinant;
    for (size_t i = rank; i < height; i++) {
        if (any_nonzero(dioph_elimination_row(&matrix, i), rank, matrix.cols))
            job->rank_fails = true;
        if (any_nonzero(dioph_elimination_row(&matrix, i), matrix.right, matrix.end))
            job->inconsistent = true;
    }
    pack_image(kernels, dioph_image(images, slot), &matrix);
    return DIOPH_OK;
}

/* The pivot order makes every leading minor of B nonzero, so a lane seldom meets a zero pivot. */
static dioph_status solve_lanes(dioph_context *ctx, size_t thread, size_t index, void *data)
{
    (void)thread;
    const round_of_primes *job = data;
    const dioph_system *system = job->system;
    const dioph_images *images = &system->images;
    const size_t slot = job->first + index * dioph_residue_kernels_of(ctx)->lanes;
    dioph_lane_group group;
    DIOPH_TRY(dioph_progress(ctx, "primes", slot, images->count));
    DIOPH_TRY(dioph_lanes_start(ctx, &group, images, slot, system->rank,
                                system->rank + dioph_system_width(system),
                                dioph_max(system->left.depth, system->right.depth)));
    dioph_lanes_load(&group, 0, system->left.width, &system->left);
    dioph_lanes_load(&group, system->left.width, system->right.width, &system->right);
    group.kernels->lanes_solve(&group.matrix);
    group.kernels->lanes_pack(dioph_image(images, slot), images->stride, &group.matrix,
                              group.count);
    memcpy((double *)images->determinants.data + slot, group.matrix.determinants,
           group.count * sizeof(double));
    ctx->counters[DIOPH_COUNTER_PRIMES] += group.count;
    return DIOPH_OK;
}

/* A lower bound on the binary logarithm of a prime above 2^23: the chord under the curve. */
static double prime_bits(double p)
{
    return 22 + p * 0x1p-23 - 0x1p-20;
}

/* Appends primes until their product passes 2^bits. */
static dioph_status add_primes(dioph_context *ctx, dioph_system *system, size_t bits)
{
    dioph_images *images = &system->images;
    const size_t kept = images->count, most = bits / 23 + 1;
    dioph_modulus *moduli = dioph_buffer_grow(&images->moduli, most, sizeof *moduli);
    if (!moduli || !dioph_buffer_grow(&images->determinants, most, sizeof(double)))
        return DIOPH_ERR_MEMORY;
    double missing = (double)bits;
    for (size_t slot = 0; slot < kept; slot++)
        missing -= prime_bits(moduli[slot].value);
    for (; missing > 0; images->count++) {
        uint32_t prime;
        DIOPH_TRY(dioph_poll(ctx));
        DIOPH_TRY(dioph_prime_at(&system->primes, &prime, images->next_prime++));
        moduli[images->count] = dioph_modulus_of(prime);
        missing -= prime_bits(prime);
    }
    if (kept == 0)
        return dioph_reserve_matrix(ctx, &images->table, images->count, images->stride,
                                    sizeof(float));
    DIOPH_TRY(dioph_check_memory(&ctx->arith, images->count, images->stride, sizeof(float)));
    return dioph_buffer_grow(&images->table, images->count * images->stride, sizeof(float))
               ? DIOPH_OK
               : DIOPH_ERR_MEMORY;
}

/* Returns whether there were any. */
static bool drop_useless_primes(dioph_images *images, size_t first)
{
    dioph_modulus *moduli = images->moduli.data;
    double *determinants = images->determinants.data;
    const size_t before = images->count;
    for (size_t slot = before; slot-- > first;) {
        if (determinants[slot] != 0)
            continue;
        const size_t last = --images->count;
        moduli[slot] = moduli[last];
        determinants[slot] = determinants[last];
        memmove(dioph_image(images, slot), dioph_image(images, last),
                images->stride * sizeof(float));
    }
    return images->count < before;
}

static dioph_status solve_round(dioph_context *ctx, round_of_primes *job, bool first_round)
{
    const dioph_system *system = job->system;
    const size_t rank = system->rank, cols = rank + dioph_system_width(system);
    const size_t lanes = dioph_residue_kernels_of(ctx)->lanes;
    const size_t count = system->images.count - job->first;
    const double work =
        (double)count * (double)(system->height * cols) * (double)(rank + system->left.depth);
    if (first_round && system->height == rank && cols <= MOST_LANES_COLUMNS)
        return dioph_share_tasks(ctx, (count + lanes - 1) / lanes, work, solve_lanes, job);
    return dioph_share_tasks(ctx, count, work, solve_one_prime, job);
}

void dioph_images_start(dioph_system *system)
{
    dioph_images *images = &system->images;
    images->count = images->next_prime = 0;
    images->stride = dioph_packed_stride(system->rank * dioph_system_width(system));
}

dioph_status dioph_images_extend(dioph_context *ctx, dioph_system *system, size_t bits)
{
    round_of_primes job = {.system = system};
    bool first_round = true;
    do {
        job.first = system->images.count;
        DIOPH_TRY(add_primes(ctx, system, bits));
        DIOPH_TRY(solve_round(ctx, &job, first_round));
        first_round = false;
    } while (!job.rank_fails && drop_useless_primes(&system->images, job.first));
    system->rank_holds = !job.rank_fails;
    system->consistent &= !job.inconsistent;
    return DIOPH_OK;
}
