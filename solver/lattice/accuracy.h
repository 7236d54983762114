/* Factors of a loaded frame that come with rigorous error bounds.
 *
 * Row i of the true triangular factor L holds the coordinates of vector i along the normalised
 * Gram-Schmidt vectors. The computed one is K = mu diag(r), with r the roots of the norms. */
#ifndef DIOPH_SOLVER_LATTICE_ACCURACY_H
#define DIOPH_SOLVER_LATTICE_ACCURACY_H

#include "solver/lattice/frame.h"

/* Both bounds hold if `basis` is below 2^-7. */
typedef struct dioph_accuracy {
    /* From any column on, a row of L - K is at most this times as long as the row of K. */
    double basis;
    /* The coordinates of a target are off by at most this times its length. */
    double targets;
} dioph_accuracy;

/* From the Gram matrix, which squares the condition number. Leaves the frame loaded. */
dioph_accuracy dioph_factor_quickly(dioph_frame *frame);

/* Refines a frame that has been factored, for condition numbers up to about 2^45. The basis has
 * entries of `bits` bits, and was loaded with their common shift. Vectors and norms end in a new
 * unit. */
DIOPH_MUST_CHECK dioph_status dioph_factor_accurately(dioph_context *ctx, dioph_accuracy *accuracy,
                                                      dioph_frame *frame, size_t bits);

#endif
