/* A long R would cost every column of N its primes. So it is lifted apart, or multiplied by the
 * adjugate. */
#include "solver/modular/long_row.h"

/* X in `x`, with det B as its denominator, for the columns of N and the first `sides` of `r`. */
static dioph_status solve_instead(dioph_context *ctx, dioph_system *system, const dioph_store *r,
                                  size_t sides)
{
    const dioph_store *own = system->r;
    const size_t own_sides = system->sides, r_bits = system->r_bits,
                 minor_bits = system->minor_bits;
    system->r = r;
    system->sides = sides;
    system->r_bits = dioph_store_bits(r);
    DIOPH_TRY(dioph_system_bound(ctx, system));
    DIOPH_TRY(dioph_system_by_images(ctx, system, false));
    if (system->rank_holds)
        DIOPH_TRY(dioph_system_expand(ctx, system));
    system->r = own;
    system->sides = own_sides;
    system->r_bits = r_bits;
    system->minor_bits = minor_bits;
    system->consistent = true;
    return DIOPH_OK;
}

/* Up to so many limbs in a row of adj(B), cutting R into digits costs more than GMP's products. */
enum { FEW_LIMBS = 16 };

static dioph_status multiply_by_limbs(const dioph_context *ctx, dioph_system *system)
{
    DIOPH_TRY(dioph_store_reset(&system->other, system->sides, system->rank, DIOPH_WIDTH_GMP));
    for (size_t j = 0; j < system->sides; j++) {
        for (size_t i = 0; i < system->rank; i++)
            for (size_t k = 0; k < system->rank; k++) {
                dioph_view entry, side;
                mpz_addmul(dioph_store_mpz(&system->other, j) + i,
                           dioph_store_view(&entry, &system->x, i, system->free + k),
                           dioph_store_view(&side, system->r, system->rows[k], j));
            }
        DIOPH_TRY(dioph_poll(ctx));
    }
    return DIOPH_OK;
}

/* X has adj(B) after the columns of N. The vectors of system->other become its products with the
 * columns of R. */
static dioph_status multiply_sides(dioph_context *ctx, dioph_system *system)
{
    const size_t rank = system->rank;
    if (rank * mpz_size(system->denominator) <= FEW_LIMBS)
        return multiply_by_limbs(ctx, system);
    dioph_store *work = &system->work;
    DIOPH_TRY(dioph_store_shape(work, rank, rank, DIOPH_WIDTH_GMP));
    for (size_t i = 0; i < rank; i++)
        for (size_t k = 0; k < rank; k++)
            dioph_store_get(dioph_store_mpz(work, k) + i, &system->x, i, system->free + k);
    DIOPH_TRY(dioph_digits_cut_to(
        ctx, &system->left,
        (dioph_submatrix){work, NULL, NULL, rank, rank, dioph_store_bits(work)}));
    DIOPH_TRY(dioph_store_transpose(work, system->r));
    DIOPH_TRY(dioph_store_shape(&system->other, system->sides, rank, DIOPH_WIDTH_GMP));
    for (size_t j = 0; j < system->sides; j++) {
        const dioph_long_row request = {
            .u = {work, &j, system->rows, 1, rank, system->r_bits}, .height = rank, .count = rank};
        DIOPH_TRY(
            dioph_multiply_long_row(ctx, dioph_store_mpz(&system->other, j), system, &request));
    }
    return DIOPH_OK;
}

/* Either way leaves the columns of R in system->other. */
dioph_status dioph_system_solve_apart(dioph_context *ctx, dioph_system *system, bool by_adjugate)
{
    const size_t units = by_adjugate ? system->rank : 0;
    dioph_store *other = &system->other;
    DIOPH_TRY(dioph_store_reset(other, system->height, units, DIOPH_WIDTH_64));
    for (size_t k = 0; k < units; k++)
        dioph_store_i64(other, system->rows[k])[k] = 1;
    DIOPH_TRY(solve_instead(ctx, system, other, units));
    if (!system->rank_holds)
        return DIOPH_OK;
    DIOPH_TRY(by_adjugate ? multiply_sides(ctx, system) : dioph_system_lift_sides(ctx, system));
    dioph_working_width(ctx, dioph_store_bits(other));
    DIOPH_TRY(dioph_store_resize(&system->x, system->rank, dioph_system_width(system)));
    for (size_t i = 0; i < system->rank; i++)
        for (size_t j = 0; j < system->sides; j++)
            DIOPH_TRY(dioph_store_copy_entries(&system->x, i, system->free + j, other, j, i, 1));
    return dioph_system_check(ctx, system, system->free, system->rank, system->height);
}
