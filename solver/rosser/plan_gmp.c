#include "solver/rosser/plan_gmp.h"

#include "solver/rosser/leading.h"

/* A key is a column, or one with ZERO_KEY set, which has value zero whatever its top is. */
#define ZERO_KEY ((uint32_t)1 << 31)

static inline bool key_less(mpz_srcptr top, uint32_t a, uint32_t b)
{
    if ((a | b) & ZERO_KEY)
        return !(b & ZERO_KEY);
    const int order = mpz_cmp(top + a, top + b);
    return order ? order < 0 : a < b;
}

#define NAME gmp
#define KEY uint32_t
#define LESS(tree, a, b) key_less((tree)->values, a, b)
#define COLUMN(tree, key) ((key) & ~ZERO_KEY)
#include "kernels/rosser/tree_impl.h"

/* About the steps in which the columns gain a word, which are replayed as one matrix; but
 * no more than an eighth of the memory limit. */
static size_t full_length(const dioph_context *ctx, size_t live)
{
    enum { FEWEST = 4096, MOST = 256 * 1024 };
    const size_t length = dioph_min(FEWEST + 16 * live * live, MOST),
                 limit = ctx->arith.memory_limit;
    return limit ? dioph_min(length, limit / 8 / sizeof(dioph_step) + 1) : length;
}

static dioph_status flush(dioph_context *ctx, dioph_rosser_work *work, dioph_plan *plan)
{
    DIOPH_TRY(dioph_replay(ctx, work, NULL, plan));
    plan->length = 0;
    return dioph_poll(ctx);
}

static dioph_status flush_if_full(dioph_context *ctx, dioph_rosser_work *work, dioph_plan *plan)
{
    return plan->length >= full_length(ctx, plan->live) ? flush(ctx, work, plan) : DIOPH_OK;
}

/* Reduces `value`, the top of column `target`, by the positive top of column `source`. */
static dioph_status reduce(dioph_context *ctx, dioph_rosser_work *work, dioph_plan *plan,
                           mpz_ptr value, uint32_t target, mpz_srcptr divisor, uint32_t source)
{
    dioph_i64 quotient = 0;
    for (; quotient < 2 && mpz_cmp(value, divisor) >= 0; quotient++)
        mpz_sub(value, value, divisor);
    if (mpz_sgn(value) < 0 || (quotient == 2 && mpz_cmp(value, divisor) >= 0)) {
        mpz_fdiv_qr(work->quotient, value, value, divisor);
        mpz_add_ui(work->quotient, work->quotient, (unsigned long)quotient);
        if (dioph_mpz_width(work->quotient) != DIOPH_WIDTH_64) {
            DIOPH_TRY(flush(ctx, work, plan));
            return dioph_store_submul(&ctx->arith, work->columns, target, work->columns, source,
                                      work->quotient);
        }
        quotient = mpz_get_si(work->quotient);
    }
    if (quotient != 0)
        plan->tape[plan->length++] = (dioph_step){target, source, quotient};
    return flush_if_full(ctx, work, plan);
}

/* Takes up to `most` steps on C, with B reduced before and after each. Sets *finished, and then
 * plan->pivot, if one top alone is left. */
static dioph_status exact_steps(dioph_context *ctx, bool *finished, dioph_rosser_work *work,
                                dioph_plan *plan, mpz_ptr top, size_t most)
{
    tree_gmp tree = {.values = top};
    uint32_t *leaves = tree_start_gmp(&tree, plan->scratch, plan->shift);
    for (uint32_t j = 0; j < tree.leaves; j++)
        leaves[j] = j < plan->live && mpz_sgn(top + j) ? j : j | ZERO_KEY;
    tree_build_gmp(&tree);
    uint32_t first = tree_exchange_gmp(&tree, tree.winner | ZERO_KEY);
    uint32_t second = tree_exchange_gmp(&tree, tree.winner | ZERO_KEY);
    for (;; most--, plan->iterations++) {
        DIOPH_TRY(reduce(ctx, work, plan, top + plan->live, plan->rhs, top + first, first));
        if (second & ZERO_KEY || most == 0)
            break;
        DIOPH_TRY(reduce(ctx, work, plan, top + first, first, top + second, second));
        const uint32_t remainder = mpz_sgn(top + first) ? first : first | ZERO_KEY;
        first = second;
        second = tree_exchange_gmp(&tree, remainder);
    }
    *finished = second & ZERO_KEY;
    plan->pivot = first;
    return DIOPH_OK;
}

dioph_status dioph_rosser_gmp(dioph_context *ctx, dioph_rosser_work *work, dioph_plan *plan,
                              dioph_store *top)
{
    const size_t live = plan->live;
    plan->tape = dioph_buffer_reserve(
        &work->tape, full_length(ctx, live) + dioph_tape_capacity(live, DIOPH_WORD_KEY_BITS),
        sizeof *plan->tape);
    if (!plan->tape)
        return DIOPH_ERR_MEMORY;
    plan->length = 0;
    plan->iterations = 1;
    /* Where the leading words decide little, the runs of exact steps between tries get longer. */
    size_t run = ctx->arith.min_width == DIOPH_WIDTH_GMP ? SIZE_MAX : 0;
    for (;;) {
        bool finished;
        DIOPH_TRY(exact_steps(ctx, &finished, work, plan, dioph_store_mpz(top, 0), run));
        if (finished)
            return flush(ctx, work, plan);
        run = 2 * run + 1;
        for (size_t taken = live; taken >= live; run = taken >= live ? 1 : run) {
            DIOPH_TRY(dioph_leading_steps(ctx, &taken, work, plan, top));
            DIOPH_TRY(flush_if_full(ctx, work, plan));
        }
    }
}
