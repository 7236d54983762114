#include "kernels/rosser/plan_scalars.h"
#include "kernels/rosser/tape_sink.h"

#define TOP i64
#define KEY dioph_u64
#include "kernels/rosser/plan_tree_impl.h"

#define TOP i128
#define KEY dioph_u128
#include "kernels/rosser/plan_tree_impl.h"

void dioph_plan_tree_i64(dioph_plan *plan, const dioph_i64 *top)
{
    plan_i64(plan, top); /* quotients of int64 values always fit */
}

bool dioph_plan_tree_i128(dioph_plan *plan, dioph_i64 *rest, const dioph_i128 *top)
{
    if (!plan_i128(plan, top))
        return false;
    /* What is left fits a word, so the steps may be taken modulo 2^64. */
    dioph_u64 *values = (dioph_u64 *)rest;
    for (size_t j = 0; j < plan->live; j++)
        values[j] = (dioph_u64)dioph_abs_i128(top[j]);
    for (const dioph_step *step = plan->tape; step < plan->tape + plan->length; step++)
        if (step->target != plan->rhs)
            values[step->target] -= (dioph_u64)step->quotient * values[step->source];
    values[plan->live] = (dioph_u64)plan->theta;
    return true;
}
