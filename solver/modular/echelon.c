/* Rank profiles and echelon forms. */
#include "solver/modular/profile.h"

#include <stdlib.h>
#include <string.h>

static int compare_indices(const void *left, const void *right)
{
    const size_t x = *(const size_t *)left, y = *(const size_t *)right;
    return (x > y) - (x < y);
}

static dioph_status write_profile(dioph_profile *profile, const dioph_system *system)
{
    const size_t m = system->a->count, n = system->a->length;
    size_t *order = dioph_buffer_reserve(&profile->memory, m + n, sizeof *order);
    if (!order)
        return DIOPH_ERR_MEMORY;
    memcpy(order, system->rows, (m + n) * sizeof *order);
    profile->rank = system->rank;
    profile->rows = order;
    profile->cols = order + m;
    qsort(profile->cols, profile->rank, sizeof *order, compare_indices);
    return DIOPH_OK;
}

/* Gives away X, with its rows in the order of their pivot columns. */
static void give_rows(dioph_store *x, const dioph_profile *profile, dioph_system *system)
{
    size_t *cols = system->cols;
    dioph_store_exchange(x, &system->x);
    for (size_t i = 0; i < system->rank; i++)
        while (cols[i] != profile->cols[i]) {
            const size_t *place =
                bsearch(cols + i, profile->cols, system->rank, sizeof *cols, compare_indices);
            const size_t k = (size_t)(place - profile->cols);
            dioph_store_swap(x, i, k);
            cols[i] = cols[k];
            cols[k] = *place;
        }
}

static dioph_status find_echelon(dioph_context *ctx, dioph_profile *profile, mpz_ptr denominator,
                                 dioph_store *x, dioph_system *system)
{
    DIOPH_TRY(dioph_system_solve(ctx, system, x ? DIOPH_GOAL_ECHELON : DIOPH_GOAL_PROFILE));
    DIOPH_TRY(write_profile(profile, system));
    if (!x)
        return DIOPH_OK;
    DIOPH_TRY(dioph_system_expand(ctx, system));
    give_rows(x, profile, system);
    mpz_abs(denominator, system->denominator);
    for (size_t i = 0; i < x->count && mpz_sgn(system->denominator) < 0; i++)
        dioph_store_negate(x, i);
    return dioph_store_narrow(x, ctx->arith.min_width);
}

dioph_status dioph_echelon(dioph_context *ctx, dioph_profile *profile, mpz_ptr denominator,
                           dioph_store *x, const dioph_store *a)
{
    dioph_system *system;
    dioph_status status = dioph_system_open(ctx, &system, a, NULL);
    if (status == DIOPH_OK)
        status = find_echelon(ctx, profile, denominator, x, system);
    dioph_system_close(system);
    return status;
}

dioph_status dioph_rank_profile(dioph_context *ctx, dioph_profile *profile, const dioph_store *a)
{
    return dioph_echelon(ctx, profile, NULL, NULL, a);
}

dioph_status dioph_echelon_mod(dioph_context *ctx, dioph_profile *profile, dioph_store *x,
                               const dioph_store *a, uint32_t prime)
{
    dioph_system *system;
    dioph_elimination matrix;
    DIOPH_TRY(dioph_system_open(ctx, &system, a, NULL));
    DIOPH_TRY(dioph_system_profile(ctx, system, &matrix, prime));
    DIOPH_TRY(write_profile(profile, system));
    if (!x)
        return DIOPH_OK;
    system->free = a->length - system->rank;
    system->sides = 0;
    for (size_t i = 0; i < system->rank; i++) {
        double *row = dioph_elimination_row(&matrix, i);
        for (size_t j = system->rank; j < a->length; j++)
            row[j] += row[j] < 0 ? prime : 0;
    }
    DIOPH_TRY(dioph_system_first_digit(ctx, system, &matrix, true));
    give_rows(x, profile, system);
    return DIOPH_OK;
}
