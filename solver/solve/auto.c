#include "solver/solve/auto.h"

#include "solver/rosser/rosser.h"
#ifdef HAS_modular_engine
#include "solver/modular/engine.h"
#endif

dioph_status dioph_auto_choose(dioph_context *ctx, dioph_solution *out, dioph_method *used,
                               const dioph_store *a, const dioph_store *b)
{
    *used = DIOPH_METHOD_MGRA;
#ifdef HAS_modular_engine
    if (dioph_min(a->count, a->length) <= 24) {
        bool finished;
        DIOPH_TRY(dioph_mgra_within(ctx, out, &finished, a, b, 100));
        if (finished)
            return DIOPH_OK;
    }
    *used = DIOPH_METHOD_MODULAR;
    return dioph_modular_solve(ctx, out, a, b);
#else
    return dioph_mgra_solve(ctx, out, a, b);
#endif
}

dioph_status dioph_auto_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                              const dioph_store *b)
{
    dioph_method used;
    return dioph_auto_choose(ctx, out, &used, a, b);
}
