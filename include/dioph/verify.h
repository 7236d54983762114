/* Exact checks of claimed answers, whatever produced them.
 *
 * Each function returns DIOPH_OK once it has reached a verdict, for or against. Any other status
 * means that it has not, and leaves DIOPH_FAULT_UNCHECKED. A claim of the wrong shape is a fault;
 * an input of the wrong shape is DIOPH_ERR_ARGUMENT.
 *
 * The context's flags say what was asked for, as they do when computing: DIOPH_RATIONAL,
 * DIOPH_COLUMNS and DIOPH_BRADLEY_SIGNS select the problem; DIOPH_CANONICAL and DIOPH_REDUCE make
 * those properties part of the check of a solution or kernel; DIOPH_CERTIFICATE and DIOPH_TRANSFORM
 * make those parts obligatory. Parts that are given are always checked. The method is ignored. */
#ifndef DIOPH_VERIFY_H
#define DIOPH_VERIFY_H

#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

#define DIOPH_RANK_UNSTATED SIZE_MAX

/* An answer, in borrowed matrices, dense or sparse, that mean what the dioph_part of the same name
 * does. Absent parts are NULL. A matrix with no rows may have any number of columns, and a vector
 * may be a row or a column. Start from dioph_claim_init. */
typedef struct dioph_claim {
    size_t size; /* sizeof(dioph_claim) */
    bool unsolvable;
    size_t rank; /* or DIOPH_RANK_UNSTATED; ignored for an unsolvable system */
    const dioph_matrix *particular, *kernel, *denominator, *certificate;
    const dioph_matrix *matrix, *left, *right, *scalar;
} dioph_claim;

/* Fills a claim of `size` = sizeof(dioph_claim) bytes with the answer that `result` holds, valid
 * until that is next written; or, if `result` is NULL, with no parts and no rank. */
DIOPH_API void dioph_claim_init(dioph_claim *claim, size_t size, const dioph_result *result);

typedef enum dioph_fault {
    DIOPH_FAULT_NONE = 0,        /* the claim is right and complete */
    DIOPH_FAULT_UNCHECKED = 1,   /* the call failed before a verdict */
    DIOPH_FAULT_SHAPE = 2,       /* a part is missing or has the wrong shape */
    DIOPH_FAULT_PARTICULAR = 3,  /* A x differs from b */
    DIOPH_FAULT_KERNEL = 4,      /* a vector is not in the kernel */
    DIOPH_FAULT_RANK = 5,        /* the stated rank is wrong */
    DIOPH_FAULT_DEPENDENT = 6,   /* the vectors of a basis are linearly dependent */
    DIOPH_FAULT_INCOMPLETE = 7,  /* the basis spans only part of the kernel */
    DIOPH_FAULT_SOLVABLE = 8,    /* the system, said to have no solution, has one */
    DIOPH_FAULT_CERTIFICATE = 9, /* the certificate proves nothing */
    DIOPH_FAULT_FORM = 10,       /* not in Hermite, Smith or canonical form */
    DIOPH_FAULT_LATTICE = 11,    /* the rows generate another lattice than the input's */
    DIOPH_FAULT_TRANSFORM = 12,  /* a transform is not unimodular or does not give the form */
    DIOPH_FAULT_UNREDUCED = 13,  /* not LLL-reduced, or not reduced against the basis */
    DIOPH_FAULT_VALUE = 14       /* a wrong gcd, determinant, inverse or invariant factor */
} dioph_fault;

/* One lower-case word, such as "incomplete"; NULL past the last enumerator. */
DIOPH_API const char *dioph_fault_name(dioph_fault fault);

/* The first fault found. The message, "" for none, counts rows and vectors from 1. */
typedef struct dioph_verdict {
    dioph_fault fault;
    char message[252];
} dioph_verdict;

/* An answer of dioph_solve: `particular` (divided by `denominator` under DIOPH_RATIONAL) solves
 * the system and `kernel` is a basis of the whole integer kernel; or the system is `unsolvable`,
 * with or without `certificate` and `denominator`. `b` may be NULL for zero. */
DIOPH_API dioph_status dioph_verify_solve(dioph_context *ctx, dioph_verdict *verdict,
                                          const dioph_claim *claim, const dioph_matrix *a,
                                          const dioph_matrix *b);

/* The same for dioph_solve_mod. */
DIOPH_API dioph_status dioph_verify_solve_mod(dioph_context *ctx, dioph_verdict *verdict,
                                              const dioph_claim *claim, const dioph_matrix *a,
                                              const dioph_matrix *b, const dioph_matrix *moduli);

/* `kernel` is a basis of the whole integer kernel. */
DIOPH_API dioph_status dioph_verify_kernel(dioph_context *ctx, dioph_verdict *verdict,
                                           const dioph_claim *claim, const dioph_matrix *a);

/* `matrix` is the Hermite form; the transform is `left`, or `right` under DIOPH_COLUMNS. Without
 * a transform the form's zero rows (or columns) may be left out. */
DIOPH_API dioph_status dioph_verify_hnf(dioph_context *ctx, dioph_verdict *verdict,
                                        const dioph_claim *claim, const dioph_matrix *a);

/* `matrix` lists the nonzero invariant factors; `left` and `right` come both or not at all. */
DIOPH_API dioph_status dioph_verify_snf(dioph_context *ctx, dioph_verdict *verdict,
                                        const dioph_claim *claim, const dioph_matrix *a);

/* `matrix` is a basis of the lattice that the rows of `a` generate, LLL-reduced for the context's
 * delta and eta = 0.51. */
DIOPH_API dioph_status dioph_verify_lll(dioph_context *ctx, dioph_verdict *verdict,
                                        const dioph_claim *claim, const dioph_matrix *a);

/* `scalar` is the gcd of the vector `a`, and `matrix`, if given, holds multipliers for it. */
DIOPH_API dioph_status dioph_verify_gcd(dioph_context *ctx, dioph_verdict *verdict,
                                        const dioph_claim *claim, const dioph_matrix *a);

/* `scalar` is the determinant of the square matrix. */
DIOPH_API dioph_status dioph_verify_det(dioph_context *ctx, dioph_verdict *verdict,
                                        const dioph_claim *claim, const dioph_matrix *a);

/* `matrix` divided by `denominator` is the inverse of the square matrix. */
DIOPH_API dioph_status dioph_verify_inverse(dioph_context *ctx, dioph_verdict *verdict,
                                            const dioph_claim *claim, const dioph_matrix *a);

#ifdef __cplusplus
}
#endif

#endif
