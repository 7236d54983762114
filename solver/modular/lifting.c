/* X from its p-adic expansion. */
#include "solver/modular/dixon.h"

/* A few entries have nearly the whole denominator. */
enum { DIVISOR_ROWS = 6 };

/* The columns of [N | R] from `first` on. */
static dioph_status gather(dioph_context *ctx, dioph_store *out, const dioph_system *system,
                           size_t first)
{
    const size_t width = dioph_system_width(system) - first;
    const size_t bits = dioph_max(system->a_bits, system->r_bits);
    DIOPH_TRY(dioph_store_start_for(ctx, out, system->rank, width, bits));
    for (size_t i = 0; i < system->rank; i++)
        for (size_t j = 0; j < width; j++) {
            dioph_view view;
            dioph_store_put(out, i, j,
                            dioph_system_entry(&view, system, i, system->rank + first + j));
        }
    return DIOPH_OK;
}

static dioph_status bound_passed(dioph_context *ctx)
{
    return dioph_fail(ctx, DIOPH_ERR_INTERNAL, "lifting passed Hadamard's bound");
}

dioph_status dioph_system_lift(dioph_context *ctx, dioph_system *system)
{
    const bool integers = dioph_wants_one_integer_solution(system);
    dioph_fractions *work = &system->fractions;
    dioph_lift lift = {.bits = system->minor_bits + (integers ? 0 : system->det_bits),
                       .rows = system->rank,
                       .modulus = work->modulus};
    if (system->goal == DIOPH_GOAL_DIVISOR && system->free == 0)
        lift.rows = dioph_min(lift.rows, DIVISOR_ROWS);
    DIOPH_TRY(gather(ctx, &system->x, system, 0));
    DIOPH_TRY(dioph_dixon(ctx, &system->x, &lift, system));
    system->expanded = true;
    system->consistent = lift.exact || !integers;
    if (lift.exact || integers)
        return DIOPH_OK;
    bool found;
    DIOPH_TRY(dioph_fractions_reconstruct(ctx, work, &found, &system->x, system->minor_bits,
                                          system->det_bits));
    mpz_swap(system->denominator, work->denominator);
    return found ? DIOPH_OK : bound_passed(ctx);
}

dioph_status dioph_system_lift_sides(dioph_context *ctx, dioph_system *system)
{
    dioph_store *sides = &system->other;
    dioph_lift lift = {.bits = system->minor_bits, .rows = system->rank, .modulus = system->t};
    DIOPH_TRY(gather(ctx, sides, system, system->free));
    for (size_t i = 0; i < system->rank; i++)
        DIOPH_TRY(dioph_store_scale(&ctx->arith, sides, i, system->denominator));
    DIOPH_TRY(dioph_dixon(ctx, sides, &lift, system));
    if (!lift.exact)
        return bound_passed(ctx);
    DIOPH_TRY(dioph_store_resize(&system->x, system->rank, dioph_system_width(system)));
    for (size_t i = 0; i < system->rank; i++)
        DIOPH_TRY(
            dioph_store_copy_entries(&system->x, i, system->free, sides, i, 0, sides->length));
    return DIOPH_OK;
}
