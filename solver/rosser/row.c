/* One equation: the choice of planner. */
#include "kernels/cpu.h"
#include "solver/rosser/plan_gmp.h"
#include "solver/rosser/rosser.h"

static void init_work(void *memory)
{
    mpz_init(((dioph_rosser_work *)memory)->quotient);
}

static void release_work(void *memory)
{
    dioph_rosser_work *work = memory;
    dioph_buffer_free(&work->tape);
    dioph_buffer_free(&work->tree);
    dioph_buffer_free(&work->rest);
    dioph_buffer_free(&work->estimates);
    dioph_buffer_free(&work->signs);
    dioph_buffer_free(&work->taken);
    mpz_clear(work->quotient);
}

static const dioph_workspace_type work_type = {sizeof(dioph_rosser_work), init_work, release_work};

/* Numbers with the signs of the top row. */
static const dioph_i64 *signs_of(dioph_rosser_work *work, const dioph_store *top)
{
    if (top->width == DIOPH_WIDTH_64)
        return dioph_store_i64(top, 0);
    dioph_i64 *signs = dioph_buffer_reserve(&work->signs, work->live, sizeof *signs);
    for (size_t j = 0; signs && j < work->live; j++)
        signs[j] = dioph_store_sign(top, 0, j);
    return signs;
}

/* Adds the steps that the two-word planner has left. */
static void finish_in_one_word(const dioph_rosser_work *work, dioph_plan *plan,
                               const dioph_i64 *rest)
{
    const dioph_plan head = *plan;
    plan->bits = dioph_bits_u128((dioph_u128)head.gcd);
    if (plan->bits + plan->shift > DIOPH_WORD_KEY_BITS)
        return;
    plan->tape += head.length;
    dioph_plan_in_one_word(work, plan, rest);
    plan->tape = head.tape;
    plan->length += head.length;
    plan->iterations += head.iterations - 1;
}

/* Sets *planned unless the keys or a quotient need GMP. */
static dioph_status plan_in_words(dioph_rosser_work *work, dioph_plan *plan, bool *planned,
                                  dioph_store *top)
{
    *planned = top->width != DIOPH_WIDTH_GMP && plan->bits + plan->shift <= 128;
    if (!*planned)
        return DIOPH_OK;
    plan->tape = dioph_buffer_reserve(&work->tape, dioph_tape_capacity(plan->live, plan->bits),
                                      sizeof *plan->tape);
    if (!plan->tape)
        return DIOPH_ERR_MEMORY;
    if (top->width == DIOPH_WIDTH_64 && plan->bits + plan->shift <= DIOPH_WORD_KEY_BITS) {
        dioph_plan_in_one_word(work, plan, dioph_store_i64(top, 0));
        return DIOPH_OK;
    }
    dioph_i64 *rest = dioph_buffer_reserve(&work->rest, plan->live + 1, sizeof *rest);
    if (!rest)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_store_widen(top, DIOPH_WIDTH_128));
    *planned = dioph_plan_tree_i128(plan, rest, dioph_store_i128(top, 0));
    if (*planned)
        finish_in_one_word(work, plan, rest);
    return DIOPH_OK;
}

static dioph_status run(dioph_context *ctx, dioph_rosser_work *work, dioph_plan *plan,
                        dioph_store *top)
{
    bool planned;
    DIOPH_TRY(plan_in_words(work, plan, &planned, top));
    const dioph_i64 *signs = signs_of(work, top);
    if (!signs)
        return DIOPH_ERR_MEMORY;
    if (planned) {
        dioph_view view;
        DIOPH_TRY(dioph_replay(ctx, work, signs, plan));
        dioph_store_put(top, 0, plan->live - 1, dioph_view_i128(&view, plan->gcd));
        dioph_store_put(top, 0, plan->live, dioph_view_i128(&view, plan->theta));
        return DIOPH_OK;
    }
    DIOPH_TRY(dioph_store_widen(top, DIOPH_WIDTH_GMP));
    dioph_note_width(&ctx->arith, DIOPH_WIDTH_GMP);
    mpz_ptr keys = dioph_store_mpz(top, 0);
    for (size_t j = 0; j < plan->live; j++)
        if (signs[j] < 0) {
            mpz_neg(keys + j, keys + j);
            dioph_store_negate(work->columns, j);
        }
    DIOPH_TRY(dioph_rosser_gmp(ctx, work, plan, top));
    mpz_swap(keys + plan->pivot, keys + plan->live - 1);
    return DIOPH_OK;
}

dioph_status dioph_rosser_row(dioph_context *ctx, uint64_t *steps, dioph_store *columns,
                              size_t live, size_t rhs, dioph_store *top)
{
    *steps = 0;
    const size_t bits = dioph_store_range_bits(top, 0, 0, live);
    if (bits == 0)
        return DIOPH_OK;
    if (columns->count > INT32_MAX)
        return dioph_fail(ctx, DIOPH_ERR_LIMIT, "Rosser's algorithm takes fewer than 2^31 columns");
    dioph_rosser_work *work = dioph_workspace(ctx, &work_type);
    if (!work)
        return DIOPH_ERR_MEMORY;
    work->kernels = DIOPH_TABLE_FOR(ctx->options.isa, dioph_rosser);
    work->columns = columns;
    work->live = live;
    work->rhs = rhs;
    dioph_plan plan = {.live = live,
                       .rhs = (uint32_t)rhs,
                       .shift = dioph_bits_u64(live - 1),
                       .bits = (unsigned)dioph_min(bits, 256)};
    plan.scratch = dioph_buffer_reserve(&work->tree, dioph_tree_bytes(plan.shift), 1);
    if (!plan.scratch)
        return DIOPH_ERR_MEMORY;
    if (top->width > ctx->arith.min_width)
        DIOPH_TRY(dioph_store_narrow(top, ctx->arith.min_width));
    DIOPH_TRY(run(ctx, work, &plan, top));
    dioph_store_swap(columns, plan.pivot, live - 1);
    ctx->counters[DIOPH_COUNTER_ROSSER_STEPS] += plan.iterations;
    *steps = plan.iterations;
    return DIOPH_OK;
}
