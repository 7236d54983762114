#include "solver/modular/engine.h"

#include "solver/modular/homogeneous.h"

dioph_status dioph_modular_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                 const dioph_store *b)
{
    return dioph_solve_homogeneous(ctx, out, NULL, a, b);
}
