#include "solver/forms/shrink.h"

#include "solver/core/rows.h"
#include "solver/lattice/lll.h"
#include "solver/lattice/reduce.h"

enum {
    MAX_SWEEPS = 64,
    /* In larger or wider transforms, pairs of unit factors cost much and gain little. */
    ALL_PAIRS_RANK = 64
};

dioph_status dioph_shrink_by_kernel(dioph_context *ctx, dioph_store *transform, size_t rank,
                                    const dioph_store *equations)
{
    const size_t m = transform->count;
    if (rank == m)
        return DIOPH_OK;
    DIOPH_SCOPED(dioph_solution_free) dioph_solution solution = {0};
    DIOPH_SCOPED_STORE(zero);
    dioph_method used;
    DIOPH_TRY(dioph_store_reset(&zero, 1, equations->count, DIOPH_WIDTH_64));
    DIOPH_TRY(dioph_reduced_solve(ctx, &solution, &used, equations, &zero));
    DIOPH_TRY(dioph_store_resize(transform, rank, m));
    DIOPH_TRY(dioph_nearest_plane(ctx, transform, &solution.kernel, NULL));
    DIOPH_TRY(dioph_store_narrow(transform, ctx->arith.min_width));
    DIOPH_TRY(dioph_store_resize(transform, m, m));
    for (size_t i = rank; i < m; i++)
        DIOPH_TRY(
            dioph_copy_entries(&ctx->arith, transform, i, 0, &solution.kernel, i - rank, 0, m));
    return DIOPH_OK;
}

typedef struct pairs {
    dioph_arith *arith;
    dioph_store *u, *v;
    const dioph_store *factors;
    mpz_t alpha, beta, slope, curvature, dot;
    bool changed;
} pairs;

/* Adds weight x[i] . x[k] to the slope, and weight^2 |x[k]|^2 to the curvature. */
static void add_terms(pairs *p, const dioph_store *x, size_t i, size_t k, mpz_srcptr weight)
{
    dioph_store_dot(p->arith, p->dot, x, i, x, k);
    mpz_addmul(p->slope, p->dot, weight);
    dioph_store_dot(p->arith, p->dot, x, k, x, k);
    mpz_mul(p->dot, p->dot, weight);
    mpz_addmul(p->curvature, p->dot, weight);
}

/* With alpha d[k] + beta d[i] = 0, u[i] -= t alpha u[k] and v[k] -= t beta v[i] cancel in U A V.
 * Takes the t that makes the sum of the two squared norms least. */
static dioph_status shrink_pair(pairs *p, size_t i, size_t k)
{
    dioph_store_get(p->alpha, p->factors, 0, i);
    dioph_store_get(p->beta, p->factors, 0, k);
    mpz_set(p->dot, i < k ? p->alpha : p->beta);
    mpz_divexact(p->alpha, p->alpha, p->dot);
    mpz_divexact(p->beta, p->beta, p->dot);
    mpz_neg(p->beta, p->beta);
    mpz_set_ui(p->slope, 0);
    mpz_set_ui(p->curvature, 0);
    add_terms(p, p->u, i, k, p->alpha);
    add_terms(p, p->v, k, i, p->beta);
    mpz_mul_2exp(p->slope, p->slope, 1);
    if (mpz_cmpabs(p->slope, p->curvature) <= 0)
        return DIOPH_OK;
    mpz_add(p->slope, p->slope, p->curvature);
    mpz_mul_2exp(p->curvature, p->curvature, 1);
    mpz_fdiv_q(p->dot, p->slope, p->curvature);
    mpz_mul(p->alpha, p->alpha, p->dot);
    mpz_mul(p->beta, p->beta, p->dot);
    p->changed = true;
    DIOPH_TRY(dioph_store_submul(p->arith, p->u, i, p->u, k, p->alpha));
    return dioph_store_submul(p->arith, p->v, k, p->v, i, p->beta);
}

/* Visits the pairs whose later index is at least `first`. */
static dioph_status sweep(dioph_context *ctx, pairs *p, size_t first)
{
    for (size_t k = first; k < p->factors->length; k++)
        for (size_t i = 0; i < k; i++) {
            DIOPH_TRY(dioph_progress(ctx, "reducing the transforms", k, p->factors->length));
            DIOPH_TRY(shrink_pair(p, i, k));
            DIOPH_TRY(shrink_pair(p, k, i));
        }
    DIOPH_TRY(dioph_store_narrow(p->u, p->arith->min_width));
    return dioph_store_narrow(p->v, p->arith->min_width);
}

static size_t total_bits(const pairs *p)
{
    size_t bits = 0;
    for (size_t i = 0; i < p->factors->length; i++)
        bits += dioph_store_vector_bits(p->u, i) + dioph_store_vector_bits(p->v, i);
    return bits;
}

static dioph_status run_sweeps(dioph_context *ctx, pairs *p)
{
    const size_t rank = p->factors->length;
    size_t units = 0;
    dioph_view view;
    while (units < rank && mpz_cmp_ui(dioph_store_view(&view, p->factors, 0, units), 1) == 0)
        units++;
    for (size_t round = 0; round < MAX_SWEEPS; round++) {
        const bool cheap =
            rank <= ALL_PAIRS_RANK && dioph_store_bits(p->u) < 128 && dioph_store_bits(p->v) < 128;
        const size_t before = total_bits(p);
        p->changed = false;
        DIOPH_TRY(sweep(ctx, p, cheap ? 0 : units));
        if (!p->changed || (!cheap && total_bits(p) > before - before / 64))
            break;
    }
    return DIOPH_OK;
}

dioph_status dioph_shrink_in_pairs(dioph_context *ctx, dioph_store *left, dioph_store *right,
                                   const dioph_store *factors)
{
    pairs p = {.arith = &ctx->arith, .u = left, .v = right, .factors = factors};
    mpz_inits(p.alpha, p.beta, p.slope, p.curvature, p.dot, NULL);
    const dioph_status status = run_sweeps(ctx, &p);
    mpz_clears(p.alpha, p.beta, p.slope, p.curvature, p.dot, NULL);
    return status;
}
