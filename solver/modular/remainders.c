/* From the images of the system to its integers. */
#include "solver/modular/system.h"

/* A wrong guess at a denominator passes with a chance near 2^-SLACK_BITS, and only wastes time. */
enum { TASK_ROWS = 8, SLACK_BITS = 40 };

static double *weights_of(const dioph_images *images)
{
    return images->weights.data;
}

/* Prepares the CRT, with weights that scale nothing yet. */
static dioph_status start_weights(dioph_context *ctx, dioph_images *images, dioph_crt *crt,
                                  size_t entries)
{
    DIOPH_TRY(dioph_crt_prepare(ctx, crt, images->moduli.data, images->count, entries));
    if (!dioph_buffer_reserve(&images->weights, images->count, sizeof(double)))
        return DIOPH_ERR_MEMORY;
    images->crt = crt;
    for (size_t k = 0; k < images->count; k++)
        weights_of(images)[k] = ((const double *)crt->weights.data)[k];
    return DIOPH_OK;
}

static void scale_weight(const dioph_images *images, size_t k, double factor)
{
    weights_of(images)[k] =
        dioph_residue_reduce(weights_of(images)[k] * factor, dioph_image_modulus(images, k));
}

/* The integer that the weights have been scaled by. */
static dioph_status find_scale(dioph_context *ctx, dioph_system *system, mpz_ptr out, size_t bits)
{
    static const float one[DIOPH_LANES] = {1};
    const dioph_crt_target target = {.store = &system->work, .rows = 1, .length = 1, .bits = bits};
    DIOPH_TRY(dioph_store_start_for(ctx, &system->work, 1, 1, bits));
    DIOPH_TRY(dioph_crt_run(ctx, system->images.crt, &target, weights_of(&system->images), one, 0));
    dioph_store_get(out, &system->work, 0, 0);
    return DIOPH_OK;
}

dioph_status dioph_images_determinant(dioph_context *ctx, dioph_system *system, mpz_ptr quotient,
                                      mpz_srcptr divisor)
{
    dioph_images *images = &system->images;
    DIOPH_TRY(start_weights(ctx, images, &images->plans[1 + images->count % (DIOPH_CRT_PLANS - 1)],
                            images->stride));
    for (size_t k = 0; k < images->count; k++) {
        const dioph_modulus p = dioph_image_modulus(images, k);
        scale_weight(images, k, ((const double *)images->determinants.data)[k]);
        if (divisor)
            scale_weight(images, k, dioph_residue_invert(dioph_residue_of(divisor, p), p));
    }
    return find_scale(ctx, system, quotient, system->det_bits);
}

typedef struct expansion {
    dioph_system *system;
    size_t bits;
} expansion;

static dioph_status expand_rows(dioph_context *ctx, const dioph_images *images,
                                dioph_crt_target target, size_t first)
{
    target.length = target.store->length;
    return dioph_crt_run(ctx, images->crt, &target, weights_of(images),
                         dioph_image(images, 0) + first * target.length, images->stride);
}

dioph_status dioph_system_row(dioph_context *ctx, dioph_store *out, const dioph_system *system,
                              size_t i)
{
    if (system->expanded)
        return dioph_store_copy_range(out, &system->x, i, 1);
    DIOPH_TRY(dioph_store_start_for(ctx, out, 1, dioph_system_width(system), system->minor_bits));
    return expand_rows(ctx, &system->images,
                       (dioph_crt_target){.store = out, .rows = 1, .bits = system->minor_bits}, i);
}

static dioph_status expand_task(dioph_context *ctx, size_t thread, size_t index, void *data)
{
    (void)thread;
    const expansion *job = data;
    const size_t first = index * TASK_ROWS, rank = job->system->rank;
    const dioph_crt_target target = {.store = &job->system->x,
                                     .first = first,
                                     .rows = dioph_min(TASK_ROWS, rank - first),
                                     .bits = job->bits};
    DIOPH_TRY(dioph_progress(ctx, "remainders", first, rank));
    return expand_rows(ctx, &job->system->images, target, first);
}

static dioph_status expand(dioph_context *ctx, dioph_system *system, size_t bits)
{
    const size_t rank = system->rank, width = dioph_system_width(system);
    const double primes = (double)system->images.count;
    DIOPH_TRY(dioph_store_start_for(ctx, &system->x, rank, width, bits));
    return dioph_share_tasks(ctx, (rank + TASK_ROWS - 1) / TASK_ROWS,
                             (double)(rank * width) * primes * primes, expand_task,
                             &(expansion){system, bits});
}

dioph_status dioph_system_expand(dioph_context *ctx, dioph_system *system)
{
    if (!system->expanded)
        DIOPH_TRY(expand(ctx, system, system->minor_bits));
    system->expanded = true;
    return DIOPH_OK;
}

/* Scales the weights by a scrambled combination of the entries, which is likely to have nearly all
 * of their common denominator. */
static dioph_status scale_by_probe(dioph_context *ctx, const dioph_system *system)
{
    const dioph_images *images = &system->images;
    const size_t rank = system->rank, width = dioph_system_width(system);
    const size_t padded = dioph_round_up(width, DIOPH_LANES);
    dioph_residue_scratch *scratch = dioph_residue_scratch_of(ctx);
    double *sums = dioph_buffer_reserve(&scratch->tile, padded + rank + width, sizeof *sums);
    if (!sums)
        return DIOPH_ERR_MEMORY;
    double *factors = sums + padded;
    dioph_u64 state = 0;
    for (size_t k = 0; k < rank + width; k++)
        factors[k] = (double)dioph_scramble(&state);
    dioph_product product = {
        .c = sums, .a = factors, .b_stride = width, .rows = 1, .depth = rank, .end = width};
    product.fresh = true;
    for (size_t k = 0; k < images->count; k++) {
        product.b_floats = dioph_image(images, k);
        product.modulus = dioph_image_modulus(images, k);
        dioph_residue_kernels_of(ctx)->submul(&product);
        double probe = 0;
        for (size_t j = 0; j < width; j++)
            probe += dioph_residue_reduce(sums[j] * factors[rank + j], product.modulus);
        scale_weight(images, k, dioph_residue_reduce(probe, product.modulus));
    }
    return DIOPH_OK;
}

dioph_status dioph_images_guess(dioph_context *ctx, dioph_system *system)
{
    dioph_images *images = &system->images;
    dioph_fractions *work = &system->fractions;
    const size_t most = images->count * DIOPH_DIGIT_BITS;
    bool found;
    DIOPH_TRY(start_weights(ctx, images, &images->plans[0], 1));
    DIOPH_TRY(scale_by_probe(ctx, system));
    DIOPH_TRY(find_scale(ctx, system, system->t, most));
    mpz_set(work->modulus, dioph_crt_modulus(images->crt));
    DIOPH_TRY(dioph_fractions_guess(ctx, work, &found, system->t, SLACK_BITS));
    const size_t room = dioph_mpz_bits(work->modulus);
    if (!found || dioph_mpz_bits(work->remainders[1]) + dioph_system_growth(system) >= room)
        return DIOPH_OK;
    mpz_swap(system->denominator, work->denominator);
    DIOPH_TRY(start_weights(ctx, images, &images->plans[0], 1));
    for (size_t k = 0; k < images->count; k++)
        scale_weight(images, k,
                     dioph_residue_of(system->denominator, dioph_image_modulus(images, k)));
    DIOPH_TRY(expand(ctx, system, most));
    DIOPH_TRY(dioph_fractions_reconstruct(ctx, work, &found, &system->x, room - SLACK_BITS,
                                          SLACK_BITS - 8));
    mpz_mul(system->denominator, system->denominator, work->denominator);
    system->expanded =
        found && dioph_system_is_proved(system, &system->x, system->denominator, room);
    return system->expanded ? dioph_lowest_terms(ctx, &system->x, system->denominator, system->t)
                            : DIOPH_OK;
}
