#include "solver/rosser/leading.h"

#include "solver/rosser/replay_gmp.h"

/* A top, in units of the dropped bits, is within `error` of `value`. */
typedef struct estimate {
    dioph_u64 value, error;
} estimate;

/* Returns whether the target is still surely positive. Nothing wraps: a source's error is at most
 * its value, so the error gains at most what the value loses. */
static bool take(estimate *tops, const dioph_step *step)
{
    estimate *target = tops + step->target;
    target->value -= (dioph_u64)step->quotient * tops[step->source].value;
    target->error += (dioph_u64)step->quotient * tops[step->source].error;
    return target->value > target->error;
}

/* The length of the longest head of the tape that is sure. A step on C is if it leaves its target
 * positive and its source the largest of all, and B, after any step of its own, between zero and
 * that source. The next source is the runner-up among the estimates. */
static size_t sure_steps(estimate *tops, const dioph_plan *round)
{
    const dioph_step *tape = round->tape;
    const estimate *rhs = tops + round->rhs;
    dioph_u64 most_error = 1;
    size_t sure = 0;
    while (sure + 2 < round->length && tape[sure].target != round->rhs) {
        const dioph_step *step = tape + sure, *next = step + 1;
        const estimate source = tops[step->source];
        if (!take(tops, step) || (next->target == round->rhs && !take(tops, next++)))
            break;
        if (tops[step->target].error > most_error)
            most_error = tops[step->target].error;
        if (source.value - tops[next->source].value <= source.error + most_error ||
            source.value - rhs->value <= source.error + rhs->error)
            break;
        sure = (size_t)(next - tape);
    }
    return sure;
}

/* Plans on the leading bits, and cuts the tape where it stops being sure. */
static dioph_status plan_round(dioph_rosser_work *work, dioph_plan *round, const dioph_store *top)
{
    const size_t count = round->live + 1, bits = dioph_store_range_bits(top, 0, 0, round->live);
    dioph_i64 *words = dioph_buffer_reserve(&work->rest, count, sizeof *words);
    estimate *tops = dioph_buffer_reserve(&work->estimates, count, sizeof *tops);
    if (!words || !tops)
        return DIOPH_ERR_MEMORY;
    round->bits = (unsigned)dioph_min(bits, DIOPH_WORD_KEY_BITS - round->shift);
    const size_t dropped = bits - round->bits;
    for (size_t j = 0; j < count; j++) {
        mpz_srcptr x = dioph_store_mpz(top, 0) + j;
        const mp_size_t limb = (mp_size_t)(dropped / GMP_NUMB_BITS);
        const dioph_u128 pair =
            (dioph_u128)mpz_getlimbn(x, limb + 1) << GMP_NUMB_BITS | mpz_getlimbn(x, limb);
        words[j] = (dioph_i64)(pair >> dropped % GMP_NUMB_BITS);
        tops[j] = (estimate){(dioph_u64)words[j], 1};
    }
    dioph_plan_in_one_word(work, round, words);
    if (dropped > 0)
        round->length = sure_steps(tops, round);
    return DIOPH_OK;
}

dioph_status dioph_leading_steps(dioph_context *ctx, size_t *taken, dioph_rosser_work *work,
                                 dioph_plan *plan, dioph_store *top)
{
    const size_t live = plan->live;
    dioph_plan round = *plan;
    round.rhs = (uint32_t)live;
    round.tape += plan->length;
    DIOPH_TRY(plan_round(work, &round, top));
    dioph_store as_columns = *top; /* the same integers, one to a vector */
    as_columns.count = live + 1;
    as_columns.length = as_columns.stride = 1;
    DIOPH_TRY(dioph_replay_gmp(ctx, &(dioph_gmp_slab){&as_columns, live, live, 0, 1}, round.tape,
                               round.length));
    *taken = 0;
    for (dioph_step *step = round.tape; step < round.tape + round.length; step++)
        if (step->target == live)
            step->target = plan->rhs;
        else
            ++*taken;
    plan->length += round.length;
    plan->iterations += *taken;
    return DIOPH_OK;
}
