/* A system A x = b that changes, with its general solution always at hand. */
#ifndef DIOPH_INCREMENTAL_H
#define DIOPH_INCREMENTAL_H

#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Every change updates the factorisation rather than solving afresh, and one that fails leaves the
 * system as it was. A system may become unsolvable, and solvable again. It is tied to no context,
 * and serves one call at a time. Equations and variables are numbered from 0; dropping one
 * renumbers those after it. Vectors are matrices of one row or column, and NULL is a zero vector.
 */
typedef struct dioph_incremental dioph_incremental;

/* No equations and no variables, or NULL when memory is short. */
DIOPH_API dioph_incremental *dioph_incremental_new(void);
DIOPH_API void dioph_incremental_free(dioph_incremental *system);

/* Replaces the system with A x = b; A may have no rows. Pushed states stay. */
DIOPH_API dioph_status dioph_incremental_load(dioph_context *ctx, dioph_incremental *system,
                                              const dioph_matrix *a, const dioph_matrix *b);

DIOPH_API size_t dioph_incremental_equations(const dioph_incremental *system);
DIOPH_API size_t dioph_incremental_variables(const dioph_incremental *system);
DIOPH_API size_t dioph_incremental_rank(const dioph_incremental *system);
DIOPH_API bool dioph_incremental_solvable(const dioph_incremental *system);

/* Appends the equation row . x = rhs, where `rhs` is 1 x 1. */
DIOPH_API dioph_status dioph_incremental_add_equation(dioph_context *ctx, dioph_incremental *system,
                                                      const dioph_matrix *row,
                                                      const dioph_matrix *rhs);
DIOPH_API dioph_status dioph_incremental_add_equation_i64(dioph_context *ctx,
                                                          dioph_incremental *system,
                                                          const int64_t *row, int64_t rhs);

/* Appends the equation x[variable] = value. */
DIOPH_API dioph_status dioph_incremental_fix(dioph_context *ctx, dioph_incremental *system,
                                             size_t variable, const dioph_matrix *value);
DIOPH_API dioph_status dioph_incremental_fix_i64(dioph_context *ctx, dioph_incremental *system,
                                                 size_t variable, int64_t value);

DIOPH_API dioph_status dioph_incremental_drop_equation(dioph_context *ctx,
                                                       dioph_incremental *system, size_t equation);

/* Appends a column to A, or deletes one. */
DIOPH_API dioph_status dioph_incremental_add_variable(dioph_context *ctx, dioph_incremental *system,
                                                      const dioph_matrix *column);
DIOPH_API dioph_status dioph_incremental_drop_variable(dioph_context *ctx,
                                                       dioph_incremental *system, size_t variable);

/* A becomes A + u v^T: `u` has an entry for each equation, `v` for each variable. */
DIOPH_API dioph_status dioph_incremental_rank_one(dioph_context *ctx, dioph_incremental *system,
                                                  const dioph_matrix *u, const dioph_matrix *v);

/* Replaces b. */
DIOPH_API dioph_status dioph_incremental_set_rhs(dioph_context *ctx, dioph_incremental *system,
                                                 const dioph_matrix *b);

/* Pop undoes every change since the matching push; with none it gives DIOPH_ERR_ARGUMENT. */
DIOPH_API dioph_status dioph_incremental_push(dioph_context *ctx, dioph_incremental *system);
DIOPH_API dioph_status dioph_incremental_pop(dioph_context *ctx, dioph_incremental *system);
DIOPH_API size_t dioph_incremental_depth(const dioph_incremental *system);

/* The general solution, as dioph_solve gives it. Honours DIOPH_REDUCE and DIOPH_CANONICAL. */
DIOPH_API dioph_status dioph_incremental_solution(dioph_context *ctx, dioph_result *result,
                                                  dioph_incremental *system);

/* The same for another right-hand side; the system keeps its own. The first such call after a
 * change completes the factorisation, and each further one is a substitution. */
DIOPH_API dioph_status dioph_incremental_solve(dioph_context *ctx, dioph_result *result,
                                               dioph_incremental *system, const dioph_matrix *b);
DIOPH_API dioph_status dioph_incremental_solve_i64(dioph_context *ctx, dioph_result *result,
                                                   dioph_incremental *system, const int64_t *b);

#ifdef __cplusplus
}
#endif

#endif
