/* Checks of a basis that several kinds of claim share. Messages call it `name`. */
#ifndef DIOPH_SOLVER_VERIFY_BASES_H
#define DIOPH_SOLVER_VERIFY_BASES_H

#include "solver/verify/checker.h"

/* `form` has the shape of a row Hermite form, with Bradley's signs if `negative`. Its zero rows
 * are dropped. `line` is what messages call a row. */
DIOPH_MUST_CHECK dioph_status dioph_check_hermite_shape(dioph_checker *checker, dioph_store *form,
                                                        bool negative, const char *name,
                                                        const char *line);

/* `basis` is LLL-reduced, and `target` (may be NULL) is reduced against it. */
DIOPH_MUST_CHECK dioph_status dioph_check_reduced(dioph_checker *checker, const dioph_store *basis,
                                                  const dioph_store *target, const char *name);

#endif
