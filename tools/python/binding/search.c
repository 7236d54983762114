/* The bounded search. _search.py has checked the lengths. */
#include "binding.h"

#include <dioph/search.h>

typedef struct listener {
    call *call;
    PyObject *function;
} listener;

static bool on_solution(void *data, const dioph_matrix *solution)
{
    listener *self = data;
    PyEval_RestoreThread(self->call->thread);
    PyObject *rows = PyErr_Occurred() ? NULL : rows_to_python(solution);
    PyObject *reply = rows ? PyObject_CallFunction(self->function, "N", rows) : NULL;
    bool go_on = reply != NULL;
    Py_XDECREF(reply);
    self->call->thread = PyEval_SaveThread();
    return go_on;
}

static dioph_status prepare_and_run(listener *self, dioph_search *search,
                                    const dioph_search_problem *problem)
{
    dioph_context *ctx = self->call->ctx;
    dioph_status status = dioph_search_prepare(ctx, search, problem);
    if (status == DIOPH_OK)
        status = call_pass_on_time_limit(self->call);
    return status == DIOPH_OK ? dioph_search_run(ctx, search, on_solution, self) : status;
}

static PyObject *findings(const dioph_search *search)
{
    PyObject *count = rows_to_python(dioph_search_count(search));
    const dioph_matrix *solution = dioph_search_solution(search);
    if (!count)
        return NULL;
    return Py_BuildValue("NN", count, solution ? rows_to_python(solution) : PyList_New(0));
}

PyObject *py_search(PyObject *module, PyObject *args)
{
    (void)module;
    call self;
    listener target = {.call = &self};
    dioph_search_problem problem = {.size = sizeof problem};
    int goal;
    const char *no_lower, *no_upper;
    Py_ssize_t length;
    if (!PyArg_ParseTuple(args, "O&iO&O&O&O&y#O&y#O", parse_options, &self, &goal, parse_matrix,
                          &problem.a, parse_matrix, &problem.b, parse_matrix, &problem.moduli,
                          parse_matrix, &problem.lower, &no_lower, &length, parse_matrix,
                          &problem.upper, &no_upper, &length, &target.function))
        return NULL;
    _Static_assert(sizeof(bool) == 1, "the flags arrive as bytes");
    problem.goal = (dioph_goal)goal;
    problem.no_lower = (const bool *)no_lower;
    problem.no_upper = (const bool *)no_upper;
    dioph_search *search = dioph_search_new();
    if (!search)
        return PyErr_NoMemory();
    bool ok = call_begin(&self) && call_end(&self, prepare_and_run(&target, search, &problem));
    PyObject *answer = ok ? findings(search) : NULL;
    dioph_search_free(search);
    return answer;
}
