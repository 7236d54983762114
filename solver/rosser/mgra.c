/* MGRA. Before row i, vectors 0..live-1 of `columns` are a basis U of the kernel of the earlier
 * rows, and vector `live` is their solution v. */
#include "solver/rosser/rosser.h"

#include "kernels/columns/columns.h"
#include "solver/core/parallel.h"
#include "solver/rosser/floating.h"

enum {
    DOTS_PER_TASK = 64,
    THREAD_ENTRIES = 100 * 1000, /* products that pay for waking a team */
    LARGE_ENTRIES = 32 * 1024    /* a basis that is handed over rather than copied */
};

typedef struct mgra {
    dioph_store columns, top;
    size_t live;
    const dioph_store *a;
    size_t row;
    atomic_bool inexact;
    mpz_t residual;
} mgra;

static void init_mgra(void *memory)
{
    mpz_init(((mgra *)memory)->residual);
}

static void release_mgra(void *memory)
{
    mgra *state = memory;
    dioph_store_free(&state->columns);
    dioph_store_free(&state->top);
    mpz_clear(state->residual);
}

static const dioph_workspace_type mgra_type = {sizeof(mgra), init_mgra, release_mgra};

static dioph_status dots_task(dioph_context *ctx, size_t thread, size_t index, void *data)
{
    (void)thread;
    mgra *state = data;
    const size_t first = index * DOTS_PER_TASK,
                 count = dioph_min(DOTS_PER_TASK, state->live + 1 - first);
    if (!ctx->arith.kernels->dots_i64(dioph_store_i64(&state->top, 0) + first,
                                      dioph_store_i64(&state->columns, first), count,
                                      dioph_store_i64(state->a, state->row), state->columns.stride))
        atomic_store(&state->inexact, true);
    return DIOPH_OK;
}

/* top = (U^T a_i, a_i . v). */
static dioph_status project_row(dioph_context *ctx, mgra *state)
{
    const size_t count = state->live + 1, n = state->a->length;
    DIOPH_TRY(dioph_store_start(&ctx->arith, &state->top, 1, count));
    if (state->live == n) { /* U = I and v = 0 */
        DIOPH_TRY(dioph_store_copy_entries(&state->top, 0, 0, state->a, state->row, 0, n));
        dioph_note_width(&ctx->arith, state->top.width);
        return DIOPH_OK;
    }
    if (ctx->options.threads > 1 && count * n >= THREAD_ENTRIES &&
        state->columns.width == DIOPH_WIDTH_64 && state->a->width == DIOPH_WIDTH_64) {
        atomic_store(&state->inexact, false);
        DIOPH_TRY(dioph_parallel_for(ctx, (count - 1) / DOTS_PER_TASK + 1, dots_task, state));
        if (!atomic_load(&state->inexact))
            return DIOPH_OK;
    }
    return dioph_store_dots(&ctx->arith, &state->top, 0, &state->columns, 0, count, state->a,
                            state->row);
}

static dioph_status subtract_rhs(dioph_context *ctx, mgra *state, const dioph_store *b)
{
    dioph_store *top = &state->top;
    if (top->width == DIOPH_WIDTH_64 && b->width == DIOPH_WIDTH_64 &&
        dioph_checked_submul_i64(dioph_store_i64(top, 0) + state->live, 1,
                                 dioph_store_i64(b, 0)[state->row]))
        return DIOPH_OK;
    dioph_view left, right;
    mpz_sub(state->residual, dioph_store_view(&left, top, 0, state->live),
            dioph_store_view(&right, b, 0, state->row));
    return dioph_store_assign(&ctx->arith, top, 0, state->live, state->residual);
}

static dioph_status hand_over(dioph_solution *out, mgra *state)
{
    const size_t n = state->a->length;
    out->rank = n - state->live;
    DIOPH_TRY(dioph_store_copy_range(&out->particular, &state->columns, state->live, 1));
    if (state->live * n < LARGE_ENTRIES || state->live < n / 2)
        return dioph_store_copy_range(&out->kernel, &state->columns, 0, state->live);
    dioph_store_exchange(&out->kernel, &state->columns);
    return dioph_store_resize(&out->kernel, state->live, n);
}

dioph_status dioph_mgra_within(dioph_context *ctx, dioph_solution *out, bool *finished,
                               const dioph_store *a, const dioph_store *b, size_t max_bits)
{
    const size_t m = a->count, n = a->length;
    mgra *state = dioph_workspace(ctx, &mgra_type);
    if (!state)
        return DIOPH_ERR_MEMORY;
    state->a = a;
    DIOPH_TRY(dioph_mgra_floating_rows(ctx, &state->row, &out->solvable, &state->columns, a, b));
    if (state->row == 0)
        DIOPH_TRY(dioph_store_identity(&ctx->arith, &state->columns, n + 1, n));
    state->live = n - state->row;
    *finished = true;
    for (; state->row < m && out->solvable; state->row++) {
        const size_t live = state->live;
        uint64_t steps;
        DIOPH_TRY(dioph_progress(ctx, "rows", state->row, m));
        DIOPH_TRY(project_row(ctx, state));
        DIOPH_TRY(subtract_rhs(ctx, state, b));
        if (state->top.width != DIOPH_WIDTH_64 && dioph_store_bits(&state->top) > max_bits) {
            *finished = false;
            return DIOPH_OK;
        }
        DIOPH_TRY(dioph_rosser_row(ctx, &steps, &state->columns, live, live, &state->top));
        ctx->counters[DIOPH_COUNTER_MULTIPLICATIONS] += dioph_mgra_multiplications(n, live, steps);
        out->solvable = dioph_store_sign(&state->top, 0, live) == 0;
        if (steps > 0) /* v takes the place of the column that holds the gcd */
            dioph_store_swap(&state->columns, --state->live, live);
    }
    return out->solvable ? hand_over(out, state) : DIOPH_OK;
}

dioph_status dioph_mgra_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                              const dioph_store *b)
{
    bool finished;
    return dioph_mgra_within(ctx, out, &finished, a, b, SIZE_MAX);
}
