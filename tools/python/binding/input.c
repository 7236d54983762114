/* Python's sequences and triplets to matrices. _matrices.py has checked the shapes. */
#include "binding.h"

static const char capsule_name[] = "dioph.matrix";

static void free_capsule(PyObject *capsule)
{
    dioph_matrix_free(PyCapsule_GetPointer(capsule, capsule_name));
}

PyObject *matrix_to_capsule(dioph_matrix *matrix, dioph_status status)
{
    PyObject *capsule = NULL;
    if (succeeded(NULL, matrix ? status : DIOPH_ERR_MEMORY))
        capsule = PyCapsule_New(matrix, capsule_name, free_capsule);
    if (!capsule)
        dioph_matrix_free(matrix);
    return capsule;
}

int parse_matrix(PyObject *capsule, void *matrix_out)
{
    const dioph_matrix **out = matrix_out;
    *out = capsule == Py_None ? NULL : PyCapsule_GetPointer(capsule, capsule_name);
    return capsule == Py_None || *out;
}

/* Hexadecimal converts in linear time, and Python's limit on decimal digits does not apply. */
static bool set_large(dioph_matrix *matrix, size_t row, size_t col, PyObject *integer)
{
    PyObject *hex = PyNumber_ToBase(integer, 16);
    const char *text = hex ? PyUnicode_AsUTF8AndSize(hex, NULL) : NULL;
    bool ok = text != NULL;
    if (ok) {
        mpz_t value;
        mpz_init_set_str(value, text, 0);
        ok = succeeded(NULL, dioph_matrix_set_mpz(matrix, row, col, value));
        mpz_clear(value);
    }
    Py_XDECREF(hex);
    return ok;
}

static bool set_integer(dioph_matrix *matrix, size_t row, size_t col, PyObject *integer)
{
    int overflow;
    long long value = PyLong_AsLongLongAndOverflow(integer, &overflow);
    if (overflow)
        return set_large(matrix, row, col, integer);
    return succeeded(NULL, dioph_matrix_set_i64(matrix, row, col, value));
}

static bool set_row(dioph_matrix *matrix, size_t row, PyObject *entries, PyObject *convert)
{
    bool ok = entries != NULL;
    for (size_t col = 0, cols = dioph_matrix_cols(matrix); ok && col < cols; col++) {
        PyObject *entry = PySequence_GetItem(entries, (Py_ssize_t)col);
        if (entry && !PyLong_CheckExact(entry))
            entry = PyObject_CallFunction(convert, "Nnn", entry, (Py_ssize_t)row, (Py_ssize_t)col);
        ok = entry && set_integer(matrix, row, col, entry);
        Py_XDECREF(entry);
    }
    return ok;
}

PyObject *py_matrix_from_rows(PyObject *module, PyObject *args)
{
    (void)module;
    PyObject *list, *convert;
    Py_ssize_t rows, cols;
    if (!PyArg_ParseTuple(args, "nnOO", &rows, &cols, &list, &convert))
        return NULL;
    dioph_matrix *matrix = dioph_matrix_new((size_t)rows, (size_t)cols);
    bool ok = matrix != NULL;
    for (Py_ssize_t row = 0; ok && row < rows; row++) {
        PyObject *entries = PySequence_GetItem(list, row);
        ok = set_row(matrix, (size_t)row, entries, convert);
        Py_XDECREF(entries);
    }
    return matrix_to_capsule(matrix, DIOPH_OK);
}

PyObject *py_matrix_from_triplets(PyObject *module, PyObject *args)
{
    (void)module;
    Py_ssize_t rows, cols;
    Py_buffer row_of, col_of;
    const dioph_matrix *values;
    if (!PyArg_ParseTuple(args, "nny*y*O&", &rows, &cols, &row_of, &col_of, parse_matrix, &values))
        return NULL;
    dioph_matrix *matrix = dioph_matrix_new(0, 0);
    dioph_status status = dioph_matrix_import_sparse(matrix, (size_t)rows, (size_t)cols,
                                                     (size_t)row_of.len / sizeof(size_t),
                                                     row_of.buf, col_of.buf, values);
    PyBuffer_Release(&row_of);
    PyBuffer_Release(&col_of);
    return matrix_to_capsule(matrix, status);
}
