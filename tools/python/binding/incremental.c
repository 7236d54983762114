/* The incremental solver. _incremental.py lets one call at a time reach a system. */
#include "binding.h"

#include <dioph/incremental.h>

#include <string.h>

static const char capsule_name[] = "dioph.incremental";

static void free_capsule(PyObject *capsule)
{
    dioph_incremental_free(PyCapsule_GetPointer(capsule, capsule_name));
}

PyObject *py_incremental_new(PyObject *module, PyObject *args)
{
    (void)module;
    (void)args;
    dioph_incremental *system = dioph_incremental_new();
    if (!system)
        return PyErr_NoMemory();
    PyObject *capsule = PyCapsule_New(system, capsule_name, free_capsule);
    if (!capsule)
        dioph_incremental_free(system);
    return capsule;
}

PyObject *py_incremental_state(PyObject *module, PyObject *capsule)
{
    (void)module;
    const dioph_incremental *system = PyCapsule_GetPointer(capsule, capsule_name);
    if (!system)
        return NULL;
    return Py_BuildValue("nnnnN", (Py_ssize_t)dioph_incremental_equations(system),
                         (Py_ssize_t)dioph_incremental_variables(system),
                         (Py_ssize_t)dioph_incremental_rank(system),
                         (Py_ssize_t)dioph_incremental_depth(system),
                         PyBool_FromLong(dioph_incremental_solvable(system)));
}

static dioph_status change(dioph_context *ctx, dioph_incremental *system, const char *name,
                           const dioph_matrix *first, const dioph_matrix *second, size_t index)
{
    if (strcmp(name, "push") == 0)
        return dioph_incremental_push(ctx, system);
    if (strcmp(name, "pop") == 0)
        return dioph_incremental_pop(ctx, system);
    if (strcmp(name, "fix") == 0)
        return dioph_incremental_fix(ctx, system, index, first);
    if (strcmp(name, "add_equation") == 0)
        return dioph_incremental_add_equation(ctx, system, first, second);
    if (strcmp(name, "drop_equation") == 0)
        return dioph_incremental_drop_equation(ctx, system, index);
    if (strcmp(name, "add_variable") == 0)
        return dioph_incremental_add_variable(ctx, system, first);
    if (strcmp(name, "drop_variable") == 0)
        return dioph_incremental_drop_variable(ctx, system, index);
    if (strcmp(name, "rank_one") == 0)
        return dioph_incremental_rank_one(ctx, system, first, second);
    if (strcmp(name, "set_rhs") == 0)
        return dioph_incremental_set_rhs(ctx, system, first);
    if (strcmp(name, "load") == 0)
        return dioph_incremental_load(ctx, system, first, second);
    return DIOPH_ERR_ARGUMENT;
}

PyObject *py_incremental_change(PyObject *module, PyObject *args)
{
    (void)module;
    PyObject *capsule;
    const char *name;
    call self;
    const dioph_matrix *first, *second;
    Py_ssize_t index;
    if (!PyArg_ParseTuple(args, "OO&sO&O&n", &capsule, parse_options, &self, &name, parse_matrix,
                          &first, parse_matrix, &second, &index))
        return NULL;
    dioph_incremental *system = PyCapsule_GetPointer(capsule, capsule_name);
    bool ok = system && call_begin(&self) &&
              call_end(&self, change(self.ctx, system, name, first, second, (size_t)index));
    return ok ? Py_NewRef(Py_None) : NULL;
}

PyObject *py_incremental_solve(PyObject *module, PyObject *args)
{
    (void)module;
    PyObject *capsule;
    call self;
    const dioph_matrix *b;
    if (!PyArg_ParseTuple(args, "OO&O&", &capsule, parse_options, &self, parse_matrix, &b))
        return NULL;
    dioph_incremental *system = PyCapsule_GetPointer(capsule, capsule_name);
    dioph_result *result = system ? call_begin_result(&self) : NULL;
    if (!result)
        return NULL;
    return call_end_result(&self, result,
                           b ? dioph_incremental_solve(self.ctx, result, system, b)
                             : dioph_incremental_solution(self.ctx, result, system));
}
