/* Esmaeili's example, and the claim of his table. */
#include "tests/papers/papers.h"

static void test_example(void)
{
    describe("Esmaeili's equation 12");
    dioph_matrix *a = MATRIX(1, 5, 6758323, 98756042, 434402, 5676, 436285),
                 *b = MATRIX(1, 1, 877965345), *shortest = MATRIX(1, 5, -6, 9, 1, 8, 67),
                 *printed = MATRIX(4, 5, -11, 2, -5, -26, -277, 95, -6, 12, -32, -125, -1, 0, 28,
                                   47, -13, 10, -1, 64, -21, 8);
    dioph_result *result = solved_by(DIOPH_METHOD_ESMAEILI, a, b);
    CHECK(dioph_matrix_equal(dioph_result_part(result, DIOPH_PART_PARTICULAR), shortest));
    CHECK(same_lattice(dioph_result_part(result, DIOPH_PART_KERNEL), printed));
    dioph_result_free(result);
    dioph_matrix_free(a);
    dioph_matrix_free(b);
    dioph_matrix_free(shortest);
    dioph_matrix_free(printed);
}

static void test_shorter_than_rosser(void)
{
    describe("Esmaeili's answers against Rosser's");
    const dioph_method methods[] = {DIOPH_METHOD_ESMAEILI, DIOPH_METHOD_MGRA};
    size_t bits[2][2] = {{0}};
    uint64_t state = 3;
    for (size_t k = 0; k < 30; k++) {
        dioph_matrix *a = random_matrix(&state, 1, 15, 27), *b = random_matrix(&state, 1, 1, 27);
        for (size_t i = 0; i < COUNT_OF(methods); i++) {
            dioph_result *result = solved_by(methods[i], a, b);
            for (dioph_part part = DIOPH_PART_PARTICULAR; part <= DIOPH_PART_KERNEL; part++)
                bits[i][part] += dioph_matrix_max_bits(dioph_result_part(result, part));
            dioph_result_free(result);
        }
        dioph_matrix_free(a);
        dioph_matrix_free(b);
    }
    CHECK(bits[0][DIOPH_PART_PARTICULAR] < bits[1][DIOPH_PART_PARTICULAR]);
    CHECK(bits[0][DIOPH_PART_KERNEL] < bits[1][DIOPH_PART_KERNEL]);
}

void test_esmaeili(void)
{
    test_example();
    test_shorter_than_rosser();
}
