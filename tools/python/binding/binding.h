/* The C side of the Python package: conversions and calls, and no algorithm. Matrices, results and
 * solvers reach Python as capsules. A function that returns NULL or false has set an exception. */
#ifndef DIOPH_TOOLS_PYTHON_BINDING_H
#define DIOPH_TOOLS_PYTHON_BINDING_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <dioph/dioph_gmp.h>

/* call.c */

/* One computation: a context whose progress callback runs Python's signal handlers. */
typedef struct call {
    dioph_context *ctx;
    dioph_options options;
    PyThreadState *thread; /* set while the GIL is released */
    double started;
    bool quick; /* set by call_end */
} call;

double seconds_now(void);

PyObject *exception_for(dioph_status status);

/* Whether the status is DIOPH_OK; if not, raises its exception, unless one is pending already.
 * `ctx` may be NULL. */
bool succeeded(const dioph_context *ctx, dioph_status status);

/* An "O&" converter from the tuple that _options.py makes to the options of a call. */
int parse_options(PyObject *tuple, void *call_out);

/* Takes a context and releases the GIL. */
bool call_begin(call *self);

/* Takes the GIL back, gives up the context, and then is `succeeded`. */
bool call_end(call *self, dioph_status status);

/* The same around a computation into a result, which ends as result_to_python gives it. */
dioph_result *call_begin_result(call *self);
PyObject *call_end_result(call *self, dioph_result *result, dioph_status status);

/* Between two library calls: gives the next what remains of the time limit. */
dioph_status call_pass_on_time_limit(call *self);

/* Runs pending signal handlers from a thread that has released the GIL; false if one raised. */
bool call_check_signals(call *self);

/* input.c */

/* An "O&" converter to a borrowed const dioph_matrix *, which is NULL for None. */
int parse_matrix(PyObject *capsule, void *matrix_out);

/* Takes the matrix over, whatever the status of filling it. */
PyObject *matrix_to_capsule(dioph_matrix *matrix, dioph_status status);

PyObject *py_matrix_from_rows(PyObject *module, PyObject *args);
PyObject *py_matrix_from_triplets(PyObject *module, PyObject *args);

/* plain.c */

PyObject *py_plain_matrix(PyObject *module, PyObject *value);
PyObject *py_plain_vector(PyObject *module, PyObject *value);
PyObject *py_plain_solve(PyObject *module, PyObject *args);

/* output.c */

/* A list of rows: lists of ints, or for a sparse matrix dicts from column to int. */
PyObject *rows_to_python(const dioph_matrix *matrix);

/* (solvable, rank, method, width, parts), with None for each absent part. */
PyObject *result_to_python(const dioph_result *result);

/* Takes the result over, even on failure. */
PyObject *result_to_capsule(dioph_result *result);

PyObject *py_unpack(PyObject *module, PyObject *capsule);

/* batch.c */

PyObject *py_solve_batch(PyObject *module, PyObject *args);

/* incremental.c */

PyObject *py_incremental_new(PyObject *module, PyObject *args);
PyObject *py_incremental_state(PyObject *module, PyObject *capsule);
PyObject *py_incremental_change(PyObject *module, PyObject *args);
PyObject *py_incremental_solve(PyObject *module, PyObject *args);

/* search.c */

PyObject *py_search(PyObject *module, PyObject *args);

#endif
