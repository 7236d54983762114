#include "solver/modular/substitute.h"

#include "solver/modular/lanes.h"

#include <string.h>

/* A task takes so many rows of X that their residues stay in the second-level cache. */
enum { TASK_BYTES = 256 << 10, LEAST_TASK_ROWS = 4, TASK_VECTORS = 32 };

typedef struct substitution {
    const dioph_system *system;
    const dioph_congruences *lattice;
    dioph_store *out;
    bool *failed;
    mpz_srcptr cofactor; /* the denominator over the first essential h */
    size_t task_rows;
    size_t stride; /* of the rows in `steps` */
    const float
        *steps; /* for each prime, the essential coordinates of the identity less the basis */
    const double *weights;
} substitution;

/* The first essential vector is h alone, so its x is X over the denominator's other factor. */
static dioph_status divide_row(dioph_context *ctx, size_t thread, size_t i, void *data)
{
    (void)thread;
    const substitution *job = data;
    const dioph_system *system = job->system;
    const dioph_congruences *lattice = job->lattice;
    dioph_residue_scratch *scratch = dioph_residue_scratch_of(ctx);
    if (!scratch)
        return DIOPH_ERR_MEMORY;
    mpz_ptr sum = scratch->partial[0], x = scratch->partial[1], remainder = scratch->partial[2];
    const bool exact = dioph_congruences_complete(lattice);
    for (size_t j = 0; j < job->out->count && !job->failed[i]; j++) {
        if (lattice->columns.count == 0 && dioph_store_sign(&system->x, i, j) == 0)
            continue;
        const bool alone = lattice->columns.count > 0 && lattice->essential[0] == j;
        mpz_srcptr divisor = alone ? job->cofactor : system->denominator;
        if (alone)
            dioph_store_get(sum, &system->x, i, j);
        else
            dioph_congruences_value(lattice, sum, &system->x, i, j);
        if (exact)
            mpz_divexact(x, sum, divisor);
        else
            mpz_tdiv_qr(x, remainder, sum, divisor);
        mpz_neg(x, x);
        job->failed[i] = !exact && mpz_sgn(remainder) != 0;
        dioph_store_put(job->out, j, system->cols[i], x);
    }
    return dioph_progress(ctx, "substitution", i, system->rank);
}

/* Each coordinate of y is at most the denominator, and all but one nonzero one are essential. */
static dioph_status substitute_integers(dioph_context *ctx, substitution *job, dioph_system *system)
{
    const size_t terms = job->lattice->columns.count + 1, width = dioph_system_width(system);
    const size_t bits = dioph_max(dioph_store_bits(&system->x) + dioph_bits_u64(terms),
                                  dioph_mpz_bits(system->denominator));
    const double limbs = (double)mpz_size(system->denominator) + 8;
    if (terms > 1)
        mpz_divexact(system->t, system->denominator, dioph_congruences_height(job->lattice, 0));
    job->cofactor = system->t;
    DIOPH_TRY(dioph_store_start_for(ctx, job->out, width, system->a->length, bits));
    return dioph_share_tasks(ctx, system->rank, (double)(system->rank * width) * limbs * limbs * 16,
                             divide_row, job);
}

/* The basis modulo the primes from `first` that fill the lanes. Only the columns after a square
 * are packed, so the basis is put there. */
static dioph_status reduce_in_lanes(dioph_context *ctx, const substitution *job, size_t first)
{
    const dioph_system *system = job->system;
    const size_t count = job->lattice->columns.count, entries = count * job->stride;
    float *steps = (float *)system->steps.data + first * entries;
    dioph_lane_group group;
    DIOPH_TRY(dioph_lanes_start(ctx, &group, &system->images, first, count, count + job->stride,
                                system->right.depth));
    dioph_lanes_load(&group, count, job->stride, &system->right);
    group.kernels->lanes_pack(steps, entries, &group.matrix, group.count);
    for (size_t k = 0; k < group.count * entries; k++)
        steps[k] = -steps[k];
    for (size_t lane = 0; lane < group.count; lane++)
        for (size_t s = 0; s < count; s++)
            steps[lane * entries + s * job->stride + job->lattice->essential[s]] += 1;
    return dioph_poll(ctx);
}

/* Reuses system->right for the digits, and images->determinants for the weights of -1. */
static dioph_status reduce_basis(dioph_context *ctx, substitution *job, dioph_system *system)
{
    const dioph_images *images = &system->images;
    const dioph_store *columns = &job->lattice->columns;
    DIOPH_TRY(dioph_digits_cut(
        ctx, &system->right,
        (dioph_submatrix){columns, NULL, NULL, columns->count, columns->length, system->det_bits}));
    DIOPH_TRY(dioph_reserve_matrix(ctx, &system->steps, images->count * columns->count, job->stride,
                                   sizeof(float)));
    for (size_t k = 0; k < images->count; k += dioph_residue_kernels_of(ctx)->lanes)
        DIOPH_TRY(reduce_in_lanes(ctx, job, k));
    double *weights = images->determinants.data;
    for (size_t k = 0; k < images->count; k++)
        weights[k] = -((const double *)images->crt->weights.data)[k];
    job->steps = system->steps.data;
    job->weights = weights;
    return DIOPH_OK;
}

static dioph_status substitute_rows(dioph_context *ctx, size_t thread, size_t index, void *data)
{
    (void)thread;
    const substitution *job = data;
    const dioph_system *system = job->system;
    const dioph_images *images = &system->images;
    const size_t first = index * job->task_rows, primes = images->count;
    const dioph_crt_target part = {.store = job->out,
                                   .first = first,
                                   .rows = dioph_min(job->task_rows, system->rank - first),
                                   .length = job->out->count,
                                   .bits = system->minor_bits + 1,
                                   .places = system->cols,
                                   .oversized = job->failed};
    const size_t stride = dioph_packed_stride(part.rows * part.length);
    dioph_residue_scratch *scratch = dioph_residue_scratch_of(ctx);
    if (!scratch)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_progress(ctx, "remainders", first, system->rank));
    DIOPH_TRY(dioph_reserve_matrix(ctx, &scratch->residues, primes, stride, sizeof(float)));
    float *residues = scratch->residues.data;
    const float *image = dioph_image(images, 0) + first * part.length;
    dioph_basis_change change = {.rows = part.rows,
                                 .length = part.length,
                                 .columns = job->lattice->essential,
                                 .count = job->lattice->columns.count};
    for (size_t k = 0; k < primes; k++) {
        change.b = job->steps + k * change.count * job->stride;
        change.modulus = dioph_image_modulus(images, k);
        dioph_residue_kernels_of(ctx)->change_basis(residues + k * stride,
                                                    image + k * images->stride, &change);
    }
    return dioph_crt_run(ctx, images->crt, &part, job->weights, residues, stride);
}

dioph_status dioph_answer_start(dioph_context *ctx, dioph_store *out, const dioph_system *system)
{
    const size_t count = dioph_system_width(system), n = system->a->length;
    const dioph_width width = dioph_working_width(ctx, system->minor_bits + 1);
    DIOPH_TRY(dioph_check_memory(&ctx->arith, count, n, dioph_entry_size(width)));
    return dioph_store_shape(out, count, n, width);
}

void dioph_answer_clear(dioph_store *out, const dioph_system *system, size_t j)
{
    if (out->width != DIOPH_WIDTH_GMP) {
        const size_t bytes = out->stride * dioph_entry_size(out->width);
        memset((char *)out->words.data + j * bytes, 0, bytes);
        return;
    }
    const size_t *first = system->cols + system->rank, *end = first + system->free;
    mpz_ptr vector = dioph_store_mpz(out, j);
    for (const size_t *col = first; col < end; col++)
        if (mpz_sgn(vector + *col))
            mpz_set_ui(vector + *col, 0);
}

static dioph_status clear_vectors(dioph_context *ctx, size_t thread, size_t index, void *data)
{
    (void)thread;
    const substitution *job = data;
    const size_t first = index * TASK_VECTORS;
    for (size_t j = first; j < dioph_min(first + TASK_VECTORS, job->out->count); j++)
        dioph_answer_clear(job->out, job->system, j);
    return dioph_poll(ctx);
}

/* The entries of a y add up to at most |det B| + 1, so an integral x is below 2^(minor_bits + 1).
 * Conversely, if all remainders are that small they solve the rows exactly, because the product of
 * the primes passes what any row can give. */
static dioph_status substitute_residues(dioph_context *ctx, substitution *job, dioph_system *system)
{
    const size_t rank = system->rank, width = dioph_system_width(system);
    const size_t primes = system->images.count;
    job->stride = dioph_round_up(width, DIOPH_LANES);
    job->task_rows =
        dioph_round_up(TASK_BYTES / (primes * width * sizeof(float)) + 1, LEAST_TASK_ROWS);
    job->task_rows = dioph_min(job->task_rows, (rank - 1) / ctx->options.threads + 1);
    DIOPH_TRY(dioph_answer_start(ctx, job->out, system));
    DIOPH_TRY(dioph_share_tasks(ctx, (width + TASK_VECTORS - 1) / TASK_VECTORS,
                                16 * (double)(width * width), clear_vectors, job));
    DIOPH_TRY(reduce_basis(ctx, job, system));
    return dioph_share_tasks(ctx, (rank + job->task_rows - 1) / job->task_rows,
                             (double)(rank * width * primes) * (double)(primes + 32),
                             substitute_rows, job);
}

dioph_status dioph_substitute(dioph_context *ctx, dioph_store *out, bool *failed,
                              dioph_system *system, const dioph_congruences *lattice)
{
    substitution job = {.system = system, .lattice = lattice, .out = out, .failed = failed};
    for (size_t i = 0; i < system->rank; i++)
        failed[i] = false;
    return system->expanded ? substitute_integers(ctx, &job, system)
                            : substitute_residues(ctx, &job, system);
}
