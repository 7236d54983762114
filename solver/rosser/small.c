#include "solver/rosser/small.h"

#include "kernels/columns/columns.h"
#include "kernels/cpu.h"
#include "kernels/rosser/rosser.h"

#include <string.h>

enum { MOST_SHIFT = 6, MOST_COLUMNS = 1 << MOST_SHIFT };

DIOPH_INLINE void move_column(dioph_i64 *to, const dioph_i64 *from, size_t stride)
{
    for (size_t i = 0; i < stride && to != from; i += DIOPH_LANES)
        memcpy(to + i, from + i, DIOPH_LANES * sizeof *to);
}

dioph_status dioph_mgra_small_rows(dioph_context *ctx, size_t *done, dioph_store *columns,
                                   dioph_buffer *scratch, const dioph_store *a,
                                   const dioph_store *b)
{
    const size_t n = a->length, stride = columns->stride, tree_bytes = dioph_tree_bytes(MOST_SHIFT);
    *done = 0;
    if (n > MOST_COLUMNS || columns->width != DIOPH_WIDTH_64 || a->width != DIOPH_WIDTH_64 ||
        b->width != DIOPH_WIDTH_64 || ctx->arith.forced_overflow)
        return DIOPH_OK;
    if (!dioph_buffer_reserve(scratch, tree_bytes + dioph_tape_capacity(n, 63) * sizeof(dioph_step),
                              1))
        return DIOPH_ERR_MEMORY;
    const dioph_rosser_kernels *kernels = DIOPH_TABLE_FOR(ctx->options.isa, dioph_rosser);
    dioph_i64 top[MOST_COLUMNS + 1], *const u = dioph_store_i64(columns, 0);
    dioph_u64 bounds[MOST_COLUMNS];
    dioph_plan plan = {.tape = (dioph_step *)((char *)scratch->data + tree_bytes),
                       .scratch = scratch->data,
                       .bounds = bounds};
    size_t row = 0;
    for (size_t live = n; row < a->count && live > 0; row++, live--) {
        if (row == 0) {
            move_column(top, dioph_store_i64(a, 0), stride);
            top[n] = 0;
        } else if (!ctx->arith.kernels->dots_i64(top, u, live + 1, dioph_store_i64(a, row),
                                                 stride)) {
            break;
        }
        plan.live = live;
        plan.rhs = (uint32_t)live;
        plan.shift = dioph_bits_u64(live - 1);
        plan.bits = dioph_bits_u64(dioph_magnitude_i64(top, live));
        if (plan.bits == 0 || plan.bits + plan.shift > 64 ||
            !dioph_checked_submul_i64(top + live, 1, dioph_store_i64(b, 0)[row]))
            break;
        kernels->plan_i64(&plan, top);
        top[live] = 0; /* the solution keeps its sign */
        /* The first test alone can stop row 0, which must leave the identity as it is. */
        if (plan.theta != 0 || plan.growth > 62 ||
            dioph_bits_u64(kernels->orient_i64(u, stride, stride, top, live + 1)) + plan.growth >
                63)
            break;
        kernels->replay_i64(u, stride, stride, plan.tape, plan.length);
        move_column(u + plan.pivot * stride, u + (live - 1) * stride, stride);
        move_column(u + (live - 1) * stride, u + live * stride, stride);
        ctx->arith.column_operations += plan.length;
        ctx->counters[DIOPH_COUNTER_ROSSER_STEPS] += plan.iterations;
        ctx->counters[DIOPH_COUNTER_MULTIPLICATIONS] +=
            dioph_mgra_multiplications(n, live, plan.iterations);
    }
    *done = row;
    return DIOPH_OK;
}
