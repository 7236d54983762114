/* Determinants and nonsingular systems. */
#include "solver/modular/system.h"

/* From this order on, lifting one right side may find most of a determinant sooner than primes. */
enum { LEAST_LIFTED_ORDER = 48 };

/* Moves each row of `x`, if there is one, to the place of its unknown. Returns the sign of the
 * pivot order, which it undoes. */
static int sort_unknowns(dioph_store *x, size_t *cols, size_t n)
{
    int sign = 1;
    for (size_t i = 0; i < n; i++)
        while (cols[i] != i) {
            const size_t k = cols[i];
            if (x)
                dioph_store_swap(x, i, k);
            cols[i] = cols[k];
            cols[k] = k;
            sign = -sign;
        }
    return sign;
}

/* `x` is NULL if only the determinant is wanted. */
static dioph_status solve_system(dioph_context *ctx, mpz_ptr denominator, dioph_store *x,
                                 dioph_system *system, bool least)
{
    const size_t n = system->a->count;
    DIOPH_TRY(dioph_system_solve(ctx, system, x ? DIOPH_GOAL_SQUARE : DIOPH_GOAL_DIVISOR));
    if (system->rank < n)
        return DIOPH_ERR_SINGULAR;
    DIOPH_TRY(least ? dioph_system_expand(ctx, system)
                    : dioph_system_determinant(ctx, system, x != NULL));
    mpz_set(denominator, system->denominator);
    if (x)
        dioph_store_exchange(x, &system->x);
    if (sort_unknowns(x, system->cols, n) < 0)
        dioph_negate_fractions(x, denominator);
    if (least)
        DIOPH_TRY(dioph_lowest_terms(ctx, x, denominator, system->t));
    return x ? dioph_store_narrow(x, ctx->arith.min_width) : DIOPH_OK;
}

static dioph_status solve_square(dioph_context *ctx, mpz_ptr denominator, dioph_store *x,
                                 const dioph_store *b, const dioph_store *r, bool least,
                                 size_t likely_bits)
{
    dioph_system *system;
    dioph_status status = dioph_system_open(ctx, &system, b, r);
    if (status == DIOPH_OK) {
        system->likely_bits = likely_bits;
        status = solve_system(ctx, denominator, x, system, least);
    }
    dioph_system_close(system);
    return status;
}

dioph_status dioph_adjugate_solve(dioph_context *ctx, mpz_ptr det, dioph_store *x,
                                  const dioph_store *b, const dioph_store *r)
{
    return solve_square(ctx, det, x, b, r, false, 0);
}

dioph_status dioph_rational_solve(dioph_context *ctx, mpz_ptr denominator, dioph_store *x,
                                  const dioph_store *b, const dioph_store *r)
{
    return solve_square(ctx, denominator, x, b, r, true, 0);
}

dioph_status dioph_short_solve(dioph_context *ctx, mpz_ptr denominator, dioph_store *x,
                               const dioph_store *b, const dioph_store *r, size_t bits)
{
    return solve_square(ctx, denominator, x, b, r, true, bits);
}

/* A scrambled right side, whose solution has about the largest invariant factor as denominator. */
static dioph_status make_probe(dioph_store *probe, size_t n)
{
    DIOPH_TRY(dioph_store_reset(probe, n, 1, DIOPH_WIDTH_64));
    dioph_u64 state = 0;
    for (size_t i = 0; i < n; i++)
        dioph_store_i64(probe, i)[0] = dioph_scramble(&state);
    return DIOPH_OK;
}

dioph_status dioph_determinant(dioph_context *ctx, mpz_ptr det, const dioph_store *a)
{
    dioph_store probe = {0};
    const bool probed = a->count >= LEAST_LIFTED_ORDER;
    dioph_status status = probed ? make_probe(&probe, a->count) : DIOPH_OK;
    if (status == DIOPH_OK)
        status = solve_square(ctx, det, NULL, a, probed ? &probe : NULL, false, 0);
    dioph_store_free(&probe);
    if (status != DIOPH_ERR_SINGULAR)
        return status;
    mpz_set_ui(det, 0);
    return DIOPH_OK;
}
