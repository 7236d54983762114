/* Consecutive vectors of a store, as the parts of the reduction hand them to each other. */
#ifndef DIOPH_SOLVER_LATTICE_SPAN_H
#define DIOPH_SOLVER_LATTICE_SPAN_H

#include "solver/lattice/lll.h"

typedef struct dioph_span {
    dioph_store *store; /* not written through a span that a function takes as input */
    size_t first, count;
    size_t measured; /* norms are taken over this many leading entries */
} dioph_span;

static inline dioph_span dioph_subspan(dioph_span span, size_t first, size_t count)
{
    return (dioph_span){span.store, span.first + first, count, span.measured};
}

static inline long dioph_larger(long a, long b)
{
    return a > b ? a : b;
}

/* out = x[i] . y[k] over the measured entries. */
void dioph_span_dot(mpz_ptr out, dioph_span x, size_t i, dioph_span y, size_t k);

/* The bit length of the largest measured entry: in all the vectors, in vector i, in column j. */
size_t dioph_span_widest(const dioph_context *ctx, dioph_span span);

static inline size_t dioph_span_bits(const dioph_context *ctx, dioph_span span, size_t i)
{
    return dioph_span_widest(ctx, dioph_subspan(span, i, 1));
}

size_t dioph_span_column_bits(dioph_span span, size_t j);

/* Moves vector `from` to place `to`, keeping the order of the others. */
void dioph_span_move(dioph_span span, size_t to, size_t from);

/* Moves vector i to just past the end of the span, which shrinks. */
void dioph_span_drop(dioph_span *span, size_t i);

#endif
