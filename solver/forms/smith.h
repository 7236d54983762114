/* The Smith form, by Hermite forms of the rows and of the columns in turn (Kannan and Bachem). */
#ifndef DIOPH_SOLVER_FORMS_SMITH_H
#define DIOPH_SOLVER_FORMS_SMITH_H

#include "solver/forms/hermite.h"

/* Is shown each Hermite form on the way, and the matrix that it came from. */
typedef dioph_status (*dioph_smith_witness)(dioph_context *ctx, const dioph_store *form,
                                            const dioph_matrix *a);

typedef struct dioph_smith_options {
    dioph_hermite_route route;
    /* Both NULL, or they receive U and the transpose of V, with U A V diagonal. */
    dioph_store *left, *right;
    /* Keeps the transforms of a rank-deficient matrix near the size of its entries, by LLL. */
    bool reduce;
    dioph_smith_witness witness; /* may be NULL */
} dioph_smith_options;

/* `factors` becomes one row: the nonzero invariant factors, ascending. */
DIOPH_MUST_CHECK dioph_status dioph_smith(dioph_context *ctx, dioph_store *factors,
                                          const dioph_matrix *a,
                                          const dioph_smith_options *options);

#endif
