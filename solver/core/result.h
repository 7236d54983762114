/* The inside of a result, and the frame of a public function that fills one. */
#ifndef DIOPH_SOLVER_CORE_RESULT_H
#define DIOPH_SOLVER_CORE_RESULT_H

#include "solver/core/matrix.h"

#include <dioph/result.h>

enum { DIOPH_PART_COUNT = DIOPH_PART_SCALAR + 1 };

struct dioph_result {
    dioph_status status;
    bool solvable;
    size_t rank;
    dioph_method method;
    dioph_width width;
    unsigned present; /* bit p: parts[p] belongs to the answer */
    dioph_matrix parts[DIOPH_PART_COUNT];
    char message[DIOPH_MESSAGE_SIZE];
};

/* Makes the part present and dense, and returns its store to be filled. */
static inline dioph_store *dioph_result_give(dioph_result *result, dioph_part part)
{
    result->present |= 1U << part;
    result->parts[part].sparse = false;
    return &result->parts[part].store;
}

static inline bool dioph_result_owns(const dioph_result *result, const dioph_matrix *matrix)
{
    return (uintptr_t)matrix - (uintptr_t)result < sizeof *result;
}

/* Leaves the result with this status and no answer. */
void dioph_result_clear(dioph_result *result, dioph_status status);

/* dioph_enter for a call that writes `result`: refuses a null result and inputs that are its own
 * parts (either input may be NULL here), empties it, and sets its method to that of the options.
 * Whatever this returns, the function ends with dioph_result_leave. */
DIOPH_MUST_CHECK dioph_status dioph_result_enter(dioph_context *ctx, dioph_result *result,
                                                 const dioph_matrix *a, const dioph_matrix *b);

/* dioph_leave, after recording the status and the width. A failure drops every part. */
dioph_status dioph_result_leave(dioph_context *ctx, dioph_result *result, dioph_status status);

/* The frame of a function of one matrix: checks the arguments, and runs `job` on the dense rows. */
typedef dioph_status (*dioph_dense_job)(dioph_context *ctx, dioph_result *result,
                                        const dioph_store *a);
dioph_status dioph_run_dense(dioph_context *ctx, dioph_result *result, const dioph_matrix *a,
                             dioph_dense_job job);

#endif
