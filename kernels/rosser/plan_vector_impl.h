/* The choice of planner on a SIMD instruction set, whose narrow_* and wide_* operations on vectors
 * of 32-bit and 64-bit keys come before this. */
#include "kernels/rosser/plan_scalars.h"

#define NAME narrow
#define KEY uint32_t
#define KEYS(op) narrow_##op
#define BIAS 0
#define LANES (2 * VECTOR_LANES)
#include "kernels/rosser/plan_registers_impl.h"

#define NAME wide
#define KEY dioph_u64
#define KEYS(op) wide_##op
#define BIAS WIDE_BIAS
#define LANES VECTOR_LANES
#include "kernels/rosser/plan_registers_impl.h"

static void plan_i64(dioph_plan *plan, const dioph_i64 *top)
{
    const unsigned key_bits = plan->bits + plan->shift;
    if (plan->live >= 2 && key_bits <= 32 && plan_narrow(plan, top))
        return;
    if (plan->live >= 2 && key_bits <= WIDE_KEY_BITS && plan_wide(plan, top))
        return;
    dioph_plan_tree_i64(plan, top);
}
