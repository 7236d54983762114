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

bool dioph_plan_tree_i128(dioph_plan *plan, const dioph_i128 *top)
{
    return plan_i128(plan, top);
}
