/* The matrix product with delayed reduction. A tile of C stays in registers while a panel of B,
 * at most DIOPH_RESIDUE_DEPTH deep, stays in the first-level cache. */
#include "kernels/residue/reduce.h"

enum {
    TILE_ROWS = VECTOR_LANES == 8 ? 8 : 4,
    TILE_VECTORS = VECTOR_LANES == 2 ? 2 : 3,
    ROW_VECTORS = 8,
    THIN_DEPTH = 4,
    BLOCK_ROWS = 192,
    ROWS_WORTH_COPYING = 24
};

/* Some columns of the product, over part of its depth. */
typedef struct panel {
    vector written; /* the lanes of the first vector that belong to the product */
    dioph_modulus modulus;
    const void *b;
    ptrdiff_t a_stride;
    size_t b_stride, c_stride, depth;
    bool fresh;
} panel;

DIOPH_INLINE vector lanes_from(size_t first)
{
    static const dioph_i64 masks[2 * DIOPH_LANES] = {0,  0,  0,  0,  0,  0,  0,  0,
                                                     -1, -1, -1, -1, -1, -1, -1, -1};
    vector mask;
    memcpy(&mask, masks + DIOPH_LANES - first, sizeof mask);
    return mask;
}

DIOPH_INLINE real load_either(const void *b, size_t at, bool floats)
{
    return floats ? real_from_floats((const float *)b + at)
                  : *(const real *)((const double *)b + at);
}

DIOPH_INLINE void finish_tile(const panel *part, double *c, double *carry, const real *sums,
                              size_t rows, size_t vectors)
{
    const real_modulus p = real_modulus_of(part->modulus);
    const size_t stride = part->c_stride;
    const vector written = part->written;
    const bool fresh = part->fresh;
    UNROLLED for (size_t i = 0; i < rows; i++, c += stride, sums += vectors)
    {
        real *row = (real *)c, quotients[ROW_VECTORS];
        UNROLLED for (size_t v = 0; v < vectors; v++)
        {
            quotients[v] = real_quotient(sums[v], p);
            const real reduced = real_submul(sums[v], quotients[v], p.value);
            row[v] = v == 0 ? real_select(written, reduced, row[0]) : reduced;
        }
        if (!carry)
            continue;
        row = (real *)(carry + i * stride);
        UNROLLED for (size_t v = 0; v < vectors; v++) row[v] =
            fresh ? quotients[v] : (real)(row[v] + quotients[v]);
    }
}

DIOPH_INLINE void multiply_tile(const panel *part, double *c, double *carry, const double *a,
                                size_t rows, size_t vectors)
{
    real sums[TILE_ROWS * TILE_VECTORS];
    UNROLLED for (size_t i = 0; i < rows; i++) UNROLLED for (size_t v = 0; v < vectors; v++)
        sums[i * vectors + v] =
            part->fresh ? real_all(0) : ((const real *)(c + i * part->c_stride))[v];
    size_t l = 0;
    do {
        const real *b = (const real *)((const double *)part->b + l * part->b_stride);
        UNROLLED for (size_t i = 0; i < rows; i++)
        {
            const real factor = real_all((a + (ptrdiff_t)i * part->a_stride)[l]);
            UNROLLED for (size_t v = 0; v < vectors; v++) sums[i * vectors + v] =
                real_submul(sums[i * vectors + v], factor, b[v]);
        }
    } while (++l < part->depth);
    finish_tile(part, c, carry, sums, rows, vectors);
}

/* Each shape is a function of its own. Inlined into the loops, they spill their addresses. */
typedef void tile_function(const panel *part, double *c, double *carry, const double *a);

#define TILE(name, rows, vectors)                                                                  \
    static void name(const panel *part, double *c, double *carry, const double *a)                 \
    {                                                                                              \
        multiply_tile(part, c, carry, a, rows, vectors);                                           \
    }
#define TILES(name, rows)                                                                          \
    TILE(name##_1, rows, 1)                                                                        \
    TILE(name##_2, rows, 2)                                                                        \
    TILE(name##_3, rows, TILE_VECTORS)
TILES(tile_full, TILE_ROWS)
TILES(tile_half, TILE_ROWS / 2)
TILES(tile_quarter, TILE_ROWS / 4)
TILES(tile_row, 1)

/* A contiguous copy is free of cache and page conflicts. */
DIOPH_INLINE void copy_panel(real *copy, panel *part, size_t vectors, bool floats)
{
    for (size_t l = 0; l < part->depth; l++)
        UNROLLED for (size_t v = 0; v < TILE_VECTORS; v++) if (v < vectors)
            copy[l * TILE_VECTORS + v] =
                load_either(part->b, l * part->b_stride + v * VECTOR_LANES, floats);
    part->b = copy;
    part->b_stride = TILE_VECTORS * VECTOR_LANES;
}

static void multiply_panel(const panel *part, const dioph_product *product, size_t at,
                           const double *a, size_t rows, size_t vectors)
{
    static tile_function *const tiles[][3] = {{tile_full_1, tile_full_2, tile_full_3},
                                              {tile_half_1, tile_half_2, tile_half_3},
                                              {tile_quarter_1, tile_quarter_2, tile_quarter_3},
                                              {tile_row_1, tile_row_2, tile_row_3}};
    for (size_t shape = 0, height = TILE_ROWS; rows > 0; shape++, height /= 2)
        for (; rows >= height; rows -= height) {
            tiles[shape][vectors - 1](part, product->c + at,
                                      product->carry ? product->carry + at : NULL, a);
            at += height * part->c_stride;
            a += (ptrdiff_t)height * part->a_stride;
        }
}

static void multiply_block(const dioph_product *product, panel *part, size_t from, size_t row,
                           size_t rows)
{
    real copy[DIOPH_RESIDUE_DEPTH * TILE_VECTORS];
    const bool floats = product->b_floats != NULL;
    const double *a = product->a + (ptrdiff_t)row * product->a_stride + from;
    part->written = lanes_from(product->first % VECTOR_LANES);
    size_t column = product->first - product->first % VECTOR_LANES;
    while (column < product->end) {
        const size_t left = (product->end - column + VECTOR_LANES - 1) / VECTOR_LANES;
        const size_t at = row * product->c_stride + column,
                     corner = from * product->b_stride + column;
        /* Four vectors go as two and two, since a tile of one is slow. */
        const size_t vectors = left == 4 ? 2 : dioph_min(left, TILE_VECTORS);
        part->b = floats ? (const void *)(product->b_floats + corner) : product->b + corner;
        part->b_stride = product->b_stride;
        if (floats)
            copy_panel(copy, part, vectors, true);
        else if (rows >= ROWS_WORTH_COPYING && part->b_stride > 2 * TILE_VECTORS * DIOPH_LANES)
            copy_panel(copy, part, vectors, false);
        multiply_panel(part, product, at, a, rows, vectors);
        column += vectors * VECTOR_LANES;
        part->written = lanes_from(0);
    }
}

/* Part of one row, times floats. A narrow part keeps several sums for each vector, so that at least
 * four are in flight. */
DIOPH_INLINE void multiply_strip(const dioph_product *product, size_t i, size_t column,
                                 size_t vectors)
{
    const size_t chains = vectors == 1 ? 4 : vectors < 4 ? 2 : 1, stride = product->b_stride;
    const double *a = product->a + (ptrdiff_t)i * product->a_stride, *last = a + product->depth;
    const float *b = product->b_floats + column;
    const size_t at = i * product->c_stride + column;
    panel part = {.written = lanes_from(product->first - dioph_min(product->first, column)),
                  .modulus = product->modulus};
    for (part.fresh = product->fresh; a < last; part.fresh = false) {
        const double *end = a + dioph_min((size_t)(last - a), DIOPH_RESIDUE_DEPTH);
        real sums[ROW_VECTORS];
        UNROLLED for (size_t v = 0; v < chains * vectors; v++) sums[v] =
            v >= vectors || part.fresh ? real_all(0) : (real)((const real *)(product->c + at))[v];
        for (; (size_t)(end - a) >= chains; a += chains, b += chains * stride)
            UNROLLED for (size_t v = 0; v < chains * vectors; v++) sums[v] = real_submul(
                sums[v], real_all(a[v / vectors]),
                real_from_floats(b + v / vectors * stride + v % vectors * VECTOR_LANES));
        for (; a < end; a++, b += stride)
            UNROLLED for (size_t v = 0; v < vectors; v++) sums[v] =
                real_submul(sums[v], real_all(*a), real_from_floats(b + v * VECTOR_LANES));
        UNROLLED for (size_t v = vectors; v < chains * vectors; v++) sums[v % vectors] += sums[v];
        finish_tile(&part, product->c + at, product->carry ? product->carry + at : NULL, sums, 1,
                    vectors);
    }
}

/* For so few rows, converting B as it is read beats copying it. */
__attribute__((noinline)) static void multiply_rows(const dioph_product *product)
{
    size_t column = product->first - product->first % VECTOR_LANES;
    while (column < product->end) {
        const size_t left = (product->end - column + VECTOR_LANES - 1) / VECTOR_LANES;
        const size_t vectors = left >= ROW_VECTORS ? ROW_VECTORS : dioph_min(left, 4);
        for (size_t i = 0; i < product->rows; i++) {
            if (vectors == 1)
                multiply_strip(product, i, column, 1);
            else if (vectors == 2)
                multiply_strip(product, i, column, 2);
            else if (vectors == 3)
                multiply_strip(product, i, column, 3);
            else if (vectors == 4)
                multiply_strip(product, i, column, 4);
            else
                multiply_strip(product, i, column, ROW_VECTORS);
        }
        column += vectors * VECTOR_LANES;
    }
}

/* A shallow product goes row by row, with the row of A in registers. */
DIOPH_INLINE void multiply_thin(const dioph_product *product, size_t depth, bool floats)
{
    const real_modulus p = real_modulus_of(product->modulus);
    const size_t first = product->first - product->first % VECTOR_LANES, end = product->end;
    const size_t stride = product->b_stride;
    const vector written = lanes_from(product->first - first);
    const void *b = floats ? (const void *)product->b_floats : product->b;
    const bool fresh = product->fresh;
    for (size_t i = 0; i < product->rows; i++) {
        double *c = product->c + i * product->c_stride;
        real factors[THIN_DEPTH];
        UNROLLED for (size_t l = 0; l < depth; l++) factors[l] =
            real_all((product->a + (ptrdiff_t)i * product->a_stride)[l]);
        const real old = *(real *)(c + first);
        for (size_t j = first; j < end; j += VECTOR_LANES) {
            real sum = fresh ? real_all(0) : *(real *)(c + j);
            UNROLLED for (size_t l = 0; l < depth; l++) sum =
                real_submul(sum, factors[l], load_either(b, j + l * stride, floats));
            *(real *)(c + j) = real_reduce(sum, p);
        }
        *(real *)(c + first) = real_select(written, *(real *)(c + first), old);
    }
}

DIOPH_INLINE void multiply_any_thin(const dioph_product *product, bool floats)
{
    if (product->depth == 1)
        multiply_thin(product, 1, floats);
    else if (product->depth == 2)
        multiply_thin(product, 2, floats);
    else if (product->depth == 3)
        multiply_thin(product, 3, floats);
    else
        multiply_thin(product, THIN_DEPTH, floats);
}

__attribute__((noinline)) static void multiply_deep(const dioph_product *product)
{
    panel part;
    part.modulus = product->modulus;
    part.a_stride = product->a_stride;
    part.c_stride = product->c_stride;
    for (size_t from = 0; from < product->depth; from += DIOPH_RESIDUE_DEPTH) {
        part.depth = dioph_min(product->depth - from, DIOPH_RESIDUE_DEPTH);
        part.fresh = product->fresh && from == 0;
        for (size_t row = 0; row < product->rows; row += BLOCK_ROWS)
            multiply_block(product, &part, from, row, dioph_min(product->rows - row, BLOCK_ROWS));
    }
}

static void submul(const dioph_product *product)
{
    if (product->depth == 0 || product->first >= product->end)
        return;
    const bool deep = product->depth > THIN_DEPTH || product->carry;
    if (deep && product->b_floats && product->rows <= 2)
        multiply_rows(product);
    else if (deep)
        multiply_deep(product);
    else if (product->b_floats)
        multiply_any_thin(product, true);
    else
        multiply_any_thin(product, false);
}
