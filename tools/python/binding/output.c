/* Matrices and results to Python's lists and integers. */
#include "binding.h"

static const char capsule_name[] = "dioph.result";

static PyObject *entry_to_python(const dioph_matrix *matrix, size_t row, size_t col)
{
    int64_t small;
    if (dioph_matrix_get_i64(&small, matrix, row, col) == DIOPH_OK)
        return PyLong_FromLongLong(small);
    mpz_t value;
    mpz_init(value);
    PyObject *integer = NULL;
    if (succeeded(NULL, dioph_matrix_get_mpz(value, matrix, row, col))) {
        char *hex = PyMem_Malloc(mpz_sizeinbase(value, 16) + 2);
        integer = hex ? PyLong_FromString(mpz_get_str(hex, 16, value), NULL, 16) : PyErr_NoMemory();
        PyMem_Free(hex);
    }
    mpz_clear(value);
    return integer;
}

/* Takes `item` over; if it is NULL, drops the list. */
static void put_item(PyObject **list, size_t index, PyObject *item)
{
    if (!item || PyList_SetItem(*list, (Py_ssize_t)index, item) != 0)
        Py_CLEAR(*list);
}

static PyObject *dense_row(const dioph_matrix *matrix, size_t row)
{
    size_t cols = dioph_matrix_cols(matrix);
    const int64_t *words = dioph_matrix_row_i64(matrix, row);
    PyObject *list = PyList_New((Py_ssize_t)cols);
    for (size_t col = 0; list && col < cols; col++)
        put_item(&list, col,
                 words ? PyLong_FromLongLong(words[col]) : entry_to_python(matrix, row, col));
    return list;
}

static PyObject *sparse_row(const dioph_matrix *matrix, size_t row)
{
    PyObject *dict = PyDict_New();
    size_t cols = dioph_matrix_cols(matrix);
    for (size_t col = dioph_matrix_next_nonzero(matrix, row, 0); dict && col < cols;
         col = dioph_matrix_next_nonzero(matrix, row, col + 1)) {
        PyObject *key = PyLong_FromSize_t(col);
        PyObject *value = key ? entry_to_python(matrix, row, col) : NULL;
        if (!value || PyDict_SetItem(dict, key, value) != 0)
            Py_CLEAR(dict);
        Py_XDECREF(key);
        Py_XDECREF(value);
    }
    return dict;
}

PyObject *rows_to_python(const dioph_matrix *matrix)
{
    size_t rows = dioph_matrix_rows(matrix);
    bool sparse = dioph_matrix_is_sparse(matrix);
    PyObject *list = PyList_New((Py_ssize_t)rows);
    for (size_t row = 0; list && row < rows; row++) {
        if (PyErr_CheckSignals() != 0)
            Py_CLEAR(list);
        else
            put_item(&list, row, sparse ? sparse_row(matrix, row) : dense_row(matrix, row));
    }
    return list;
}

PyObject *result_to_python(const dioph_result *result)
{
    PyObject *parts = PyList_New(DIOPH_PART_SCALAR + 1);
    for (size_t part = 0; parts && part <= DIOPH_PART_SCALAR; part++) {
        const dioph_matrix *matrix = dioph_result_part(result, (dioph_part)part);
        put_item(&parts, part, matrix ? rows_to_python(matrix) : Py_NewRef(Py_None));
    }
    if (!parts)
        return NULL;
    return Py_BuildValue("NniiN", PyBool_FromLong(dioph_result_solvable(result)),
                         (Py_ssize_t)dioph_result_rank(result), (int)dioph_result_method(result),
                         (int)dioph_result_width(result), parts);
}

static void free_capsule(PyObject *capsule)
{
    dioph_result_free(PyCapsule_GetPointer(capsule, capsule_name));
}

PyObject *result_to_capsule(dioph_result *result)
{
    PyObject *capsule = PyCapsule_New(result, capsule_name, free_capsule);
    if (!capsule)
        dioph_result_free(result);
    return capsule;
}

PyObject *py_unpack(PyObject *module, PyObject *capsule)
{
    (void)module;
    const dioph_result *result = PyCapsule_GetPointer(capsule, capsule_name);
    return result ? result_to_python(result) : NULL;
}
