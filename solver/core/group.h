/* Systems of one shape from a batch, for a method to solve several to a vector. */
#ifndef DIOPH_SOLVER_CORE_GROUP_H
#define DIOPH_SOLVER_CORE_GROUP_H

#include "solver/core/result.h"

enum { DIOPH_GROUP_SIZE = 64, DIOPH_GROUP_MOST_ROWS = 64, DIOPH_GROUP_MOST_COLUMNS = 64 };

/* No flag changes a solution, and the least width is int64. Entries may be INT64_MIN; rows have no
 * alignment or padding. */
typedef struct dioph_group {
    size_t count, m, n; /* none is zero */
    size_t pitch;       /* from one row of A to the next */
    const dioph_i64 *a[DIOPH_GROUP_SIZE], *b[DIOPH_GROUP_SIZE];
    dioph_result *const *results;

    /* NULL, or whether the method may answer for an A whose largest entry has this many bits. */
    bool (*takes)(size_t m, size_t n, size_t bits);
} dioph_group;

/* Answers some of the systems exactly as one call each would, and returns their set. The others are
 * then solved one by one, so trouble of any kind is a reason to leave a system out, and its
 * result's stores may have been used. */
typedef uint64_t dioph_group_solver(dioph_context *ctx, const dioph_group *group);

/* Completes a result whose particular solution and kernel have been written in int64. */
static inline void dioph_group_answered(dioph_result *result, dioph_method method, size_t rank)
{
    dioph_result_give(result, DIOPH_PART_PARTICULAR);
    dioph_result_give(result, DIOPH_PART_KERNEL);
    result->status = DIOPH_OK;
    result->solvable = true;
    result->rank = rank;
    result->method = method;
    result->width = DIOPH_WIDTH_64;
}

#endif
