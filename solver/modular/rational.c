#include "solver/modular/rational.h"

#include "solver/modular/homogeneous.h"

dioph_status dioph_modular_rational(dioph_context *ctx, dioph_solution *out,
                                    dioph_store *denominator, const dioph_store *a,
                                    const dioph_store *b)
{
    return dioph_solve_homogeneous(ctx, out, denominator, a, b);
}
