/* The planner with the sorted keys in vector registers, where an insertion is a minimum and a
 * maximum per register and no branch. Key i, in descending order, is lane i / count of register
 * i % count, so that only one register has to be shifted.
 *
 * The includer defines NAME, SINK, the MOST_REGISTERS to use, and the operations KEYS(op) on
 * vectors of keys: all, first, min, max, shift (down one lane, filling with zero) and fill_below.
 */
#define KEY KEYS(key)
#define QUOTIENT KEYS(quotient)
#define LANES (sizeof(KEYS(type)) / sizeof(KEY))
#define QUEUE DIOPH_JOIN(queue, NAME)
#define EXCHANGE DIOPH_JOIN(exchange, NAME)
#define TOP i64

typedef struct QUEUE {
    KEYS(type) registers[MOST_REGISTERS];
} QUEUE;

/* `count`, the registers in use, is a constant once this is inlined. */
DIOPH_INLINE KEY EXCHANGE(QUEUE *queue, size_t count, KEY key)
{
    KEYS(type) *registers = queue->registers;
    const KEY head = KEYS(first)(registers[0]);
    const KEYS(type) keys = KEYS(all)(key), wrapped = KEYS(shift)(registers[0]);
#pragma GCC unroll 16
    for (size_t r = 0; r < count; r++)
        registers[r] =
            KEYS(max)(r + 1 < count ? registers[r + 1] : wrapped, KEYS(min)(registers[r], keys));
    return key > head ? key : head;
}

#include "kernels/rosser/plan_impl.h"

/* The keys need more than `fewer` registers, and at most `count`. */
DIOPH_INLINE void DIOPH_JOIN(plan_in, NAME)(dioph_plan *plan, const dioph_i64 *top, size_t fewer,
                                            size_t count)
{
    /* The queue starts with live - 2 infinite keys, and each real key pushes one of them out. */
    const size_t live = plan->live, queued = live - 2;
    const unsigned shift = plan->shift;
    SINK(type) sink = SINK(open)(plan, fewer * LANES + 2);
    QUEUE queue;
#pragma GCC unroll 16
    for (size_t r = 0; r < count; r++)
        queue.registers[r] = KEYS(fill_below)((queued + count - 1 - r) / count);
    KEY earlier = 0, later = 0;
    for (uint32_t j = 0; j < live; j++) {
        earlier = later;
        later = EXCHANGE(&queue, count, DIOPH_JOIN(key, NAME)(top, j, shift));
        SINK(orient)(&sink, j, top[j]);
    }
    DIOPH_JOIN(run, NAME)
    (plan, sink, &queue, count, earlier > later ? earlier : later,
     earlier > later ? later : earlier, top[live]);
    SINK(close)(&sink, plan);
}

/* False, with nothing done, when the keys do not fit the registers. */
static bool DIOPH_JOIN(plan, NAME)(dioph_plan *plan, const dioph_i64 *top)
{
    const size_t count = (plan->live + LANES - 3) / LANES;
    if (plan->live < 2 || count > MOST_REGISTERS || plan->bits + plan->shift > KEYS(bits))
        return false;
    if (count <= 1)
        DIOPH_JOIN(plan_in, NAME)(plan, top, 0, 1);
    else if (count == 2)
        DIOPH_JOIN(plan_in, NAME)(plan, top, 1, 2);
    else if (count == 3)
        DIOPH_JOIN(plan_in, NAME)(plan, top, 2, 3);
    else if (count == 4)
        DIOPH_JOIN(plan_in, NAME)(plan, top, 3, 4);
#if MOST_REGISTERS > 4
    else if (count <= 6)
        DIOPH_JOIN(plan_in, NAME)(plan, top, 4, 6);
    else if (count <= 8)
        DIOPH_JOIN(plan_in, NAME)(plan, top, 6, 8);
#endif
#if MOST_REGISTERS > 8
    else
        DIOPH_JOIN(plan_in, NAME)(plan, top, 8, MOST_REGISTERS);
#endif
    return true;
}

#undef EXCHANGE
#undef KEY
#undef KEYS
#undef LANES
#undef MOST_REGISTERS
#undef NAME
#undef QUEUE
#undef QUOTIENT
#undef SINK
#undef TOP
