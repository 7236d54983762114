/* Integer solutions of A x = b with lower <= x <= upper.
 *
 *     dioph_search_problem problem = {.size = sizeof problem, .a = a, .b = b, .lower = lower};
 *     dioph_search *search = dioph_search_new();
 *     status = dioph_search_prepare(ctx, search, &problem);
 *     if (status == DIOPH_OK)
 *         status = dioph_search_run(ctx, search, NULL, NULL);
 *
 * Answers, and the order of solutions, do not depend on the thread count. */
#ifndef DIOPH_SEARCH_H
#define DIOPH_SEARCH_H

#include "matrix.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum dioph_goal {
    DIOPH_GOAL_FIRST = 0,   /* one solution */
    DIOPH_GOAL_ALL = 1,     /* every solution, through the callback */
    DIOPH_GOAL_COUNT = 2,   /* only their number */
    DIOPH_GOAL_SHORTEST = 3 /* one solution of least Euclidean norm */
} dioph_goal;

/* Zero is the default of every field but `size` and `a`. */
typedef struct dioph_search_problem {
    size_t size; /* sizeof(dioph_search_problem) */
    dioph_goal goal;
    const dioph_matrix *a;      /* m x n */
    const dioph_matrix *b;      /* m entries, or NULL for zero */
    const dioph_matrix *moduli; /* m entries, none negative, or NULL; 0 makes a plain equation */
    /* n entries each, or NULL when no unknown is bounded on that side. */
    const dioph_matrix *lower, *upper;
    /* n flags each, or NULL for all false. True: that unknown's entry above is to be ignored. */
    const bool *no_lower, *no_upper;
} dioph_search_problem;

/* Takes a solution, 1 x n and valid during the call, on the thread that started the run. Returning
 * false ends the run with DIOPH_ERR_CANCELLED. It must not use the context or the search. */
typedef bool (*dioph_solution_fn)(void *data, const dioph_matrix *solution);

/* A prepared problem, and what its last run found. It serves one call at a time, on any context. */
typedef struct dioph_search dioph_search;

/* An empty search, or NULL when memory is short. */
DIOPH_API dioph_search *dioph_search_new(void);
DIOPH_API void dioph_search_free(dioph_search *search);

/* Copies the problem, tightens its bounds and reduces its lattice. ALL and COUNT give
 * DIOPH_ERR_UNBOUNDED when equations and bounds leave an unknown unbounded. After a failure the
 * search is empty. The time limit holds for this call and for each run separately. */
DIOPH_API dioph_status dioph_search_prepare(dioph_context *ctx, dioph_search *search,
                                            const dioph_search_problem *problem);

/* Searches, on the context's threads. Only ALL calls `found`, which may be NULL. Only DIOPH_OK with
 * a count of 0 means that there is no solution. After DIOPH_ERR_TIME_LIMIT or DIOPH_ERR_CANCELLED,
 * the count and the solution are those found so far. */
DIOPH_API dioph_status dioph_search_run(dioph_context *ctx, dioph_search *search,
                                        dioph_solution_fn found, void *data);

/* The same on one of `parts` shares of the work, numbered from 0, in any order. Any number of parts
 * will do; some may be empty. Together they give the whole run's answer:
 * - COUNT and ALL: counts add up, and solutions follow one another in the order of the parts.
 * - FIRST: the solution of the lowest part that has one.
 * - SHORTEST: the shortest of the parts' solutions, from the lowest part if several tie. */
DIOPH_API dioph_status dioph_search_run_part(dioph_context *ctx, dioph_search *search, size_t part,
                                             size_t parts, dioph_solution_fn found, void *data);

/* Parts of separately prepared searches fit together only if this is equal. For one problem it is,
 * given the same build of the library, instruction set, starting width and delta. */
DIOPH_API uint64_t dioph_search_fingerprint(const dioph_search *search);

/* What the last run found. The search owns these matrices, until it is next prepared or run.
 * The count is 1 x 1, and at most 1 for FIRST and SHORTEST. The solution, 1 x n, is the answer of
 * those two goals; it is NULL when there is none, and for the other goals. */
DIOPH_API const dioph_matrix *dioph_search_count(const dioph_search *search);
DIOPH_API const dioph_matrix *dioph_search_solution(const dioph_search *search);

#ifdef __cplusplus
}
#endif

#endif
