#include "solver/lattice/reduce.h"

#include "solver/lattice/combine.h"
#include "solver/lattice/engine.h"
#include "solver/lattice/feed.h"
#include "solver/lattice/probe.h"
#include "solver/modular/engine.h"
#include "solver/rosser/rosser.h"

/* The place of the last nonzero entry of a nonzero vector. */
static size_t last_entry(const dioph_store *store, size_t i)
{
    size_t j = store->length - 1;
    while (dioph_store_sign(store, i, j) == 0)
        j--;
    return j;
}

/* Whether each vector ends later than the one before, as the modular engine's do. */
static bool is_echelon(const dioph_store *kernel)
{
    for (size_t i = 1; i < kernel->count; i++)
        if (last_entry(kernel, i) <= last_entry(kernel, i - 1))
            return false;
    return true;
}

/* The columns in which an echelon basis ends determine the others. So nearly all the work can be
 * done on those, with a transform riding along, and the long rest be multiplied just once. */
static dioph_status shorten_on_free_columns(dioph_context *ctx, dioph_solution *solution,
                                            dioph_store *part, dioph_store *transform)
{
    dioph_store *kernel = &solution->kernel;
    const size_t d = kernel->count, n = kernel->length;
    DIOPH_TRY(dioph_store_resize(kernel, d + 1, n));
    DIOPH_TRY(dioph_store_copy_entries(kernel, d, 0, &solution->particular, 0, 0, n));
    DIOPH_TRY(dioph_store_start(&ctx->arith, part, d + 1, 2 * d + 1));
    for (size_t j = 0; j < d; j++) {
        const size_t column = last_entry(kernel, j);
        for (size_t i = j; i <= d; i++)
            DIOPH_TRY(dioph_store_copy_entries(part, i, j, kernel, i, column, 1));
    }
    for (size_t j = 0; j <= d; j++)
        DIOPH_TRY(dioph_store_set_i64(part, j, d + j, 1));
    DIOPH_TRY(dioph_feed_columns(ctx, (dioph_span){part, 0, d, d}, (dioph_span){part, d, 1, d},
                                 ctx->options.delta));
    DIOPH_TRY(dioph_store_start(&ctx->arith, transform, d + 1, d + 1));
    for (size_t i = 0; i <= d; i++)
        DIOPH_TRY(dioph_store_copy_entries(transform, i, 0, part, i, d, d + 1));
    DIOPH_TRY(dioph_combine_stores(ctx, part, transform, kernel));
    dioph_store_exchange(kernel, part);
    DIOPH_TRY(dioph_store_copy_range(&solution->particular, kernel, d, 1));
    DIOPH_TRY(dioph_store_resize(kernel, d, n));
    DIOPH_TRY(dioph_store_narrow(&solution->particular, ctx->arith.min_width));
    return dioph_store_narrow(kernel, ctx->arith.min_width);
}

/* Up to this many determined columns cost less to carry along. */
enum { MOST_CARRIED = 32 };

dioph_status dioph_reduce_solution(dioph_context *ctx, dioph_solution *solution)
{
    dioph_store *kernel = &solution->kernel;
    if (!solution->solvable || kernel->count == 0)
        return DIOPH_OK;
    if (kernel->count > 1 && kernel->length > kernel->count + MOST_CARRIED &&
        dioph_store_bits_fast(&ctx->arith, kernel) >= 128 && is_echelon(kernel)) {
        dioph_store part = {0}, transform = {0};
        const dioph_status status = shorten_on_free_columns(ctx, solution, &part, &transform);
        dioph_store_free(&part);
        dioph_store_free(&transform);
        DIOPH_TRY(status);
    }
    return dioph_lll_reduce(ctx, kernel, &(dioph_lll_options){.targets = &solution->particular});
}

/* MGRA's basis is still short, so that it has few bits to lose. */
static bool suits_mgra(size_t m, size_t n, size_t bits)
{
    return n <= m + 16 && m * (bits + 4) <= (n < m + 4 ? 135 : 190);
}

/* The probe costs two linear solves, and saves the long entries of all columns but one. */
static bool suits_probe(size_t m, size_t n, size_t bits, const dioph_store *b)
{
    return m > 2 && n > m + 1 && m * m * bits > 4500 && dioph_store_bits(b) <= bits + 64;
}

/* The modular routes would need GMP for the determinant, while the lattice engine's entries, in
 * which the free unknowns share it, stay in int64. On thinner or larger kernels that costs over
 * three times the time. */
static bool suits_lattice(size_t m, size_t n, size_t bits)
{
    const size_t determinant_bits = m * (bits + 2);
    return 2 * n >= 3 * m && n > m && n <= 400 && determinant_bits > 120 && bits < 63 &&
           determinant_bits <= 44 * (n - m);
}

dioph_status dioph_modular_reduced(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                   const dioph_store *b)
{
    const bool probe = suits_probe(a->count, a->length, dioph_store_bits_fast(&ctx->arith, a), b);
    DIOPH_TRY((probe ? dioph_probe_solve : dioph_modular_solve)(ctx, out, a, b));
    return dioph_reduce_solution(ctx, out);
}

dioph_status dioph_reduced_solve(dioph_context *ctx, dioph_solution *out, dioph_method *used,
                                 const dioph_store *a, const dioph_store *b)
{
    const size_t m = a->count, n = a->length, bits = dioph_store_bits_fast(&ctx->arith, a);
    bool finished = false;
    *used = DIOPH_METHOD_MGRA;
    if (suits_mgra(m, n, bits))
        DIOPH_TRY(dioph_mgra_within(ctx, out, &finished, a, b, 63));
    if (finished)
        return dioph_reduce_solution(ctx, out);
    const bool in_words = suits_lattice(m, n, bits);
    *used = in_words ? DIOPH_METHOD_LATTICE : DIOPH_METHOD_MODULAR;
    return (in_words ? dioph_lattice_solve : dioph_modular_reduced)(ctx, out, a, b);
}
