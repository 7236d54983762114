/* The quick way in for plain values: lists of ints within int64, and aligned, contiguous buffers of
 * int64. Anything else gives None, and _matrices.py then converts it or names its fault. */
#include "binding.h"

#include <string.h>

/* Start from all zeros. */
typedef struct words {
    size_t rows, cols;
    const int64_t *entries;
    int64_t *copy;
    Py_buffer view;
} words;

static void words_release(words *self)
{
    PyMem_Free(self->copy);
    PyBuffer_Release(&self->view);
}

static bool copy_row(int64_t *out, PyObject *row, size_t length)
{
    if (!PyList_CheckExact(row) || (size_t)PyList_Size(row) != length)
        return false;
    int overflow = 0;
    for (size_t j = 0; j < length && !overflow; j++) {
        PyObject *entry = PyList_GetItem(row, (Py_ssize_t)j);
        if (!PyLong_CheckExact(entry))
            return false;
        out[j] = PyLong_AsLongLongAndOverflow(entry, &overflow);
    }
    return !overflow;
}

static bool read_list(words *out, PyObject *list, bool is_matrix)
{
    PyObject *first = is_matrix && PyList_Size(list) ? PyList_GetItem(list, 0) : list;
    if (!PyList_CheckExact(first))
        return false;
    out->rows = is_matrix ? (size_t)PyList_Size(list) : 1;
    out->cols = (size_t)PyList_Size(first);
    out->entries = out->copy = PyMem_Calloc(out->rows, out->cols * sizeof(int64_t));
    bool plain = out->copy != NULL;
    for (size_t i = 0; plain && i < out->rows; i++)
        plain = copy_row(out->copy + i * out->cols,
                         is_matrix ? PyList_GetItem(list, (Py_ssize_t)i) : list, out->cols);
    return plain;
}

static bool read_buffer(words *out, PyObject *array, bool is_matrix)
{
    const Py_buffer *view = &out->view;
    if (PyObject_GetBuffer(array, &out->view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) != 0) {
        PyErr_Clear();
        return false;
    }
    if (view->ndim != 1 + is_matrix || (uintptr_t)view->buf % sizeof(int64_t) ||
        (strcmp(view->format, "l") != 0 && strcmp(view->format, "q") != 0))
        return false;
    out->rows = is_matrix ? (size_t)view->shape[0] : 1;
    out->cols = (size_t)view->shape[is_matrix];
    out->entries = view->buf;
    return true;
}

static bool read_words(words *out, PyObject *value, bool is_matrix)
{
    return PyList_CheckExact(value) ? read_list(out, value, is_matrix)
                                    : read_buffer(out, value, is_matrix);
}

static PyObject *words_to_python(const words *given)
{
    dioph_matrix *matrix = dioph_matrix_new(given->rows, given->cols);
    PyObject *capsule = matrix_to_capsule(
        matrix, dioph_matrix_import_i64(matrix, given->rows, given->cols, given->entries));
    return Py_BuildValue("Nnn", capsule, (Py_ssize_t)given->rows, (Py_ssize_t)given->cols);
}

static PyObject *load(PyObject *value, bool is_matrix)
{
    words given = {0};
    PyObject *loaded =
        read_words(&given, value, is_matrix) ? words_to_python(&given) : Py_NewRef(Py_None);
    words_release(&given);
    return loaded;
}

PyObject *py_plain_matrix(PyObject *module, PyObject *value)
{
    (void)module;
    return load(value, true);
}

PyObject *py_plain_vector(PyObject *module, PyObject *value)
{
    (void)module;
    return load(value, false);
}

static PyObject *solve_words(call *self, const words *a, const words *b)
{
    dioph_result *result = call_begin_result(self);
    if (!result)
        return NULL;
    return call_end_result(
        self, result, dioph_solve_i64(self->ctx, result, a->rows, a->cols, a->entries, b->entries));
}

PyObject *py_plain_solve(PyObject *module, PyObject *args)
{
    (void)module;
    call self;
    PyObject *matrix, *vector;
    if (!PyArg_ParseTuple(args, "O&OO", parse_options, &self, &matrix, &vector))
        return NULL;
    words a = {0}, b = {0};
    bool plain = read_words(&a, matrix, true) &&
                 (vector == Py_None || (read_words(&b, vector, false) && b.cols == a.rows));
    PyObject *answer = plain ? solve_words(&self, &a, &b) : Py_NewRef(Py_None);
    words_release(&a);
    words_release(&b);
    return answer;
}
