/* The kernels on numbers that are cut into digits. The includer picks the vector. */
#include "kernels/steering/octet.h"
#include "kernels/steering/steering.h"

DIOPH_INLINE bool is_zero(const double *x, size_t cols)
{
    octet sum = octet_of(0);
    for (size_t j = 0; j < cols; j += DIOPH_LANES)
        sum = octet_addmul(sum, octet_load(x + j), octet_load(x + j));
    return !lanes_bits(octet_less(octet_of(0), sum));
}

static size_t carry(dioph_grid out, dioph_grid x, size_t rows, size_t cols, double base)
{
    const octet whole = octet_of(base), inverse = octet_of(1 / base), zero = octet_of(0);
    double *carries = dioph_grid_row(out, rows + 1);
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j < cols; j += DIOPH_LANES) {
            const octet sum = octet_add(i > 0 ? octet_load(carries + j) : zero,
                                        i < rows ? octet_load(dioph_grid_row(x, i) + j) : zero);
            const octet carried = octet_sub(octet_addmul(octet_of(DIOPH_ROUNDER), sum, inverse),
                                            octet_of(DIOPH_ROUNDER));
            octet_store(dioph_grid_row(out, i) + j, octet_submul(sum, carried, whole));
            octet_store(carries + j, carried);
        }
    size_t used = rows + 2;
    while (used > 0 && is_zero(dioph_grid_row(out, used - 1), cols))
        used--;
    return used;
}

static void evaluate(double *out, dioph_grid x, size_t rows, size_t cols, double base, double top)
{
    const octet inverse = octet_of(1 / base);
    for (size_t j = 0; j < cols; j += DIOPH_LANES) {
        octet sum = octet_of(0);
        for (size_t i = 0; i < rows; i++)
            sum = octet_addmul(octet_load(dioph_grid_row(x, i) + j), sum, inverse);
        octet_store(out + j, octet_mul(sum, octet_of(top)));
    }
}
