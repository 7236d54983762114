/* Rosser's algorithm in two halves. Its steps depend on the top row alone, so a planner runs it on
 * that row and records a tape, which is then replayed on the columns, slab by slab. Short columns
 * take the steps as they are planned. */
#ifndef DIOPH_KERNELS_ROSSER_ROSSER_H
#define DIOPH_KERNELS_ROSSER_ROSSER_H

#include "kernels/rosser/lanes.h"
#include "kernels/rosser/slab.h"

/* column[target] -= quotient * column[source]. */
typedef struct dioph_step {
    uint32_t target, source;
    dioph_i64 quotient;
} dioph_step;

/* The longest keys in the 32-bit and the 64-bit lanes of the registers. */
enum { DIOPH_NARROW_KEY_BITS = 32, DIOPH_WORD_KEY_BITS = 62 };

/* A planner works on keys: the magnitude of a top entry, above `shift` bits that hold its column.
 * The steps apply to columns that have been negated where their top is negative. */
typedef struct dioph_plan {
    size_t live;      /* the top row has this many entries, not all zero, and then that of B */
    uint32_t rhs;     /* the column of B */
    unsigned shift;   /* 2^shift >= live */
    unsigned bits;    /* of the largest top entry of C */
    dioph_step *tape; /* room for dioph_tape_capacity steps */
    const dioph_slab *slab; /* for the planners that need no tape */
    void *scratch;          /* dioph_tree_bytes */

    size_t length;
    uint64_t iterations;
    size_t pivot; /* the column whose top is the gcd */
    dioph_i128 gcd, theta;
} dioph_plan;

/* A step on C at least halves a key, and comes with at most one step on B. */
DIOPH_INLINE size_t dioph_tape_capacity(size_t live, unsigned bits)
{
    return 2 * live * bits + 4;
}

/* Per leaf: two keys of up to 16 bytes, and a position. */
DIOPH_INLINE size_t dioph_tree_bytes(unsigned shift)
{
    return (size_t)64 << shift;
}

typedef struct dioph_rosser_kernels {
    /* Needs bits + shift <= 64, and the float state held. */
    void (*plan_i64)(dioph_plan *plan, const dioph_i64 *top);

    /* A slab is `length` entries (a multiple of DIOPH_LANES) of columns `stride` entries apart.
     * orient negates column j < count where signs[j] < 0. */
    void (*orient_i64)(dioph_i64 *slab, size_t stride, size_t length, const dioph_i64 *signs,
                       size_t count);

    /* Return the number of steps taken. They stop before one that comes near the width's limit. */
    size_t (*replay_i64)(dioph_i64 *slab, size_t stride, size_t length, const dioph_step *tape,
                         size_t steps);
    size_t (*replay_i128)(dioph_i128 *slab, size_t stride, size_t length, const dioph_step *tape,
                          size_t steps);

    dioph_slab_kernels floats, doubles;
    void (*widen)(const dioph_slab *doubles, const dioph_slab *floats);

    void (*solve_lanes)(dioph_lanes *lanes); /* needs the float state held */
} dioph_rosser_kernels;

extern const dioph_rosser_kernels dioph_rosser_portable, dioph_rosser_avx2, dioph_rosser_avx512;

/* The planner for any number of columns. */
void dioph_plan_tree_i64(dioph_plan *plan, const dioph_i64 *top);

/* Plans while the keys need two words. If plan->gcd, the largest top by then, makes a key of one
 * word, it stopped early, and `rest` is the top row to go on with. Needs bits + shift <= 128, and
 * returns false when a quotient does not fit a step. */
bool dioph_plan_tree_i128(dioph_plan *plan, dioph_i64 *rest, const dioph_i128 *top);

#endif
