/* The answer of a computation. */
#ifndef DIOPH_RESULT_H
#define DIOPH_RESULT_H

#include "matrix.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Each call that takes a result overwrites it, reusing its memory; a failed call leaves it without
 * parts. It does not depend on the context afterwards. Its parts cannot be inputs of a call that
 * writes to it (DIOPH_ERR_ARGUMENT). */
typedef struct dioph_result dioph_result;

/* Each function says which parts it gives. Vectors are one row; scalars are 1 x 1. */
typedef enum dioph_part {
    DIOPH_PART_PARTICULAR = 0,  /* a solution */
    DIOPH_PART_KERNEL = 1,      /* a basis of the integer kernel, one vector per row */
    DIOPH_PART_DENOMINATOR = 2, /* positive; of a rational solution, an inverse or a certificate */
    DIOPH_PART_CERTIFICATE = 3, /* numerators of a y with y A integral and y b not */
    DIOPH_PART_MATRIX = 4,      /* a normal form, a reduced basis, numerators, multipliers */
    DIOPH_PART_LEFT = 5,        /* the transform applied on the left */
    DIOPH_PART_RIGHT = 6,       /* the transform applied on the right */
    DIOPH_PART_SCALAR = 7       /* a determinant or a gcd */
} dioph_part;

/* An empty result, or NULL when memory is short. */
DIOPH_API dioph_result *dioph_result_new(void);
DIOPH_API void dioph_result_free(dioph_result *result);

/* The status of the call that last wrote the result; in a batch, that of its own system. */
DIOPH_API dioph_status dioph_result_status(const dioph_result *result);

/* Why that call failed, or "". Valid until the result is next written. */
DIOPH_API const char *dioph_result_message(const dioph_result *result);

/* Whether the system has a solution. */
DIOPH_API bool dioph_result_solvable(const dioph_result *result);

/* The rank of the input. It is 0 for an unsolvable system, where work stops early. */
DIOPH_API size_t dioph_result_rank(const dioph_result *result);

/* The method that gave the answer, and the widest numbers that it worked on. */
DIOPH_API dioph_method dioph_result_method(const dioph_result *result);
DIOPH_API dioph_width dioph_result_width(const dioph_result *result);

/* NULL when the answer has no such part. The result owns the matrix, until it is next written. */
DIOPH_API const dioph_matrix *dioph_result_part(const dioph_result *result, dioph_part part);

#ifdef __cplusplus
}
#endif

#endif
