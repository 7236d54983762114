#include "solver/rosser/plan_gmp.h"

enum { TAPE_STEPS = 4096 };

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

static dioph_status flush(dioph_context *ctx, dioph_rosser_work *work, dioph_plan *plan)
{
    DIOPH_TRY(dioph_replay(ctx, work, NULL, plan));
    plan->length = 0;
    return dioph_poll(ctx);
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
    return plan->length == TAPE_STEPS ? flush(ctx, work, plan) : DIOPH_OK;
}

dioph_status dioph_rosser_gmp(dioph_context *ctx, dioph_rosser_work *work, dioph_plan *plan,
                              mpz_ptr top)
{
    plan->tape = dioph_buffer_reserve(&work->tape, TAPE_STEPS, sizeof *plan->tape);
    if (!plan->tape)
        return DIOPH_ERR_MEMORY;
    tree_gmp tree = {.values = top};
    uint32_t *leaves = tree_start_gmp(&tree, plan->scratch, plan->shift);
    for (uint32_t j = 0; j < tree.leaves; j++)
        leaves[j] = j < plan->live && mpz_sgn(top + j) ? j : j | ZERO_KEY;
    tree_build_gmp(&tree);
    uint32_t first = tree_exchange_gmp(&tree, tree.winner | ZERO_KEY);
    uint32_t second = tree_exchange_gmp(&tree, tree.winner | ZERO_KEY);
    plan->length = 0;
    for (plan->iterations = 1;; plan->iterations++) {
        DIOPH_TRY(reduce(ctx, work, plan, top + plan->live, plan->rhs, top + first, first));
        if (second & ZERO_KEY)
            break;
        DIOPH_TRY(reduce(ctx, work, plan, top + first, first, top + second, second));
        const uint32_t remainder = mpz_sgn(top + first) ? first : first | ZERO_KEY;
        first = second;
        second = tree_exchange_gmp(&tree, remainder);
    }
    plan->pivot = first;
    return flush(ctx, work, plan);
}
