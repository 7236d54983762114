#include "solver/lattice/lll.h"

#include "solver/core/result.h"
#include "solver/lattice/coarse.h"
#include "solver/lattice/nearest.h"
#include "solver/lattice/precise.h"
#include "solver/lattice/proof.h"

#include <dioph/lll.h>

static dioph_lll_options with_defaults(const dioph_context *ctx, const dioph_lll_options *given,
                                       const dioph_store *basis)
{
    dioph_lll_options options = given ? *given : (dioph_lll_options){0};
    if (options.measured == 0)
        options.measured = basis->length;
    if (options.delta == 0)
        options.delta = ctx->options.delta;
    return options;
}

static dioph_span span_of(const dioph_store *store, size_t measured)
{
    return (dioph_span){(dioph_store *)store, 0, store ? store->count : 0, measured};
}

static dioph_status nearest(dioph_context *ctx, dioph_span targets, dioph_span basis, bool unproved)
{
    bool clear;
    DIOPH_TRY(dioph_coarse_nearest(ctx, &clear, targets, basis));
    if (basis.count == 0 || targets.count == 0 || (clear && unproved))
        return DIOPH_OK;
    dioph_proved proved;
    DIOPH_TRY(dioph_prove_reduced(ctx, &proved, basis, targets, 0));
    return proved.targets ? DIOPH_OK : dioph_precise_nearest(ctx, targets, basis);
}

/* Doubles do what they can, the proof says what is left, and the precise tier does that. A second
 * attempt starts from a fresh picture, which mends what rounding did to a long run of steps. */
static dioph_status reduce(dioph_context *ctx, dioph_span *basis, dioph_span targets,
                           const dioph_lll_options *options)
{
    dioph_proved proved = {false, false};
    for (unsigned attempt = 0; attempt < 2 && !proved.basis; attempt++) {
        bool clear;
        DIOPH_TRY(dioph_coarse_lll(ctx, &clear, basis, targets, options->delta));
        if (basis->count == 0 || (clear && options->unproved))
            return DIOPH_OK;
        DIOPH_TRY(dioph_prove_reduced(ctx, &proved, *basis, targets, options->delta));
    }
    if (!proved.basis)
        return dioph_precise_lll(ctx, basis, targets, options->delta);
    return proved.targets ? DIOPH_OK : nearest(ctx, targets, *basis, false);
}

dioph_status dioph_lll_reduce(dioph_context *ctx, dioph_store *basis,
                              const dioph_lll_options *options)
{
    const dioph_lll_options chosen = with_defaults(ctx, options, basis);
    dioph_span span = span_of(basis, chosen.measured);
    DIOPH_TRY(reduce(ctx, &span, span_of(chosen.targets, chosen.measured), &chosen));
    if (chosen.targets)
        DIOPH_TRY(dioph_store_narrow(chosen.targets, ctx->arith.min_width));
    if (chosen.dropped)
        DIOPH_TRY(
            dioph_store_copy_range(chosen.dropped, basis, span.count, basis->count - span.count));
    DIOPH_TRY(dioph_store_resize(basis, span.count, basis->length));
    return dioph_store_narrow(basis, ctx->arith.min_width);
}

dioph_status dioph_nearest_plane(dioph_context *ctx, dioph_store *targets, const dioph_store *basis,
                                 const dioph_lll_options *options)
{
    const dioph_lll_options chosen = with_defaults(ctx, options, basis);
    DIOPH_TRY(nearest(ctx, span_of(targets, chosen.measured), span_of(basis, chosen.measured),
                      chosen.unproved));
    return dioph_store_narrow(targets, ctx->arith.min_width);
}

dioph_status dioph_lll_check(dioph_context *ctx, dioph_reducedness *verdict,
                             const dioph_store *basis, const dioph_store *targets,
                             const dioph_lll_options *options)
{
    const dioph_lll_options chosen = with_defaults(ctx, options, basis);
    const dioph_span from = span_of(basis, chosen.measured), to = span_of(targets, chosen.measured);
    dioph_proved proved = {true, true};
    if (from.count > 0)
        DIOPH_TRY(dioph_prove_reduced(ctx, &proved, from, to, chosen.delta));
    *verdict = DIOPH_REDUCED;
    return proved.basis && proved.targets
               ? DIOPH_OK
               : dioph_precise_check(ctx, verdict, from, to, chosen.delta);
}

static dioph_status reduce_rows(dioph_context *ctx, dioph_result *result, const dioph_store *a)
{
    if (ctx->options.method != DIOPH_METHOD_AUTO && ctx->options.method != DIOPH_METHOD_LATTICE)
        return dioph_fail(ctx, DIOPH_ERR_UNSUPPORTED,
                          "method %s does not reduce lattices; use auto or lattice",
                          dioph_method_name(ctx->options.method));
    dioph_store *basis = dioph_result_give(result, DIOPH_PART_MATRIX);
    DIOPH_TRY(dioph_store_start_copy(&ctx->arith, basis, a));
    DIOPH_TRY(dioph_lll_reduce(ctx, basis, NULL));
    result->method = DIOPH_METHOD_LATTICE;
    result->rank = basis->count;
    return DIOPH_OK;
}

dioph_status dioph_lll(dioph_context *ctx, dioph_result *result, const dioph_matrix *a)
{
    return dioph_run_dense(ctx, result, a, reduce_rows);
}
