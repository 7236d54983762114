/* Each listed solution is checked directly. That none is missing or shorter takes a new search. */
#include "tools/program/verify_search.h"

#include "tools/program/faults.h"
#include "tools/program/numbers.h"
#include "tools/program/search_problem.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct inspection {
    dioph_verdict *verdict;
    const stated_answer *stated;
    const linear_system *system;
    size_t listed, shown; /* solutions, and their unknowns: all but a model's slacks */
    search_goal goal;
    mpz_t count, x, entry, sum;
} inspection;

/* Returns false. */
PRINTF_LIKE(3) static bool reject(inspection *self, dioph_fault fault, const char *format, ...)
{
    self->verdict->fault = fault;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->verdict->message, sizeof self->verdict->message, format, arguments);
    va_end(arguments);
    return false;
}

static mpz_ptr fetch(mpz_ptr out, const dioph_matrix *matrix, size_t row, size_t col)
{
    must_succeed(dioph_matrix_get_mpz(out, matrix, row, col));
    return out;
}

static bool is_consistent(inspection *self)
{
    const stated_answer *stated = self->stated;
    if (self->listed && dioph_matrix_cols(stated->solutions) != self->shown)
        return reject(self, DIOPH_FAULT_SHAPE, "the solutions have the wrong number of unknowns");
    if (!stated->count || dioph_matrix_rows(stated->count) != 1 ||
        dioph_matrix_cols(stated->count) != 1)
        return reject(self, DIOPH_FAULT_SHAPE, "the count is missing");
    fetch(self->count, stated->count, 0, 0);
    if (!self->goal && !self->listed)
        self->goal = GOAL_COUNT;
    else if (!self->goal)
        self->goal = self->listed > 1 ? GOAL_ALL : GOAL_FIRST;
    if (self->goal != GOAL_COUNT && mpz_cmp_ui(self->count, self->listed))
        return reject(self, DIOPH_FAULT_SHAPE, "the count is not that of the solutions listed");
    if (stated->claim.unsolvable != !mpz_sgn(self->count))
        return reject(self, DIOPH_FAULT_VALUE, "the status and the count disagree");
    return true;
}

/* Whether x is a value that unknown j may take. */
static bool is_within_bounds(inspection *self, size_t j)
{
    const system_bounds *lower = &self->system->lower, *upper = &self->system->upper;
    if (lower->given && lower->finite[j] &&
        mpz_cmp(self->x, fetch(self->entry, lower->values, 0, j)) < 0)
        return false;
    return !upper->given || !upper->finite[j] ||
           mpz_cmp(self->x, fetch(self->entry, upper->values, 0, j)) <= 0;
}

static bool satisfies_row(inspection *self, size_t k, size_t i)
{
    const linear_system *system = self->system;
    mpz_set_ui(self->sum, 0);
    if (system->has_b)
        fetch(self->sum, system->b, 0, i);
    size_t j = 0;
    for (; (j = dioph_matrix_next_nonzero(system->a, i, j)) < self->shown; j++)
        mpz_submul(self->sum, fetch(self->entry, system->a, i, j),
                   fetch(self->x, self->stated->solutions, k, j));
    if (j < dioph_matrix_cols(system->a)) { /* the row's own slack must make up the rest */
        mpz_tdiv_qr(self->x, self->sum, self->sum, fetch(self->entry, system->a, i, j));
        return !mpz_sgn(self->sum) && is_within_bounds(self, j);
    }
    return !mpz_sgn(self->sum) ||
           (system->has_moduli &&
            mpz_divisible_p(self->sum, fetch(self->entry, system->moduli, 0, i)));
}

static bool is_solution(inspection *self, size_t k)
{
    for (size_t j = 0; j < self->shown; j++) {
        fetch(self->x, self->stated->solutions, k, j);
        if (!is_within_bounds(self, j))
            return reject(self, DIOPH_FAULT_PARTICULAR,
                          "unknown %zu of solution %zu is out of bounds", j + 1, k + 1);
    }
    for (size_t i = 0; i < dioph_matrix_rows(self->system->a); i++)
        if (!satisfies_row(self, k, i))
            return reject(self, DIOPH_FAULT_PARTICULAR, "solution %zu fails equation %zu", k + 1,
                          i + 1);
    return true;
}

static int compare_strings(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static bool are_distinct(inspection *self)
{
    text all = {0};
    for (size_t k = 0; k < self->listed; k++) {
        put_row(&all, self->stated->solutions, k, ",");
        put_char(&all, '\0');
    }
    char **rows = must_allocate(self->listed, sizeof *rows);
    for (size_t k = 0; k < self->listed; k++)
        rows[k] = k ? strchr(rows[k - 1], '\0') + 1 : all.data;
    qsort(rows, self->listed, sizeof *rows, compare_strings);
    bool distinct = true;
    for (size_t k = 1; k < self->listed; k++)
        distinct &= strcmp(rows[k - 1], rows[k]) != 0;
    free(rows);
    text_release(&all);
    return distinct || reject(self, DIOPH_FAULT_DEPENDENT, "a solution is listed twice");
}

static void compare_with(inspection *self, const dioph_search *search, search_goal goal)
{
    fetch(self->sum, dioph_search_count(search), 0, 0);
    if (!mpz_sgn(self->count) && mpz_sgn(self->sum)) {
        reject(self, DIOPH_FAULT_SOLVABLE, "there is a solution within the bounds");
    } else if (goal == GOAL_COUNT && mpz_cmp(self->count, self->sum)) {
        self->verdict->fault = DIOPH_FAULT_INCOMPLETE;
        gmp_snprintf(self->verdict->message, sizeof self->verdict->message,
                     "the number of solutions is %Zd", self->sum);
    } else if (goal == GOAL_SHORTEST && dioph_search_solution(search)) {
        squared_norm(self->sum, dioph_search_solution(search), 0);
        squared_norm(self->x, self->stated->solutions, 0);
        if (mpz_cmp(self->sum, self->x) < 0)
            reject(self, DIOPH_FAULT_UNREDUCED, "there is a shorter solution");
    }
}

static dioph_status search_again(inspection *self, dioph_context *ctx)
{
    if (self->goal == GOAL_FIRST && self->listed)
        return DIOPH_OK;
    search_goal goal = !mpz_sgn(self->count)    ? GOAL_FIRST
                       : self->goal == GOAL_ALL ? GOAL_COUNT
                                                : self->goal;
    dioph_search *search = must_have(dioph_search_new());
    dioph_status status = prepare_search(ctx, search, self->system, goal);
    if (!status && !(status = dioph_search_run(ctx, search, NULL, NULL)))
        compare_with(self, search, goal);
    dioph_search_free(search);
    return status;
}

dioph_status check_search(session *run, dioph_verdict *verdict, const stated_answer *stated,
                          job *current)
{
    inspection self = {.verdict = verdict,
                       .stated = stated,
                       .system = &current->system,
                       .shown = dioph_matrix_cols(current->system.a) - current->slacks,
                       .listed = dioph_matrix_rows(stated->solutions),
                       .goal = run->asked->goal ? run->asked->goal : stated->goal};
    bool told = run->totals.systems > 0;
    if (!settle_bounds(run, current, self.goal, &told))
        return DIOPH_ERR_ARGUMENT;
    mpz_inits(self.count, self.x, self.entry, self.sum, NULL);
    bool good = is_consistent(&self);
    for (size_t k = 0; good && k < self.listed; k++)
        good = is_solution(&self, k);
    dioph_status status =
        good && are_distinct(&self) ? search_again(&self, run->contexts[0]) : DIOPH_OK;
    mpz_clears(self.count, self.x, self.entry, self.sum, NULL);
    return status;
}
