/* Norms are Frobenius norms, and the errors of products are bounded in the usual way, for any order
 * of summation. Forming the Gram matrix G of vectors b and eliminating in it give K K^T = G + D,
 * with |D_ij| <= e |b_i| |b_j|. So L = K F, where F F^T = I + E for E = -K^-1 D K^-T, and the
 * triangular F has |F - I| <= |E| once that is at most 1/4. A target t is one more row of the
 * elimination, and its coordinates are off by at most 2 |t| times the bound on |E|. */
#include "solver/lattice/accuracy.h"

#include <math.h>

static const dioph_accuracy unknown = {1, 1};

/* The relative error of a dot product of this many terms, with that of loading its entries. */
static double dot_error(size_t terms)
{
    return (double)(terms + 8) * 0x1.01p-52;
}

/* The e above. */
static double gram_error(const dioph_frame *frame)
{
    return dot_error(frame->length + frame->size + DIOPH_LANES);
}

/* Pads a first-order bound for second-order effects and for its own rounding. */
static double padded(double bound)
{
    return 1.0625 * bound + 0x1p-48;
}

static double row_squares(const dioph_frame *frame, dioph_grid x, size_t i, size_t cols)
{
    return frame->kernels->squares(dioph_grid_from(x, i, 0), 1, cols);
}

/* Inverts mu, unless a norm is so small that underflow could matter. */
static bool invert(dioph_frame *frame)
{
    for (size_t i = 0; i < frame->count; i++)
        if (!(frame->norms[i] > 0x1p-100))
            return false;
    for (size_t i = 0; i < frame->size; i += DIOPH_LANES)
        dioph_frame_invert_rows(frame, i);
    return true;
}

/* |E| <= e |B|^2 |K^-1|^2. The computed inverse X of mu has mu X = I - R with |R| <= e |mu| |X|,
 * and mu^-1 = X (I - R)^-1. */
dioph_accuracy dioph_factor_quickly(dioph_frame *frame)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    if (!dioph_frame_factor_gram(frame, 0x1p-32) || !invert(frame))
        return unknown;
    const double e = gram_error(frame);
    double plain = 0, scaled = 0;
    for (size_t i = 0; i < frame->count; i++) {
        const double squares = row_squares(frame, frame->inverse, i, dioph_frame_size(i + 1));
        plain += squares;
        scaled += squares / frame->norms[i];
    }
    if (!(e * e * plain * kernels->squares(frame->mu, frame->count, frame->size) < 0x1p-20))
        return unknown;
    const double z =
        padded(e * kernels->squares(frame->vectors, frame->count, frame->length) * scaled);
    return (dioph_accuracy){z, 2 * z};
}

/* The accurate way. For any lower triangular X with a positive diagonal, V = X B has the same
 * Gram-Schmidt directions as B. An approximate inverse of K makes V nearly orthonormal, so that its
 * Gram matrix loses nothing, and the vectors of B are then treated as its targets. The product
 * cancels heavily, so X and B are cut into integers, whose product is exact, and fractions. */
typedef struct halves {
    dioph_grid whole, fraction;
} halves;

typedef struct preconditioner {
    halves x, parts; /* of X and of B */
    dioph_grid b, v;
    double length;         /* of a row of X */
    bool short_b, exact_b; /* B has no fractions; it was loaded without rounding */
} preconditioner;

/* B is scaled to at most this many bits. Rows of X get whatever length keeps sums below 2^53. */
enum { WHOLE_BITS = 21 };

static void scale_row(const dioph_frame *frame, dioph_grid x, size_t i, size_t cols, double factor)
{
    frame->kernels->evaluate(dioph_grid_row(x, i), dioph_grid_from(x, i, 0), 1, cols, 1, factor);
}

/* out = x y, or that is added, in bands that skip the zeros of the lower triangle x. */
static dioph_status multiply_triangle(dioph_context *ctx, const dioph_frame *frame, dioph_grid out,
                                      dioph_grid x, dioph_grid y, dioph_product_mode mode)
{
    const size_t band = dioph_min(dioph_round_up(frame->size / 8, DIOPH_LANES), 64);
    for (size_t i = 0; i < frame->size; i += band) {
        const size_t end = dioph_min(i + band, frame->size);
        frame->kernels->product(dioph_grid_from(out, i, 0), dioph_grid_from(x, i, 0), y, end - i,
                                end, frame->length, mode);
        DIOPH_TRY(dioph_poll(ctx));
    }
    return DIOPH_OK;
}

/* Cuts X and B. For a short B the fractions of X are rounded, so that their product is exact too.
 */
static void cut_factors(preconditioner *work, dioph_frame *frame, long bits)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    const size_t size = frame->size;
    const long room = work->short_b ? bits : WHOLE_BITS,
               more = 53 - room - (long)dioph_bits_u64(size);
    work->length = dioph_power_of_two(52 - room) / sqrt((double)size);
    for (size_t i = 0; i < size; i++)
        scale_row(frame, frame->inverse, i, size,
                  work->length / sqrt(row_squares(frame, frame->inverse, i, size)));
    for (size_t i = 0; i < frame->rows; i++)
        scale_row(frame, frame->vectors, i, frame->length, dioph_power_of_two(room - bits));
    kernels->copy(work->b, frame->vectors, frame->rows, frame->length);
    work->x = (halves){frame->scratch, frame->inverse};
    work->parts = (halves){{frame->columns.at, work->b.stride}, frame->vectors};
    kernels->split(work->x.whole, work->x.fraction, size, size);
    kernels->split(work->parts.whole, work->parts.fraction, size, frame->length);
    if (!work->short_b)
        return;
    for (size_t i = 0; i < size; i++) {
        scale_row(frame, work->x.whole, i, size, dioph_power_of_two(more));
        scale_row(frame, work->x.fraction, i, size, dioph_power_of_two(more));
    }
    kernels->split(frame->mu, work->x.fraction, size, size);
    work->x.fraction = frame->mu;
}

/* Normalises the rows of the computed V, and returns a bound on its error, apart from a relative
 * 2^-51. The term in 2^-160 covers the entries that were loaded as zero. */
static double normalise(const preconditioner *work, const dioph_frame *frame)
{
    const double longest = 1.01 * work->length;
    double earlier = 0, fractions = 0, total = 0;
    for (size_t i = 0; i < frame->count; i++) {
        const double factor = 1 / sqrt(row_squares(frame, work->v, i, frame->length) + 0x1p-400);
        scale_row(frame, work->v, i, frame->length, factor);
        if (work->short_b)
            continue;
        earlier += row_squares(frame, work->b, i, frame->length);
        fractions += row_squares(frame, work->parts.fraction, i, frame->length);
        const double rest = row_squares(frame, work->x.fraction, i, frame->size),
                     error = dot_error(frame->size) *
                                 (sqrt(rest * earlier) + longest * sqrt(fractions)) +
                             (work->exact_b ? 0 : longest * (0x1p-51 * sqrt(earlier) + 0x1p-160));
        total += error * factor * error * factor;
    }
    return sqrt(total);
}

static dioph_status precondition(dioph_context *ctx, preconditioner *work, dioph_frame *frame,
                                 long bits)
{
    const size_t stride = frame->vectors.stride, bytes = stride * sizeof(double);
    work->v = (dioph_grid){dioph_buffer_reserve(&frame->sums, frame->size, bytes), stride};
    work->b = (dioph_grid){dioph_buffer_reserve(&frame->digits, frame->rows, bytes), stride};
    if (!work->v.at || !work->b.at)
        return DIOPH_ERR_MEMORY;
    cut_factors(work, frame, bits);
    DIOPH_TRY(multiply_triangle(ctx, frame, work->v, work->x.whole, work->parts.whole,
                                DIOPH_PRODUCT_SET));
    DIOPH_TRY(multiply_triangle(ctx, frame, work->v, work->x.fraction, work->b, DIOPH_PRODUCT_ADD));
    return work->short_b ? DIOPH_OK
                         : multiply_triangle(ctx, frame, work->v, work->x.whole,
                                             work->parts.fraction, DIOPH_PRODUCT_ADD);
}

/* With rows of length 1, and mu within 1/8 of I, K has its singular values between 0.85 and 1.15.
 */
static double orthonormal_bound(dioph_frame *frame, double error)
{
    if (!dioph_frame_factor_gram(frame, 0.5) ||
        !(frame->kernels->squares(frame->mu, frame->size, frame->size) <
          (double)frame->size + 0x1p-6))
        return 1;
    return padded(1.5 * gram_error(frame) * (double)frame->count + 4 * error);
}

/* Divides columns by the coefficients of the vectors of B on themselves, which start in row
 * `first`. Returns the largest ratio of the length of a vector to its Gram-Schmidt length. */
static double rebase(dioph_frame *frame, size_t first, size_t targets)
{
    double *inverses = frame->strip.at, worst = 0;
    for (size_t i = 0; i < frame->count; i++) {
        const double *row = dioph_grid_row(frame->mu, first + i);
        for (size_t j = 0; j < i; j++)
            dioph_grid_row(frame->mu, i)[j] = row[j] * inverses[j];
        inverses[i] = 1 / row[i];
        frame->norms[i] *= row[i] * row[i];
        const double ratio =
            row_squares(frame, frame->vectors, first + i, frame->length) / frame->norms[i];
        if (!(row[i] > 0 && frame->norms[i] > 0x1p-200))
            return INFINITY;
        worst = ratio > worst ? ratio : worst;
    }
    for (size_t i = frame->size; i < frame->size + targets; i++)
        for (size_t j = 0; j < frame->count; j++)
            dioph_grid_row(frame->mu, i)[j] *= inverses[j];
    frame->targets = targets;
    return sqrt(worst);
}

dioph_status dioph_factor_accurately(dioph_context *ctx, dioph_accuracy *accuracy,
                                     dioph_frame *frame, size_t bits)
{
    const size_t size = frame->size, rows = frame->rows, length = frame->length,
                 targets = frame->targets;
    *accuracy = unknown;
    if (!invert(frame))
        return DIOPH_OK;
    preconditioner work = {.short_b = bits <= WHOLE_BITS, .exact_b = bits <= 53};
    DIOPH_TRY(precondition(ctx, &work, frame, (long)bits - dioph_common_shift(bits)));
    const double error = normalise(&work, frame);
    /* The new frame holds V, the targets, and B. */
    DIOPH_TRY(dioph_frame_shape(ctx, frame, frame->count, rows, length));
    frame->kernels->copy(frame->vectors, work.v, size, length);
    frame->kernels->copy(dioph_grid_from(frame->vectors, size, 0), dioph_grid_from(work.b, size, 0),
                         rows - size, length);
    frame->kernels->copy(dioph_grid_from(frame->vectors, rows, 0), work.b, size, length);
    frame->kernels->transpose(frame->columns, frame->vectors, frame->rows, length);
    const double z = orthonormal_bound(frame, error);
    if (z < 0x1p-8)
        *accuracy = (dioph_accuracy){padded(2 * z * rebase(frame, rows, targets)), 2 * z};
    return DIOPH_OK;
}
