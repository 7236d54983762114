/* The module dioph._core, whose signatures are in _core.pyi, and its one-shot computations. */
#include "binding.h"

#include <dioph/congruence.h>
#include <dioph/forms.h>
#include <dioph/gcd.h>
#include <dioph/lll.h>
#include <dioph/rational.h>

#include <string.h>

typedef dioph_status (*unary_fn)(dioph_context *, dioph_result *, const dioph_matrix *);

static unary_fn unary_function(const char *name)
{
    static const struct {
        const char *name;
        unary_fn function;
    } table[] = {{"hnf", dioph_hnf}, {"snf", dioph_snf}, {"lll", dioph_lll},
                 {"gcd", dioph_gcd}, {"det", dioph_det}, {"inverse", dioph_inverse}};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++)
        if (strcmp(name, table[i].name) == 0)
            return table[i].function;
    return NULL;
}

static PyObject *py_compute(PyObject *module, PyObject *args)
{
    (void)module;
    const char *name;
    call self;
    const dioph_matrix *a, *b = NULL, *moduli = NULL;
    if (!PyArg_ParseTuple(args, "sO&O&|O&O&", &name, parse_options, &self, parse_matrix, &a,
                          parse_matrix, &b, parse_matrix, &moduli))
        return NULL;
    unary_fn unary = unary_function(name);
    dioph_result *result = call_begin_result(&self);
    if (!result)
        return NULL;
    dioph_status status = unary    ? unary(self.ctx, result, a)
                          : moduli ? dioph_solve_mod(self.ctx, result, a, b, moduli)
                                   : dioph_solve(self.ctx, result, a, b);
    return call_end_result(&self, result, status);
}

/* The names of an enumeration, in the order of its values. */
static PyObject *py_names(PyObject *module, PyObject *args)
{
    (void)module;
    const char *kind;
    if (!PyArg_ParseTuple(args, "s", &kind))
        return NULL;
    PyObject *names = PyList_New(0);
    for (int value = 0; names; value++) {
        const char *name = strcmp(kind, "method") == 0 ? dioph_method_name((dioph_method)value)
                           : strcmp(kind, "isa") == 0  ? dioph_isa_name((dioph_isa)value)
                                                       : dioph_width_name((dioph_width)value);
        if (!name)
            break;
        PyObject *text = PyUnicode_FromString(name);
        if (!text || PyList_Append(names, text) != 0)
            Py_CLEAR(names);
        Py_XDECREF(text);
    }
    return names;
}

static PyMethodDef functions[] = {
    {"names", py_names, METH_VARARGS, NULL},
    {"matrix_from_rows", py_matrix_from_rows, METH_VARARGS, NULL},
    {"plain_matrix", py_plain_matrix, METH_O, NULL},
    {"plain_vector", py_plain_vector, METH_O, NULL},
    {"plain_solve", py_plain_solve, METH_VARARGS, NULL},
    {"matrix_from_triplets", py_matrix_from_triplets, METH_VARARGS, NULL},
    {"compute", py_compute, METH_VARARGS, NULL},
    {"solve_batch", py_solve_batch, METH_VARARGS, NULL},
    {"unpack", py_unpack, METH_O, NULL},
    {"incremental_new", py_incremental_new, METH_NOARGS, NULL},
    {"incremental_state", py_incremental_state, METH_O, NULL},
    {"incremental_change", py_incremental_change, METH_VARARGS, NULL},
    {"incremental_solve", py_incremental_solve, METH_VARARGS, NULL},
    {"search", py_search, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "dioph._core",
                                        .m_size = -1, .m_methods = functions};

PyMODINIT_FUNC PyInit__core(void);

PyMODINIT_FUNC PyInit__core(void)
{
    static const struct {
        const char *name;
        long value;
    } constants[] = {
        {"REDUCE", DIOPH_REDUCE},           {"CANONICAL", DIOPH_CANONICAL},
        {"CERTIFICATE", DIOPH_CERTIFICATE}, {"RATIONAL", DIOPH_RATIONAL},
        {"TRANSFORM", DIOPH_TRANSFORM},     {"COLUMNS", DIOPH_COLUMNS},
    };
    PyObject *module = PyModule_Create(&definition);
    for (size_t i = 0; module && i < sizeof constants / sizeof *constants; i++)
        if (PyModule_AddIntConstant(module, constants[i].name, constants[i].value) != 0)
            Py_CLEAR(module);
    if (module && PyModule_AddStringConstant(module, "VERSION", dioph_version()) != 0)
        Py_CLEAR(module);
    return module;
}
