#include "solver/search/gram.h"

#include "solver/core/rows.h"

#include <math.h>

void dioph_gram_free(dioph_gram *gram)
{
    dioph_store_free(&gram->vectors);
    dioph_store_free(&gram->volumes);
    dioph_store_free(&gram->products);
    dioph_store_free(&gram->weights);
}

/* y += x times an entry of `points`, which is usually a small word or zero. */
static inline void add_multiple(mpz_ptr y, mpz_srcptr x, const dioph_store *points, size_t i,
                                size_t j)
{
    dioph_view view;
    if (points->width != DIOPH_WIDTH_64) {
        mpz_addmul(y, x, dioph_store_view(&view, points, i, j));
        return;
    }
    const dioph_i64 factor = dioph_store_i64(points, i)[j];
    if (factor)
        (factor < 0 ? mpz_submul_ui : mpz_addmul_ui)(y, x, dioph_abs_i64(factor));
}

void dioph_gram_dot(const dioph_gram *gram, mpz_ptr out, const dioph_store *points, size_t i,
                    mpz_srcptr vector)
{
    mpz_set_ui(out, 0);
    for (size_t j = 0; j < gram->length; j++)
        add_multiple(out, vector + j, points, i, j);
}

/* Projects orthogonally to the first `levels` vectors, and fills that row of the products.
 *
 * The projection is the point plus the sum of x_t b_t, where x_t = -(sum of x_k mu_kt over the
 * later vectors and the point), and D_levels x is integral. So long numbers meet only in this back
 * substitution, with one division for each t. */
static void project(dioph_gram *gram, mpz_ptr out, const dioph_store *points, size_t i,
                    size_t levels)
{
    mpz_ptr weights = dioph_store_mpz(&gram->weights, 0);
    for (size_t t = 0; t < levels; t++) {
        dioph_gram_dot(gram, dioph_store_mpz(&gram->products, levels) + t, points, i,
                       dioph_gram_vector(gram, t));
        mpz_set_ui(weights + t, 0);
    }
    mpz_set(weights + levels, dioph_gram_volume(gram, levels));
    for (size_t j = 0; j < gram->length; j++) {
        mpz_set_ui(out + j, 0);
        add_multiple(out + j, weights + levels, points, i, j);
    }
    for (size_t k = levels + 1; k-- > 0;) {
        if (mpz_sgn(weights + k) == 0)
            continue;
        if (k < levels) {
            mpz_divexact(weights + k, weights + k, dioph_gram_volume(gram, k + 1));
            for (size_t j = 0; j < gram->length; j++)
                add_multiple(out + j, weights + k, gram->basis, k, j);
        }
        for (size_t t = 0; t < k; t++)
            mpz_submul(weights + t, weights + k, dioph_store_mpz(&gram->products, k) + t);
    }
}

void dioph_gram_project(dioph_gram *gram, mpz_ptr out, const dioph_store *points, size_t i)
{
    project(gram, out, points, i, gram->count);
}

void dioph_gram_lift(const dioph_gram *gram, mpz_ptr out, mpz_srcptr projection, size_t t,
                     mpz_srcptr product)
{
    for (size_t j = 0; j < gram->length; j++) {
        mpz_mul(out + j, projection + j, dioph_gram_volume(gram, t));
        mpz_addmul(out + j, dioph_gram_vector(gram, t) + j, product);
        mpz_divexact(out + j, out + j, dioph_gram_volume(gram, t + 1));
    }
}

static dioph_status orthogonalise(dioph_context *ctx, dioph_gram *gram, const dioph_store *basis)
{
    gram->basis = basis;
    mpz_ptr volumes = dioph_store_mpz(&gram->volumes, 0);
    mpz_set_ui(volumes, 1);
    for (size_t i = 0; i < gram->count; i++) {
        DIOPH_TRY(dioph_progress(ctx, "orthogonalisation", i, gram->count));
        mpz_ptr vector = dioph_store_mpz(&gram->vectors, i);
        project(gram, vector, basis, i, i);
        dioph_gram_dot(gram, volumes + i + 1, basis, i, vector);
    }
    return DIOPH_OK;
}

/* Turns the data of a basis into those of its multiple. */
static void scale_up(dioph_gram *gram, mpz_srcptr factor)
{
    DIOPH_SCOPED_MPZ(power);
    mpz_set_ui(power, 1);
    for (size_t t = 0; t < gram->count; t++) {
        mpz_ptr vector = dioph_store_mpz(&gram->vectors, t);
        mpz_ptr volume = dioph_store_mpz(&gram->volumes, 0) + t + 1;
        mpz_mul(power, power, factor);
        for (size_t j = 0; j < gram->length; j++)
            mpz_mul(vector + j, vector + j, power);
        mpz_mul(power, power, factor);
        mpz_mul(volume, volume, power);
        for (size_t i = t + 1; i < gram->count; i++) {
            mpz_ptr product = dioph_store_mpz(&gram->products, i) + t;
            mpz_mul(product, product, power);
        }
    }
}

/* A common factor of the entries, such as the 2 in a box's weights, would enter D_t to the power
 * 2 t and make up most of its digits. So it is taken out first. */
dioph_status dioph_gram_build(dioph_context *ctx, dioph_gram *gram, const dioph_store *basis,
                              size_t count, size_t length)
{
    DIOPH_TRY(dioph_check_memory(&ctx->arith, count, length, sizeof(mpz_t)));
    DIOPH_TRY(dioph_store_shape(&gram->vectors, count, length, DIOPH_WIDTH_GMP));
    DIOPH_TRY(dioph_store_shape(&gram->volumes, 1, count + 1, DIOPH_WIDTH_GMP));
    DIOPH_TRY(dioph_store_shape(&gram->products, count + 1, count, DIOPH_WIDTH_GMP));
    DIOPH_TRY(dioph_store_shape(&gram->weights, 1, count + 1, DIOPH_WIDTH_GMP));
    gram->count = count;
    gram->length = length;
    DIOPH_SCOPED_STORE(primitive);
    DIOPH_SCOPED_MPZ(factor);
    DIOPH_TRY(
        dioph_select(&ctx->arith, &primitive, basis, dioph_first(count), dioph_first(length)));
    for (size_t i = 0; i < count; i++)
        dioph_row_gcd(factor, &primitive, i);
    for (size_t i = 0; i < count; i++)
        dioph_store_divexact(&primitive, i, factor);
    const dioph_status status = orthogonalise(ctx, gram, &primitive);
    gram->basis = basis;
    if (status == DIOPH_OK)
        scale_up(gram, factor);
    return status;
}

/* x / y is the result times 2^*exponent. */
static double split_ratio(long *exponent, mpz_srcptr x, mpz_srcptr y)
{
    long below;
    const double fraction = mpz_get_d_2exp(exponent, x) / mpz_get_d_2exp(&below, y);
    *exponent -= below;
    return fraction;
}

double dioph_ratio(mpz_srcptr x, mpz_srcptr y, long shift)
{
    long exponent;
    const double fraction = split_ratio(&exponent, x, y);
    return scalbln(fraction, exponent - shift);
}

double dioph_log_ratio(mpz_srcptr x, mpz_srcptr y)
{
    long exponent;
    const double fraction = split_ratio(&exponent, x, y);
    return log(fraction) + (double)exponent * log(2);
}
