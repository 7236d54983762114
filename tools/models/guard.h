/* One job on GLPK's objects. A failure leaves the job at once, by longjmp, as GLPK's own failures
 * do; so all that a job holds comes from the guard, which releases it either way. */
#ifndef DIOPH_TOOLS_MODELS_GUARD_H
#define DIOPH_TOOLS_MODELS_GUARD_H

#include "tools/models/model.h"

#include <dioph/dioph_gmp.h>
#include <glpk.h>

enum { NAME_SIZE = 256 }; /* GLPK's longest name, with its terminator */

typedef struct guard guard;

read_status guard_run(model_report *report, const char *name, void (*job)(guard *work, void *data),
                      void *data);

/* The message starts with the guard's file name, and with the line unless that is 0. */
__attribute__((format(printf, 4, 5))) _Noreturn void guard_fail(guard *work, read_status status,
                                                                size_t line, const char *text, ...);

/* Fails with the reader's status and message. */
_Noreturn void guard_fail_as(guard *work, read_status status, const reader *in);

/* The file that later failures name. */
void guard_rename(guard *work, const char *name);

/* Fails unless the status is DIOPH_OK. */
void guard_check(guard *work, dioph_status status);

/* The last line that GLPK printed about a place in a file, from its line number on, or "". */
const char *guard_complaint(const guard *work);

/* These never return NULL. Arrays are zero, and have room for GLPK's indices from 1 to `count`. */
void *guard_array(guard *work, size_t count, size_t size);
mpq_t *guard_rationals(guard *work, size_t count);
dioph_matrix *guard_matrix(guard *work, size_t rows, size_t cols);
dioph_result *guard_result(guard *work);
reader *guard_reader(guard *work, const char *path);
FILE *guard_temporary_file(guard *work);

#endif
