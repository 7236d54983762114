#include "tools/program/search_problem.h"

#include "tools/program/faults.h"
#include "tools/program/lists.h"

#include <stdlib.h>

static bool override_side(failure *why, linear_system *system, system_bounds *side,
                          const char *list, char infinity)
{
    if (!list)
        return true;
    const char *flag = infinity == '+' ? "--upper" : "--lower";
    size_t n = dioph_matrix_cols(system->a);
    system_bounds parsed = {0};
    if (list_parse(&parsed, list, infinity, flag, why) && !list_spread(side, &parsed, n))
        fail_at(why, OUTCOME_BAD, system, "%s lists %zu bounds for %zu unknowns", flag,
                dioph_matrix_cols(parsed.values), n);
    system_release_bounds(&parsed);
    return !why->status;
}

bool settle_bounds(session *run, job *current, search_goal goal, bool *told)
{
    linear_system *system = &current->system;
    const char *lower = run->asked->lower, *upper = run->asked->upper;
    if (current->slacks && (lower || upper || goal == GOAL_SHORTEST))
        return fail_at(&run->why, OUTCOME_BAD, system,
                       "--lower, --upper and --shortest need a model without inequalities");
    if (!lower && !upper && !system->lower.given && !system->upper.given && goal != GOAL_SHORTEST) {
        lower = "0";
        upper = "1";
        if (!*told && !run->asked->quiet)
            note("%s:%zu: no bounds given: taking 0 <= x <= 1", system->file, system->line);
        *told = true;
    }
    return override_side(&run->why, system, &system->lower, lower, '-') &&
           override_side(&run->why, system, &system->upper, upper, '+');
}

dioph_status prepare_search(dioph_context *ctx, dioph_search *search, const linear_system *system,
                            search_goal goal)
{
    static const dioph_goal goals[] = {[GOAL_FIRST] = DIOPH_GOAL_FIRST,
                                       [GOAL_ALL] = DIOPH_GOAL_ALL,
                                       [GOAL_COUNT] = DIOPH_GOAL_COUNT,
                                       [GOAL_SHORTEST] = DIOPH_GOAL_SHORTEST};
    const system_bounds *lower = &system->lower, *upper = &system->upper;
    size_t n = dioph_matrix_cols(system->a);
    bool *absent = must_allocate(n, 2 * sizeof(bool));
    for (size_t j = 0; j < n; j++) {
        absent[j] = !lower->given || !lower->finite[j];
        absent[n + j] = !upper->given || !upper->finite[j];
    }
    dioph_search_problem problem = {
        .size = sizeof problem,
        .goal = goals[goal],
        .a = system->a,
        .b = system->has_b ? system->b : NULL,
        .moduli = system->has_moduli ? system->moduli : NULL,
        .lower = lower->given ? lower->values : NULL,
        .upper = upper->given ? upper->values : NULL,
        .no_lower = absent,
        .no_upper = absent + n,
    };
    dioph_status status = dioph_search_prepare(ctx, search, &problem);
    free(absent);
    return status;
}

void squared_norm(mpz_ptr out, const dioph_matrix *matrix, size_t row)
{
    mpz_t entry;
    mpz_init(entry);
    mpz_set_ui(out, 0);
    for (size_t j = 0; j < dioph_matrix_cols(matrix); j++) {
        must_succeed(dioph_matrix_get_mpz(entry, matrix, row, j));
        mpz_addmul(out, entry, entry);
    }
    mpz_clear(entry);
}
