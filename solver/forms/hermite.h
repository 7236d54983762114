/* The row Hermite form H = U A, for any shape and rank, in polynomial time.
 *
 * `form` receives the nonzero rows of H, so its count is the rank. `transform` is NULL, or receives
 * U (m x m), whose rows after the rank are a basis of the left kernel. Outputs differ from the
 * input. No function here reads the context's method or flags. */
#ifndef DIOPH_SOLVER_FORMS_HERMITE_H
#define DIOPH_SOLVER_FORMS_HERMITE_H

#include "solver/forms/echelon.h"

typedef enum dioph_hermite_route {
    DIOPH_ROUTE_FASTEST,
    DIOPH_ROUTE_MODULAR,
    /* The fastest, for rows known to be a basis of all the integer points in their span, such as
     * a kernel. The time then depends on the size of H, not on the minors of A. No transform. */
    DIOPH_ROUTE_SATURATED
} dioph_hermite_route;

DIOPH_MUST_CHECK dioph_status dioph_hermite(dioph_context *ctx, dioph_store *form,
                                            dioph_store *transform, const dioph_matrix *a,
                                            dioph_hermite_route route);

/* The route of large dense matrices. */
DIOPH_MUST_CHECK dioph_status dioph_hermite_modular(dioph_context *ctx, dioph_store *form,
                                                    dioph_store *transform, const dioph_store *a,
                                                    bool saturated);

/* The upper triangular Hermite basis of {y : W y = 0 mod d}. `w` is used up. */
DIOPH_MUST_CHECK dioph_status dioph_hermite_congruences(dioph_context *ctx, dioph_store *form,
                                                        dioph_store *w, mpz_srcptr d);

#endif
