/* Keeping the factorisation, and keeping its numbers small. */
#include "solver/incremental/basis.h"

#include "solver/lattice/lll.h"

/* Entries may grow to this size unshortened: a dot product with a small row still fits int64. */
enum { FREE_BITS = 50 };

static const dioph_lll_options steering = {.unproved = true};

void dioph_basis_free(dioph_basis *basis)
{
    dioph_store_free(&basis->kernel);
    dioph_store_free(&basis->pivots);
    dioph_store_free(&basis->images);
    dioph_store_free(&basis->point);
    dioph_store_free(&basis->residual);
}

dioph_status dioph_basis_copy(dioph_basis *out, const dioph_basis *basis)
{
    out->hermite = basis->hermite;
    out->has_room = basis->has_room;
    out->basis_limit = basis->basis_limit;
    out->point_limit = basis->point_limit;
    DIOPH_TRY(dioph_store_copy(&out->kernel, &basis->kernel));
    DIOPH_TRY(dioph_store_copy(&out->pivots, &basis->pivots));
    DIOPH_TRY(dioph_store_copy(&out->images, &basis->images));
    DIOPH_TRY(dioph_store_copy(&out->point, &basis->point));
    return dioph_store_copy(&out->residual, &basis->residual);
}

dioph_status dioph_basis_start(const dioph_basis_job *job, size_t n)
{
    dioph_arith *arith = &job->ctx->arith;
    dioph_basis *basis = job->basis;
    basis->hermite = true;
    basis->basis_limit = basis->point_limit = 0;
    DIOPH_TRY(dioph_store_identity(arith, &basis->kernel, n, n));
    DIOPH_TRY(dioph_store_start(arith, &basis->pivots, 0, n));
    DIOPH_TRY(dioph_store_start(arith, &basis->images, 0, 0));
    DIOPH_TRY(dioph_store_start(arith, &basis->point, 1, n));
    return dioph_store_start(arith, &basis->residual, 1, 0);
}

/* One step of the substitution: pivot k, whose image starts at `row`. */
static dioph_status reduce_by_pivot(const dioph_basis_job *job, dioph_store *x, dioph_store *image,
                                    size_t i, size_t k, size_t row)
{
    dioph_arith *arith = &job->ctx->arith;
    const dioph_basis *basis = job->basis;
    if (image->width == DIOPH_WIDTH_64 && basis->images.width == DIOPH_WIDTH_64) {
        const dioph_i64 value = dioph_store_i64(image, i)[row],
                        lead = dioph_store_i64(&basis->images, k)[row];
        const dioph_i64 quotient = lead == 1 ? value : value / lead - (value % lead < 0);
        DIOPH_TRY(dioph_store_submul_i64(arith, image, i, &basis->images, k, quotient));
        return dioph_store_submul_i64(arith, x, i, &basis->pivots, k, quotient);
    }
    mpz_ptr quotient = job->scratch->quotient;
    dioph_view value, lead;
    mpz_fdiv_q(quotient, dioph_store_view(&value, image, i, row),
               dioph_store_view(&lead, &basis->images, k, row));
    DIOPH_TRY(dioph_store_submul(arith, image, i, &basis->images, k, quotient));
    return dioph_store_submul(arith, x, i, &basis->pivots, k, quotient);
}

dioph_status dioph_basis_substitute(const dioph_basis_job *job, dioph_store *x, dioph_store *image,
                                    size_t i, size_t first)
{
    const dioph_store *images = &job->basis->images;
    for (size_t k = first, row = first; k < images->count; k++, row++) {
        while (dioph_store_sign(images, k, row) == 0)
            row++;
        if (dioph_store_sign(image, i, row) != 0)
            DIOPH_TRY(reduce_by_pivot(job, x, image, i, k, row));
    }
    return DIOPH_OK;
}

static size_t basis_bits(const dioph_basis_job *job)
{
    return dioph_max(dioph_store_bits_fast(&job->ctx->arith, &job->basis->kernel),
                     dioph_store_bits_fast(&job->ctx->arith, &job->basis->pivots));
}

/* From the last pivot up, shortening each before the earlier ones use it: otherwise their sizes
 * would add up. */
dioph_status dioph_basis_reduce_images(const dioph_basis_job *job)
{
    dioph_basis *basis = job->basis;
    dioph_store *vector = &job->scratch->vector;
    const size_t limit = dioph_max(basis->basis_limit, FREE_BITS / 2);
    for (size_t k = basis->pivots.count; k-- > 0;) {
        DIOPH_TRY(dioph_poll(job->ctx));
        DIOPH_TRY(dioph_basis_substitute(job, &basis->pivots, &basis->images, k, k + 1));
        if (dioph_store_vector_bits(&basis->pivots, k) <= limit)
            continue;
        DIOPH_TRY(dioph_store_copy_range(vector, &basis->pivots, k, 1));
        DIOPH_TRY(dioph_nearest_plane(job->ctx, vector, &basis->kernel, &steering));
        DIOPH_TRY(dioph_store_copy_entries(&basis->pivots, k, 0, vector, 0, 0, vector->length));
    }
    basis->hermite = true;
    return DIOPH_OK;
}

/* Brings the images to Hermite form and makes every vector short against an LLL-reduced kernel.
 * Sizes then depend on the present system alone, whatever led to it. */
static dioph_status shorten(const dioph_basis_job *job)
{
    dioph_context *ctx = job->ctx;
    dioph_basis *basis = job->basis;
    dioph_store *const stores[] = {&basis->kernel, &basis->pivots, &basis->images, &basis->point,
                                   &basis->residual};
    const dioph_lll_options with_pivots = {.unproved = true, .targets = &basis->pivots};
    DIOPH_TRY(dioph_lll_reduce(ctx, &basis->kernel, &with_pivots));
    DIOPH_TRY(dioph_store_narrow(&basis->kernel, ctx->arith.min_width));
    DIOPH_TRY(dioph_basis_reduce_images(job));
    DIOPH_TRY(dioph_nearest_plane(ctx, &basis->pivots, &basis->kernel, &steering));
    DIOPH_TRY(dioph_nearest_plane(ctx, &basis->point, &basis->kernel, &steering));
    for (size_t k = 0; k < sizeof stores / sizeof *stores; k++)
        DIOPH_TRY(dioph_store_narrow(stores[k], ctx->arith.min_width));
    basis->basis_limit = (3 * basis_bits(job) + 1) / 2;
    basis->point_limit = (3 * dioph_store_bits_fast(&ctx->arith, &basis->point) + 1) / 2;
    return DIOPH_OK;
}

dioph_status dioph_basis_require_hermite(const dioph_basis_job *job)
{
    return job->basis->hermite ? DIOPH_OK : shorten(job);
}

bool dioph_basis_is_small(const dioph_basis_job *job, size_t thirds)
{
    const dioph_basis *basis = job->basis;
    return 3 * basis_bits(job) <= thirds * dioph_max(basis->basis_limit, FREE_BITS) &&
           3 * dioph_store_bits_fast(&job->ctx->arith, &basis->point) <=
               thirds * dioph_max(basis->point_limit, FREE_BITS);
}

dioph_status dioph_basis_keep_small(const dioph_basis_job *job, size_t thirds)
{
    return dioph_basis_is_small(job, thirds) ? DIOPH_OK : shorten(job);
}
