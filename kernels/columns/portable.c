#include "kernels/columns/columns.h"

#define WIDTH i64
#define UNSIGNED dioph_u64
#include "kernels/columns/scalar_impl.h"

#define WIDTH i128
#define UNSIGNED dioph_u128
#include "kernels/columns/scalar_impl.h"

/* The sum wraps, and stands if the sizes show that it could not overflow. Otherwise it is built
 * again with checks, negated, which the symmetric range allows. */
#define DEFINE_DOT(X, Y)                                                                           \
    bool dioph_dot_##X##_##Y(dioph_i128 *out, const dioph_##X *x, const dioph_##Y *y, size_t n)    \
    {                                                                                              \
        dioph_u128 sum = 0, in_x = 0, in_y = 0;                                                    \
        for (size_t i = 0; i < n; i++) {                                                           \
            sum += (dioph_u128)x[i] * (dioph_u128)y[i];                                            \
            in_x |= dioph_spread_##X(x[i]);                                                        \
            in_y |= dioph_spread_##Y(y[i]);                                                        \
        }                                                                                          \
        *out = (dioph_i128)sum;                                                                    \
        if (dioph_bits_u128(in_x) + dioph_bits_u128(in_y) + dioph_bits_u64(n) <= 127)              \
            return true;                                                                           \
        dioph_i128 negated = 0;                                                                    \
        for (size_t i = 0; i < n; i++)                                                             \
            if (!dioph_checked_submul_i128(&negated, x[i], y[i]))                                  \
                return false;                                                                      \
        *out = -negated;                                                                           \
        return true;                                                                               \
    }

DEFINE_DOT(i64, i64)
DEFINE_DOT(i128, i64)
DEFINE_DOT(i128, i128)

static bool dots_i64(dioph_i64 *out, const dioph_i64 *x, size_t count, const dioph_i64 *y, size_t n)
{
    dioph_u64 magnitude = 0;
    for (size_t j = 0; j < count; j++, x += n) {
        dioph_u64 sum = 0;
        for (size_t i = 0; i < n; i++) {
            sum += (dioph_u64)x[i] * (dioph_u64)y[i];
            magnitude |= dioph_abs_i64(x[i]);
        }
        out[j] = (dioph_i64)sum;
    }
    return dioph_dots_are_exact(magnitude, dioph_magnitude_i64(y, n), n);
}

const dioph_column_kernels dioph_columns_portable = {
    .submul_i64 = dioph_submul_i64,
    .submul_i128 = dioph_submul_i128,
    .magnitude_i64 = dioph_magnitude_i64,
    .dots_i64 = dots_i64,
};
