/* The matrix product with delayed reduction. A tile of C stays in registers while a panel of B,
 * at most DIOPH_RESIDUE_DEPTH deep, stays in the first-level cache. */
#include "kernels/residue/real.h"

enum {
    TILE_ROWS = VECTOR_LANES == 8 ? 8 : 4,
    TILE_VECTORS = VECTOR_LANES == 2 ? 2 : 3,
    ROW_VECTORS = 8, /* a single row needs this many sums in flight to hide the latency */
    BLOCK_ROWS = 192,
    ROWS_WORTH_COPYING = 40
};

/* Some columns of the product, over part of its depth. */
typedef struct panel {
    const dioph_product *product;
    const void *b;
    size_t b_stride, column, from, depth;
    bool fresh;
    vector written; /* the lanes of the first vector that belong to the product */
} panel;

DIOPH_INLINE real panel_vector(const panel *part, size_t l, size_t v, bool floats)
{
    const size_t at = l * part->b_stride + v * VECTOR_LANES;
    return floats ? real_from_floats((const float *)part->b + at)
                  : *(const real *)((const double *)part->b + at);
}

DIOPH_INLINE void multiply_tile(const panel *shared, size_t row, size_t rows, size_t vectors,
                                bool floats)
{
    const panel part = *shared;
    const dioph_product *product = part.product;
    const size_t a_stride = product->a_stride, c_stride = product->c_stride / VECTOR_LANES;
    const size_t corner = row * c_stride + part.column / VECTOR_LANES;
    const double *a = product->a + row * a_stride + part.from;
    real *c = (real *)product->c + corner;
    real sums[TILE_ROWS * TILE_VECTORS];
    UNROLLED for (size_t i = 0; i < rows; i++) UNROLLED for (size_t v = 0; v < vectors; v++)
        sums[i * vectors + v] = part.fresh ? real_all(0) : c[i * c_stride + v];
    for (size_t l = 0; l < part.depth; l++) {
        real b[ROW_VECTORS];
        UNROLLED for (size_t v = 0; v < vectors; v++) b[v] = panel_vector(&part, l, v, floats);
        UNROLLED for (size_t i = 0; i < rows; i++)
        {
            const real factor = real_all(a[i * a_stride + l]);
            UNROLLED for (size_t v = 0; v < vectors; v++) sums[i * vectors + v] =
                real_submul(sums[i * vectors + v], factor, b[v]);
        }
    }
    const real_modulus p = real_modulus_of(product->modulus);
    if (product->carry) {
        real *carry = (real *)product->carry + corner;
        UNROLLED for (size_t i = 0; i < rows; i++) UNROLLED for (size_t v = 0; v < vectors; v++)
        {
            const real quotient = real_quotient(sums[i * vectors + v], p);
            const size_t at = i * c_stride + v;
            c[at] = real_submul(sums[i * vectors + v], quotient, p.value);
            carry[at] = quotient + (part.fresh ? real_all(0) : carry[at]);
        }
        return;
    }
    UNROLLED for (size_t i = 0; i < rows; i++) UNROLLED for (size_t v = 0; v < vectors; v++)
    {
        const real reduced = real_reduce(sums[i * vectors + v], p);
        const size_t at = i * c_stride + v;
        c[at] = v == 0 ? real_select(part.written, reduced, c[at]) : reduced;
    }
}

DIOPH_INLINE void multiply_rows(const panel *part, size_t row, size_t end, size_t vectors,
                                bool floats)
{
    for (; row + TILE_ROWS <= end; row += TILE_ROWS)
        multiply_tile(part, row, TILE_ROWS, vectors, floats);
    if (TILE_ROWS > 4 && row + 4 <= end) {
        multiply_tile(part, row, 4, vectors, floats);
        row += 4;
    }
    if (row + 2 <= end) {
        multiply_tile(part, row, 2, vectors, floats);
        row += 2;
    }
    if (row < end)
        multiply_tile(part, row, 1, vectors, floats);
}

DIOPH_INLINE void multiply_panel(const panel *part, size_t row, size_t end, size_t vectors,
                                 bool floats)
{
    if (vectors == ROW_VECTORS)
        multiply_tile(part, row, 1, ROW_VECTORS, floats);
    else if (vectors == TILE_VECTORS)
        multiply_rows(part, row, end, TILE_VECTORS, floats);
    else if (vectors == 1)
        multiply_rows(part, row, end, 1, floats);
    else
        multiply_rows(part, row, end, 2, floats);
}

static void multiply_doubles(const panel *part, size_t row, size_t end, size_t vectors)
{
    multiply_panel(part, row, end, vectors, false);
}

static void multiply_floats(const panel *part, size_t row, size_t end, size_t vectors)
{
    multiply_panel(part, row, end, vectors, true);
}

/* A contiguous copy of the panel is free of cache and page conflicts. */
static void multiply_copy(panel part, size_t row, size_t end, size_t vectors, bool floats)
{
    real copy[DIOPH_RESIDUE_DEPTH * TILE_VECTORS];
    for (size_t l = 0; l < part.depth; l++)
        UNROLLED for (size_t v = 0; v < TILE_VECTORS; v++) if (v < vectors)
            copy[l * TILE_VECTORS + v] = panel_vector(&part, l, v, floats);
    part.b = copy;
    part.b_stride = TILE_VECTORS * VECTOR_LANES;
    multiply_doubles(&part, row, end, vectors);
}

static void multiply_block(const dioph_product *product, size_t from, size_t row, size_t end)
{
    static const dioph_u64 masks[2 * DIOPH_LANES] = {
        0, 0, 0, 0, 0, 0, 0, 0, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL};
    const bool floats = product->b_floats != NULL;
    const size_t skipped = product->first % VECTOR_LANES;
    panel part;
    part.product = product;
    part.b_stride = product->b_stride;
    part.column = product->first - skipped;
    part.from = from;
    part.depth = dioph_min(product->depth - from, DIOPH_RESIDUE_DEPTH);
    part.fresh = product->fresh && from == 0;
    memcpy(&part.written, masks + DIOPH_LANES - skipped, sizeof part.written);
    while (part.column < product->end) {
        const size_t left = (product->end - part.column + VECTOR_LANES - 1) / VECTOR_LANES;
        /* Four vectors go as two and two, since a tile of one is slow. */
        const size_t vectors = end - row == 1 && left >= ROW_VECTORS ? ROW_VECTORS
                               : left == 4                           ? 2
                                           : dioph_min(left, TILE_VECTORS);
        const size_t corner = from * product->b_stride + part.column;
        part.b = floats ? (const void *)(product->b_floats + corner) : product->b + corner;
        if (end - row >= ROWS_WORTH_COPYING)
            multiply_copy(part, row, end, vectors, floats);
        else if (floats)
            multiply_floats(&part, row, end, vectors);
        else
            multiply_doubles(&part, row, end, vectors);
        part.column += vectors * VECTOR_LANES;
        part.written = ~(vector){0};
    }
}

static void submul(const dioph_product *product)
{
    for (size_t from = 0; from < product->depth; from += DIOPH_RESIDUE_DEPTH)
        for (size_t row = 0; row < product->rows; row += BLOCK_ROWS)
            multiply_block(product, from, row, dioph_min(row + BLOCK_ROWS, product->rows));
}
