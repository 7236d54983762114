/* Matrices and results to Python's lists and integers. */
#include "binding.h"

enum { ROWS_PER_SIGNAL_CHECK = 8 };

static const char capsule_name[] = "dioph.result";

/* The stable ABI builds a long integer only from text. Hexadecimal converts in linear time. */
static PyObject *mpz_to_python(mpz_srcptr value)
{
    enum { LIMB_DIGITS = GMP_NUMB_BITS / 4 };
    size_t size = mpz_size(value);
    char *hex = PyMem_Malloc(size * LIMB_DIGITS + 2), *at = hex;
    if (!hex)
        return PyErr_NoMemory();
    *at++ = mpz_sgn(value) < 0 ? '-' : '+';
    for (const mp_limb_t *limbs = mpz_limbs_read(value); size--;)
        for (int shift = GMP_NUMB_BITS - 4; shift >= 0; shift -= 4)
            *at++ = "0123456789abcdef"[limbs[size] >> shift & 15];
    *at = '\0';
    PyObject *integer = PyLong_FromString(hex, NULL, 16);
    PyMem_Free(hex);
    return integer;
}

static PyObject *entry_to_python(mpz_ptr scratch, const dioph_matrix *matrix, size_t row,
                                 size_t col)
{
    int64_t small;
    if (dioph_matrix_get_i64(&small, matrix, row, col) == DIOPH_OK)
        return PyLong_FromLongLong(small);
    return succeeded(NULL, dioph_matrix_get_mpz(scratch, matrix, row, col)) ? mpz_to_python(scratch)
                                                                            : NULL;
}

/* Takes `item` over; if it is NULL, drops the list. */
static void put_item(PyObject **list, size_t index, PyObject *item)
{
    if (!item || PyList_SetItem(*list, (Py_ssize_t)index, item) != 0)
        Py_CLEAR(*list);
}

static PyObject *dense_row(mpz_ptr scratch, const dioph_matrix *matrix, size_t row)
{
    size_t cols = dioph_matrix_cols(matrix);
    const int64_t *words = dioph_matrix_row_i64(matrix, row);
    PyObject *list = PyList_New((Py_ssize_t)cols);
    for (size_t col = 0; list && col < cols; col++)
        put_item(&list, col,
                 words ? PyLong_FromLongLong(words[col])
                       : entry_to_python(scratch, matrix, row, col));
    return list;
}

static PyObject *sparse_row(mpz_ptr scratch, const dioph_matrix *matrix, size_t row)
{
    PyObject *dict = PyDict_New();
    size_t cols = dioph_matrix_cols(matrix);
    for (size_t col = dioph_matrix_next_nonzero(matrix, row, 0); dict && col < cols;
         col = dioph_matrix_next_nonzero(matrix, row, col + 1)) {
        PyObject *key = PyLong_FromSize_t(col);
        PyObject *value = key ? entry_to_python(scratch, matrix, row, col) : NULL;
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
    mpz_t scratch;
    mpz_init(scratch);
    for (size_t row = 0; list && row < rows; row++) {
        if (row % ROWS_PER_SIGNAL_CHECK == ROWS_PER_SIGNAL_CHECK - 1 && PyErr_CheckSignals() != 0)
            Py_CLEAR(list);
        else
            put_item(&list, row,
                     sparse ? sparse_row(scratch, matrix, row) : dense_row(scratch, matrix, row));
    }
    mpz_clear(scratch);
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
