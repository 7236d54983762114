/* Public matrices: conversions at the limits, and the sparse form. */
#include "tests/core/api.h"

#include <string.h>

static void test_entries(void)
{
    static const char *const texts[] = {"0",
                                        "-9223372036854775807",
                                        "-9223372036854775808",
                                        "9223372036854775808",
                                        "170141183460469231731687303715884105727",
                                        "-170141183460469231731687303715884105728"};
    static const char *const refused[] = {"", "-", "1 2", "0x10", "1.0", " 1", "+-1"};
    enum { COUNT = sizeof texts / sizeof *texts };
    dioph_matrix *matrix = dioph_matrix_new(1, COUNT);
    int64_t values[COUNT];
    char text[64];
    for (size_t j = 0; j < COUNT; j++) {
        describe("entry %s", texts[j]);
        CHECK_OK(dioph_matrix_set_str(matrix, 0, j, texts[j]));
        CHECK((dioph_matrix_row_i64(matrix, 0) != NULL) == (j < 2));
        CHECK_STATUS(dioph_matrix_export_i64(values, matrix), j < 3 ? DIOPH_OK : DIOPH_ERR_RANGE);
        CHECK(j != 2 || values[2] == INT64_MIN);
    }
    for (size_t j = 0; j < COUNT; j++) {
        CHECK_OK(dioph_matrix_get_str(text, sizeof text, matrix, 0, j));
        CHECK(strcmp(text, texts[j]) == 0);
        CHECK_STATUS(dioph_matrix_get_str(text, strlen(texts[j]), matrix, 0, j), DIOPH_ERR_RANGE);
    }
    for (size_t k = 0; k < sizeof refused / sizeof *refused; k++)
        CHECK_STATUS(dioph_matrix_set_str(matrix, 0, 0, refused[k]), DIOPH_ERR_SYNTAX);
    CHECK_OK(dioph_matrix_set_str(matrix, 0, 0, "+010"));
    CHECK_OK(dioph_matrix_get_i64(values, matrix, 0, 0));
    CHECK(values[0] == 10 && dioph_matrix_max_bits(matrix) == 128);
    CHECK_STATUS(dioph_matrix_set_i64(matrix, 1, 0, 0), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_matrix_get_i64(values, NULL, 0, 0), DIOPH_ERR_ARGUMENT);
    CHECK_STATUS(dioph_matrix_reset(matrix, SIZE_MAX / 2, 3), DIOPH_ERR_MEMORY);
    CHECK(dioph_matrix_cols(matrix) == COUNT && !dioph_matrix_new(SIZE_MAX, SIZE_MAX));
    dioph_matrix_free(matrix);
}

static void test_sparse(void)
{
    describe("a sparse matrix");
    const size_t rows[] = {2, 0, 2, 0, 1, 1}, cols[] = {3, 1, 0, 1, 2, 2};
    dioph_matrix *values = matrix_of(1, 6, (int64_t[]){7, 2, -1, 3, 4, -4}),
                 *sparse = dioph_matrix_new(0, 0);
    dioph_matrix *dense = matrix_of(3, 4, (int64_t[]){0, 5, 0, 0, 0, 0, 0, 0, -1, 0, 0, 7});
    CHECK_STATUS(dioph_matrix_import_sparse(sparse, 3, 3, 6, rows, cols, values),
                 DIOPH_ERR_ARGUMENT);
    CHECK_OK(dioph_matrix_import_sparse(sparse, 3, 4, 6, rows, cols, values));
    CHECK(dioph_matrix_is_sparse(sparse) && dioph_matrix_equal(sparse, dense));
    CHECK(dioph_matrix_next_nonzero(sparse, 1, 0) == 4 &&
          dioph_matrix_next_nonzero(sparse, 2, 1) == 3);
    CHECK_OK(dioph_matrix_transpose(sparse, sparse));
    CHECK(!dioph_matrix_equal(sparse, dense));
    CHECK_OK(dioph_matrix_transpose(dense, dense));
    CHECK_OK(dioph_matrix_copy(values, sparse));
    CHECK(dioph_matrix_is_sparse(values) && dioph_matrix_equal(dense, values));
    CHECK_OK(dioph_matrix_set_i64(sparse, 2, 2, 9));
    CHECK(!dioph_matrix_is_sparse(sparse) && !dioph_matrix_equal(sparse, dense));
    CHECK_OK(dioph_matrix_set_i64(dense, 2, 2, 9));
    CHECK(dioph_matrix_equal(sparse, dense));
    dioph_matrix_free(values);
    dioph_matrix_free(sparse);
    dioph_matrix_free(dense);
}

void test_matrices(void)
{
    test_entries();
    test_sparse();
}
