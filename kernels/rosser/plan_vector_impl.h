/* The planners of a SIMD instruction set, whose narrow_* and wide_* operations on vectors of 32-bit
 * and 64-bit keys come before this, with the numbers of registers that they may fill. */
#include "kernels/rosser/plan_scalars.h"
#include "kernels/rosser/reals.h"
#include "kernels/rosser/tape_sink.h"

/* Wide keys are compared as doubles, which is faster: finite positive ones are ordered as their bit
 * patterns are. */
typedef uint32_t narrow_key;
typedef dioph_u64 wide_key;
enum { narrow_bits = DIOPH_NARROW_KEY_BITS, wide_bits = DIOPH_WORD_KEY_BITS };
#define WIDE_INFINITY ((dioph_u64)1 << wide_bits)
#define narrow_quotient(a, b) ((a) / (b))
#define wide_quotient quotient_i64

/* Straight code with early exits, which costs half of what a loop does on a few vectors. */
#define FOR_EACH_VECTOR(sink, update)                                                              \
    do {                                                                                           \
        size_t v = 0;                                                                              \
        _Pragma("GCC unroll 32") for (; v < (sink)->least + 24 / VECTOR_LANES; v++)                \
        {                                                                                          \
            if (v >= (sink)->least && v >= (sink)->vectors)                                        \
                return;                                                                            \
            (update);                                                                              \
        }                                                                                          \
        for (; v < (sink)->vectors; v++)                                                           \
            (update);                                                                              \
    } while (0)

#define REAL float
#define REALS floats
#include "kernels/rosser/slab_sink_impl.h"

#define REAL double
#define REALS doubles
#include "kernels/rosser/slab_sink_impl.h"

#define NAME narrow_tape
#define KEYS(op) narrow_##op
#define SINK(op) tape_##op
#define MOST_REGISTERS TAPE_REGISTERS
#include "kernels/rosser/plan_registers_impl.h"

#define NAME wide_tape
#define KEYS(op) wide_##op
#define SINK(op) tape_##op
#define MOST_REGISTERS TAPE_REGISTERS
#include "kernels/rosser/plan_registers_impl.h"

#define NAME narrow_floats
#define KEYS(op) narrow_##op
#define SINK(op) floats_##op
#define MOST_REGISTERS NARROW_SLAB_REGISTERS
#include "kernels/rosser/plan_registers_impl.h"

#define NAME wide_doubles
#define KEYS(op) wide_##op
#define SINK(op) doubles_##op
#define MOST_REGISTERS 8
#include "kernels/rosser/plan_registers_impl.h"

static void plan_i64(dioph_plan *plan, const dioph_i64 *top)
{
    if (!plan_narrow_tape(plan, top) && !plan_wide_tape(plan, top))
        dioph_plan_tree_i64(plan, top);
}

#define PLAN_I64 plan_i64
#define PLAN_ON_FLOATS plan_narrow_floats
#define PLAN_ON_DOUBLES plan_wide_doubles
