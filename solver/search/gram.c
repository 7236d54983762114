#include "solver/search/gram.h"

#include <math.h>

void dioph_gram_free(dioph_gram *gram)
{
    dioph_store_free(&gram->vectors);
    dioph_store_free(&gram->volumes);
    dioph_store_free(&gram->products);
}

void dioph_gram_dot(const dioph_gram *gram, mpz_ptr out, const dioph_store *points, size_t i,
                    mpz_srcptr vector)
{
    mpz_set_ui(out, 0);
    for (size_t j = 0; j < gram->length; j++) {
        dioph_view view;
        mpz_srcptr x = dioph_store_view(&view, points, i, j);
        if (mpz_sgn(x) != 0)
            mpz_addmul(out, vector + j, x);
    }
}

/* Projects orthogonally to the first `levels` vectors. `products` may be NULL. */
static void project(const dioph_gram *gram, mpz_ptr out, mpz_ptr products,
                    const dioph_store *points, size_t i, size_t levels)
{
    mpz_t product, sum;
    mpz_inits(product, sum, NULL);
    for (size_t j = 0; j < gram->length; j++)
        dioph_store_get(out + j, points, i, j);
    /* `out` is scaled by D_scaled: a vector that the point is orthogonal to costs nothing. */
    size_t scaled = 0;
    for (size_t t = 0; t < levels; t++) {
        mpz_srcptr vector = dioph_gram_vector(gram, t);
        dioph_gram_dot(gram, product, points, i, vector);
        if (products)
            mpz_set(products + t, product);
        if (mpz_sgn(product) == 0 && t + 1 < levels)
            continue;
        for (size_t j = 0; j < gram->length; j++) {
            if (mpz_sgn(out + j) == 0 && mpz_sgn(vector + j) == 0)
                continue;
            if (scaled != t) {
                mpz_mul(sum, out + j, dioph_gram_volume(gram, t));
                mpz_divexact(out + j, sum, dioph_gram_volume(gram, scaled));
            }
            mpz_mul(sum, out + j, dioph_gram_volume(gram, t + 1));
            mpz_submul(sum, vector + j, product);
            mpz_divexact(out + j, sum, dioph_gram_volume(gram, t));
        }
        scaled = t + 1;
    }
    mpz_clears(product, sum, NULL);
}

void dioph_gram_project(const dioph_gram *gram, mpz_ptr out, const dioph_store *points, size_t i)
{
    project(gram, out, NULL, points, i, gram->count);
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

dioph_status dioph_gram_build(dioph_context *ctx, dioph_gram *gram, const dioph_store *basis,
                              size_t count, size_t length)
{
    DIOPH_TRY(dioph_check_memory(&ctx->arith, count, length, sizeof(mpz_t)));
    DIOPH_TRY(dioph_store_shape(&gram->vectors, count, length, DIOPH_WIDTH_GMP));
    DIOPH_TRY(dioph_store_shape(&gram->volumes, 1, count + 1, DIOPH_WIDTH_GMP));
    DIOPH_TRY(dioph_store_shape(&gram->products, count, count, DIOPH_WIDTH_GMP));
    gram->count = count;
    gram->length = length;
    mpz_ptr volumes = dioph_store_mpz(&gram->volumes, 0);
    mpz_set_ui(volumes, 1);
    for (size_t i = 0; i < count; i++) {
        DIOPH_TRY(dioph_progress(ctx, "orthogonalisation", i, count));
        mpz_ptr vector = dioph_store_mpz(&gram->vectors, i);
        project(gram, vector, dioph_store_mpz(&gram->products, i), basis, i, i);
        dioph_gram_dot(gram, volumes + i + 1, basis, i, vector);
    }
    return DIOPH_OK;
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
