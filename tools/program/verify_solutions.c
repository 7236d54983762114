#include "tools/program/verify_solutions.h"

#include "tools/program/faults.h"

static dioph_status check_solution(dioph_context *ctx, dioph_verdict *verdict,
                                   const dioph_claim *claim, const linear_system *system)
{
    const dioph_matrix *b = system->has_b ? system->b : NULL;
    if (system->has_moduli)
        return dioph_verify_solve_mod(ctx, verdict, claim, system->a, b, system->moduli);
    return dioph_verify_solve(ctx, verdict, claim, system->a, b);
}

static dioph_status check_kernel(dioph_context *ctx, dioph_verdict *verdict, dioph_claim *claim,
                                 const linear_system *system)
{
    if (!system->has_moduli)
        return dioph_verify_kernel(ctx, verdict, claim, system->a);
    dioph_matrix *zero = must_have(dioph_matrix_new(1, dioph_matrix_cols(system->a)));
    claim->particular = zero;
    dioph_status status =
        dioph_verify_solve_mod(ctx, verdict, claim, system->a, NULL, system->moduli);
    dioph_matrix_free(zero);
    return status;
}

dioph_status check_solutions(dioph_context *ctx, dioph_verdict *verdict,
                             const stated_answer *stated, const linear_system *system)
{
    dioph_claim claim = stated->claim;
    return stated->of->id == SOLVE ? check_solution(ctx, verdict, &claim, system)
                                   : check_kernel(ctx, verdict, &claim, system);
}
