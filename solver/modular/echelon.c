/* Rank profiles and echelon forms. */
#include "solver/modular/profile.h"

#include <string.h>

typedef struct request {
    dioph_profile *profile;
    dioph_store *x; /* NULL for the profile alone */
    mpz_ptr denominator;
    uint32_t prime;
} request;

static dioph_status give_profile(const request *wanted, dioph_system *system)
{
    const size_t m = system->a->count, n = system->a->length;
    dioph_profile *profile = wanted->profile;
    size_t *order = dioph_buffer_reserve(&profile->memory, m + n, sizeof *order);
    if (!order)
        return DIOPH_ERR_MEMORY;
    dioph_system_give(wanted->x, system);
    memcpy(order, system->rows, (m + n) * sizeof *order);
    profile->rank = system->rank;
    profile->rows = order;
    profile->cols = order + m;
    return DIOPH_OK;
}

static dioph_status find_echelon(dioph_context *ctx, dioph_system *system, void *data)
{
    const request *wanted = data;
    DIOPH_TRY(dioph_system_solve(ctx, system, wanted->x ? DIOPH_GOAL_ECHELON : DIOPH_GOAL_PROFILE));
    if (wanted->x) {
        DIOPH_TRY(dioph_system_expand(ctx, system));
        if (mpz_sgn(system->denominator) < 0)
            dioph_negate_fractions(&system->x, system->denominator);
        mpz_set(wanted->denominator, system->denominator);
        DIOPH_TRY(dioph_store_narrow(&system->x, ctx->arith.min_width));
    }
    return give_profile(wanted, system);
}

dioph_status dioph_echelon(dioph_context *ctx, dioph_profile *profile, mpz_ptr denominator,
                           dioph_store *x, const dioph_store *a)
{
    return dioph_with_system(ctx, a, NULL, find_echelon,
                             &(request){.profile = profile, .x = x, .denominator = denominator});
}

dioph_status dioph_rank_profile(dioph_context *ctx, dioph_profile *profile, const dioph_store *a)
{
    return dioph_echelon(ctx, profile, NULL, NULL, a);
}

static dioph_status find_echelon_mod(dioph_context *ctx, dioph_system *system, void *data)
{
    const request *wanted = data;
    dioph_elimination matrix;
    DIOPH_TRY(dioph_system_profile(ctx, system, &matrix, wanted->prime));
    if (!wanted->x)
        return give_profile(wanted, system);
    system->free = matrix.cols - system->rank;
    system->sides = 0;
    for (size_t i = 0; i < system->rank; i++) {
        double *row = dioph_elimination_row(&matrix, i);
        for (size_t j = system->rank; j < matrix.cols; j++)
            row[j] += row[j] < 0 ? wanted->prime : 0;
    }
    DIOPH_TRY(dioph_system_first_digit(ctx, system, &matrix, true));
    return give_profile(wanted, system);
}

dioph_status dioph_echelon_mod(dioph_context *ctx, dioph_profile *profile, dioph_store *x,
                               const dioph_store *a, uint32_t prime)
{
    return dioph_with_system(ctx, a, NULL, find_echelon_mod,
                             &(request){.profile = profile, .x = x, .prime = prime});
}
