#include "solver/gra/gra.h"

typedef struct row_work {
    dioph_store s, tau; /* the equation in the current parameters: s . y = tau */
    dioph_solution step;
    dioph_store product;
    mpz_t residual;
} row_work;

static void init_work(void *memory)
{
    mpz_init(((row_work *)memory)->residual);
}

static void release_work(void *memory)
{
    row_work *w = memory;
    dioph_store_free(&w->s);
    dioph_store_free(&w->tau);
    dioph_store_free(&w->product);
    dioph_solution_free(&w->step);
    mpz_clear(w->residual);
}

static const dioph_workspace_type work_type = {sizeof(row_work), init_work, release_work};

/* s = U^T a_i and tau = b_i - a_i . v */
static dioph_status restate_row(dioph_arith *arith, row_work *w, const dioph_solution *so_far,
                                const dioph_store *a, const dioph_store *b, size_t i)
{
    const size_t live = so_far->kernel.count;
    DIOPH_TRY(dioph_store_start(arith, &w->s, 1, live));
    DIOPH_TRY(dioph_store_dots(arith, &w->s, 0, &so_far->kernel, 0, live, a, i));
    dioph_view view;
    dioph_store_dot(arith, w->residual, &so_far->particular, 0, a, i);
    mpz_sub(w->residual, dioph_store_view(&view, b, 0, i), w->residual);
    DIOPH_TRY(dioph_store_start(arith, &w->tau, 1, 1));
    return dioph_store_assign(arith, &w->tau, 0, 0, w->residual);
}

/* Vector i of `out` gains the combination of `basis` that vector i of `weights` gives. */
static dioph_status add_product(dioph_context *ctx, mpz_ptr weight, dioph_store *out,
                                const dioph_store *weights, const dioph_store *basis)
{
    for (size_t i = 0; i < weights->count; i++) {
        DIOPH_TRY(dioph_poll(ctx));
        for (size_t k = 0; k < weights->length; k++) {
            if (dioph_store_sign(weights, i, k) == 0)
                continue;
            dioph_view view;
            mpz_neg(weight, dioph_store_view(&view, weights, i, k));
            DIOPH_TRY(dioph_store_submul(&ctx->arith, out, i, basis, k, weight));
        }
    }
    return DIOPH_OK;
}

/* v = v + U v' and U = U U', for the step's solution y = v' + U' y'. */
static dioph_status substitute(dioph_context *ctx, row_work *w, dioph_solution *so_far)
{
    dioph_store *basis = &so_far->kernel;
    DIOPH_TRY(add_product(ctx, w->residual, &so_far->particular, &w->step.particular, basis));
    DIOPH_TRY(dioph_store_start(&ctx->arith, &w->product, basis->count - 1, basis->length));
    DIOPH_TRY(add_product(ctx, w->residual, &w->product, &w->step.kernel, basis));
    dioph_store_exchange(basis, &w->product);
    return DIOPH_OK;
}

dioph_status dioph_solve_by_rows(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                 const dioph_store *b, dioph_engine *solve_one)
{
    out->solvable = true;
    out->rank = 0;
    row_work *w = dioph_workspace(ctx, &work_type);
    if (!w)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_store_start(&ctx->arith, &out->particular, 1, a->length));
    DIOPH_TRY(dioph_store_identity(&ctx->arith, &out->kernel, a->length, a->length));
    for (size_t i = 0; i < a->count && out->solvable; i++) {
        DIOPH_TRY(dioph_progress(ctx, "equations", i, a->count));
        DIOPH_TRY(restate_row(&ctx->arith, w, out, a, b, i));
        if (dioph_store_is_zero(&w->s, 0)) {
            out->solvable = dioph_store_is_zero(&w->tau, 0);
            continue;
        }
        DIOPH_TRY(solve_one(ctx, &w->step, &w->s, &w->tau));
        out->solvable = w->step.solvable;
        if (out->solvable) {
            DIOPH_TRY(substitute(ctx, w, out));
            out->rank++;
        }
    }
    return DIOPH_OK;
}
