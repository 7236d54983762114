#include "solver/rosser/replay_gmp.h"

#include "kernels/cpu.h"
#include "solver/rosser/rosser.h"

enum { STEPS_PER_POLL = 256 };

typedef struct memory {
    dioph_store matrix; /* vector j: the new column j, or the change in rhs, from the live ones */
    dioph_store old;    /* one entry of each live column */
} memory;

static void release_memory(void *workspace)
{
    dioph_store_free(&((memory *)workspace)->matrix);
    dioph_store_free(&((memory *)workspace)->old);
}

static const dioph_workspace_type memory_type = {sizeof(memory), NULL, release_memory};

static dioph_status one_by_one(dioph_context *ctx, const dioph_gmp_slab *slab,
                               const dioph_step *tape, size_t steps)
{
    for (size_t k = 0; k < steps; k++) {
        dioph_view view;
        DIOPH_TRY(dioph_store_submul_range(
            &ctx->arith, slab->columns, tape[k].target, slab->columns, tape[k].source,
            dioph_view_i128(&view, tape[k].quotient), slab->first, slab->end));
        if (k % STEPS_PER_POLL == STEPS_PER_POLL - 1)
            DIOPH_TRY(dioph_poll(ctx));
    }
    return DIOPH_OK;
}

/* Takes as many steps on the identity as a word holds, and counts the products that they leave. */
static dioph_status gather(const dioph_context *ctx, dioph_store *matrix, size_t *steps,
                           size_t *products, const dioph_gmp_slab *slab, const dioph_step *tape)
{
    const size_t live = slab->live, count = slab->rhs == DIOPH_NO_COLUMN ? live : slab->rhs + 1;
    DIOPH_TRY(dioph_store_reset(matrix, count, live, DIOPH_WIDTH_64));
    for (size_t j = 0; j < live; j++)
        dioph_store_i64(matrix, j)[j] = 1;
    dioph_i64 *entries = dioph_store_i64(matrix, 0);
    *steps = DIOPH_TABLE_FOR(ctx->options.isa, dioph_rosser)
                 ->replay_i64(entries, matrix->stride, matrix->stride, tape, *steps);
    *products = 0;
    for (size_t k = 0; k < count * matrix->stride; k++)
        *products += entries[k] != 0;
    return DIOPH_OK;
}

static void add_products(mpz_ptr sum, const dioph_i64 *factors, mpz_srcptr values, size_t count)
{
    for (size_t k = 0; k < count; k++)
        if (factors[k] > 0)
            mpz_addmul_ui(sum, values + k, (unsigned long)factors[k]);
        else if (factors[k] < 0)
            mpz_submul_ui(sum, values + k, (unsigned long)-factors[k]);
}

static dioph_status multiply(dioph_context *ctx, memory *held, const dioph_gmp_slab *slab)
{
    const size_t live = slab->live;
    DIOPH_TRY(dioph_store_shape(&held->old, 1, live, DIOPH_WIDTH_GMP));
    mpz_ptr old = dioph_store_mpz(&held->old, 0);
    for (size_t i = slab->first; i < slab->end; i++) {
        for (size_t j = 0; j < live; j++) {
            mpz_set_ui(old + j, 0);
            mpz_swap(old + j, dioph_store_mpz(slab->columns, j) + i);
        }
        for (size_t j = 0; j < held->matrix.count; j++)
            if (j < live || j == slab->rhs)
                add_products(dioph_store_mpz(slab->columns, j) + i,
                             dioph_store_i64(&held->matrix, j), old, live);
        DIOPH_TRY(dioph_poll(ctx));
    }
    return DIOPH_OK;
}

dioph_status dioph_replay_gmp(dioph_context *ctx, const dioph_gmp_slab *slab,
                              const dioph_step *tape, size_t steps)
{
    while (ctx->arith.min_width != DIOPH_WIDTH_GMP && steps > slab->live * slab->live) {
        memory *held = dioph_workspace(ctx, &memory_type);
        if (!held)
            return DIOPH_ERR_MEMORY;
        size_t run = steps, products;
        DIOPH_TRY(gather(ctx, &held->matrix, &run, &products, slab, tape));
        if (run > products) {
            DIOPH_TRY(multiply(ctx, held, slab));
        } else {
            run += run == 0;
            DIOPH_TRY(one_by_one(ctx, slab, tape, run));
            DIOPH_TRY(dioph_poll(ctx));
        }
        tape += run;
        steps -= run;
    }
    return one_by_one(ctx, slab, tape, steps);
}
