/* What every check shares: the claim, its shapes, and the way to reject it. */
#ifndef DIOPH_SOLVER_VERIFY_CHECKER_H
#define DIOPH_SOLVER_VERIFY_CHECKER_H

#include "solver/core/rows.h"

#include <dioph/verify.h>

/* Unwinds a check through DIOPH_TRY once the verdict names a fault. Callers never see it. */
#define DIOPH_REJECTED ((dioph_status)15)

typedef struct dioph_checker {
    dioph_context *ctx;
    dioph_verdict *verdict;
    dioph_claim claim;
    const dioph_matrix *a, *b, *moduli;
} dioph_checker;

/* The frame of a public check: validates the arguments, and runs `check` on a non-null A. */
dioph_status dioph_run_check(dioph_checker checker, const dioph_claim *claim,
                             dioph_status (*check)(dioph_checker *));

/* Records the fault, and returns DIOPH_REJECTED. */
__attribute__((format(printf, 3, 4))) dioph_status
dioph_reject(dioph_checker *checker, dioph_fault fault, const char *format, ...);

static inline bool dioph_demands(const dioph_checker *checker, uint32_t flag)
{
    return checker->ctx->options.flags & flag;
}

#define DIOPH_ANY_COUNT SIZE_MAX

/* Each rejects a part that is missing or has another shape. The last three copy it to `out`. */
DIOPH_MUST_CHECK dioph_status dioph_claimed_shape(dioph_checker *checker, const dioph_matrix *part,
                                                  size_t rows, size_t cols, const char *name);
DIOPH_MUST_CHECK dioph_status dioph_claimed_rows(dioph_checker *checker, dioph_store *out,
                                                 const dioph_matrix *part, size_t rows, size_t cols,
                                                 const char *name);
DIOPH_MUST_CHECK dioph_status dioph_claimed_vector(dioph_checker *checker, dioph_store *out,
                                                   const dioph_matrix *part, size_t length,
                                                   const char *name);
DIOPH_MUST_CHECK dioph_status dioph_claimed_scalar(dioph_checker *checker, mpz_ptr out,
                                                   const dioph_matrix *part, const char *name);

/* The claim's denominator, which must be positive. */
DIOPH_MUST_CHECK dioph_status dioph_claimed_denominator(dioph_checker *checker, mpz_ptr out);

/* Rejects a stated rank that differs from the true one. */
DIOPH_MUST_CHECK dioph_status dioph_claimed_rank(dioph_checker *checker, size_t rank);

/* A dense copy, in the narrowest width. */
DIOPH_MUST_CHECK dioph_status dioph_dense_copy(dioph_context *ctx, dioph_store *out,
                                               const dioph_matrix *matrix);

#endif
