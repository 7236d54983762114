/* The planner's sink that records its steps. */
#ifndef DIOPH_KERNELS_ROSSER_TAPE_SINK_H
#define DIOPH_KERNELS_ROSSER_TAPE_SINK_H

#include "kernels/rosser/rosser.h"

typedef dioph_step *tape_type;
typedef uint32_t tape_column;

#define tape_open(plan, least_columns) ((void)(least_columns), (plan)->tape)
#define tape_find(tape, column) (column)
#define tape_orient(tape, column, top) ((void)0)
#define tape_close(tape, plan) ((void)0)
#define tape_subtract(tape, target, source) tape_step(tape, target, source, 1)

DIOPH_INLINE void tape_step(tape_type *tape, uint32_t target, uint32_t source, dioph_i64 quotient)
{
    dioph_step *step = (*tape)++;
    step->target = target;
    step->source = source;
    step->quotient = quotient;
}

#endif
