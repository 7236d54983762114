/* What the residue algorithms share: the kernel set, the primes, and one thread's memory. */
#ifndef DIOPH_SOLVER_MODULAR_SCRATCH_H
#define DIOPH_SOLVER_MODULAR_SCRATCH_H

#include "kernels/cpu.h"
#include "kernels/residue/residue.h"
#include "solver/core/parallel.h"

static inline const dioph_residue_kernels *dioph_residue_kernels_of(const dioph_context *ctx)
{
    return DIOPH_TABLE_FOR(ctx->options.isa, dioph_residue);
}

enum { DIOPH_CRT_LEVELS = 32 };

/* No contents outlive the task that wrote them. */
typedef struct dioph_residue_scratch {
    dioph_buffer matrix, order, powers; /* of an elimination */
    dioph_buffer residues;              /* on their way to the CRT */
    dioph_buffer terms, tile; /* of the CRT, and of other products that give long integers */
    mpz_t partial[DIOPH_CRT_LEVELS];
} dioph_residue_scratch;

/* NULL when memory is short. */
dioph_residue_scratch *dioph_residue_scratch_of(dioph_context *ctx);

/* Makes room for `count` x `length` items in `buffer`, within the memory limit. */
DIOPH_MUST_CHECK dioph_status dioph_reserve_matrix(const dioph_context *ctx, dioph_buffer *buffer,
                                                   size_t count, size_t length, size_t size);

/* dioph_parallel_for, unless about `work` multiplications in all are too few to share. */
DIOPH_MUST_CHECK dioph_status dioph_share_tasks(dioph_context *ctx, size_t count, double work,
                                                dioph_task_fn task, void *data);

static inline void dioph_swap_indices(size_t *order, size_t i, size_t k)
{
    const size_t held = order[i];
    order[i] = order[k];
    order[k] = held;
}

/* An odd number of cache lines, so that the rows of a matrix fall into different cache sets. */
static inline size_t dioph_residue_stride(size_t length)
{
    return dioph_round_up(length, DIOPH_LANES) | DIOPH_LANES;
}

/* The same for this many packed floats, with DIOPH_LANES to spare. */
static inline size_t dioph_packed_stride(size_t entries)
{
    const size_t line = DIOPH_ALIGN / sizeof(float);
    return dioph_round_up(entries + DIOPH_LANES, line) | line;
}

#endif
