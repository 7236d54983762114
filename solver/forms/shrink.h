/* Uses the freedom that a normal form leaves to make its transforms small. */
#ifndef DIOPH_SOLVER_FORMS_SHRINK_H
#define DIOPH_SOLVER_FORMS_SHRINK_H

#include "solver/core/context.h"

/* The rows of `transform` after the rank are a basis of the integer kernel of `equations`. They
 * become an LLL-reduced one, and the other rows are reduced against it. */
DIOPH_MUST_CHECK dioph_status dioph_shrink_by_kernel(dioph_context *ctx, dioph_store *transform,
                                                     size_t rank, const dioph_store *equations);

/* Shortens the rows of U (`left`) and of V's transpose (`right`) by pairs of operations, one on
 * each, that leave U A V = diag(factors). */
DIOPH_MUST_CHECK dioph_status dioph_shrink_in_pairs(dioph_context *ctx, dioph_store *left,
                                                    dioph_store *right, const dioph_store *factors);

#endif
