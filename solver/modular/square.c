/* Determinants and nonsingular systems. */
#include "solver/modular/system.h"

/* From this order on, lifting one right side may find most of a determinant sooner than primes. */
enum { LEAST_LIFTED_ORDER = 48 };

typedef struct request {
    mpz_ptr denominator;
    dioph_store *x; /* NULL if only the determinant is wanted */
    bool least;     /* the denominator is to be the least, rather than the determinant */
    size_t likely_bits;
} request;

static dioph_status solve_square(dioph_context *ctx, dioph_system *system, void *data)
{
    const request *wanted = data;
    dioph_store *x = wanted->x;
    system->likely_bits = wanted->likely_bits;
    DIOPH_TRY(dioph_system_solve(ctx, system, x ? DIOPH_GOAL_SQUARE : DIOPH_GOAL_DIVISOR));
    if (system->rank < system->a->count)
        return DIOPH_ERR_SINGULAR;
    DIOPH_TRY(wanted->least ? dioph_system_expand(ctx, system)
                            : dioph_system_determinant(ctx, system, x != NULL));
    mpz_set(wanted->denominator, system->denominator);
    if (dioph_system_give(x, system) < 0)
        dioph_negate_fractions(x, wanted->denominator);
    if (wanted->least)
        DIOPH_TRY(dioph_lowest_terms(ctx, x, wanted->denominator, system->t));
    return x ? dioph_store_narrow(x, ctx->arith.min_width) : DIOPH_OK;
}

dioph_status dioph_adjugate_solve(dioph_context *ctx, mpz_ptr det, dioph_store *x,
                                  const dioph_store *b, const dioph_store *r)
{
    return dioph_with_system(ctx, b, r, solve_square, &(request){.denominator = det, .x = x});
}

dioph_status dioph_short_solve(dioph_context *ctx, mpz_ptr denominator, dioph_store *x,
                               const dioph_store *b, const dioph_store *r, size_t bits)
{
    return dioph_with_system(ctx, b, r, solve_square, &(request){denominator, x, true, bits});
}

dioph_status dioph_rational_solve(dioph_context *ctx, mpz_ptr denominator, dioph_store *x,
                                  const dioph_store *b, const dioph_store *r)
{
    return dioph_short_solve(ctx, denominator, x, b, r, 0);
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
        status = dioph_adjugate_solve(ctx, det, NULL, a, probed ? &probe : NULL);
    dioph_store_free(&probe);
    if (status != DIOPH_ERR_SINGULAR)
        return status;
    mpz_set_ui(det, 0);
    return DIOPH_OK;
}
