#include "solver/modular/engine.h"

#include "solver/modular/homogeneous.h"
#include "solver/modular/words.h"

/* A null denominator asks for integers. */
dioph_status dioph_modular_rational(dioph_context *ctx, dioph_solution *out,
                                    dioph_store *denominator, const dioph_store *a,
                                    const dioph_store *b)
{
    const size_t bits = dioph_store_bits_fast(&ctx->arith, a);
    bool finished = false;
    if (ctx->options.min_width == DIOPH_WIDTH_64 &&
        dioph_minors_look_short(a->count, a->length, bits))
        DIOPH_TRY(dioph_solve_in_words(ctx, out, denominator, &finished, a, b, bits));
    return finished ? DIOPH_OK : dioph_solve_homogeneous(ctx, out, denominator, a, b);
}

dioph_status dioph_modular_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                 const dioph_store *b)
{
    return dioph_modular_rational(ctx, out, NULL, a, b);
}
