/* Which systems of a batch are solved several to a vector, and by which method. */
#ifndef DIOPH_SOLVER_SOLVE_GROUPS_H
#define DIOPH_SOLVER_SOLVE_GROUPS_H

#include "solver/core/group.h"

/* Adds the system if it may join, or start, the group. `b` is NULL for zero. */
bool dioph_group_add_arrays(dioph_group *group, size_t m, size_t n, size_t pitch,
                            const dioph_i64 *a, const dioph_i64 *b);
bool dioph_group_add_matrices(dioph_group *group, const dioph_matrix *a, const dioph_matrix *b);

/* A dioph_group_solver for any options. */
uint64_t dioph_solve_group(dioph_context *ctx, dioph_group *group);

#endif
