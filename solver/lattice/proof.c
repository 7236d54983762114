/* Let L be the true triangular factor of the basis B, and K = mu diag(r) a computed one, with r the
 * roots of the norms. Each of two ways finds a z such that L = K (I + Z), where Z is triangular and
 * |Z| <= z. All norms are Frobenius norms, and the errors of products are bounded in the usual way,
 * for any order of summation. Both use that the triangular F with F F^T = I + E has |F - I| <= |E|,
 * once that is at most 1/4. */
#include "solver/lattice/proof.h"

#include "solver/lattice/frame.h"

#include <math.h>

/* The relative error of a dot product of this many terms, with that of loading its entries. */
static double dot_error(size_t terms)
{
    return (double)(terms + 8) * 0x1.01p-52;
}

/* out = x y for `size` rows, in bands that skip the zeros of a lower triangle. A depth of 0 says
 * that x is such a triangle, and a width of 0 that only the lower triangle of `out` is wanted. */
static void multiply(const dioph_frame *frame, dioph_grid out, dioph_grid x, dioph_grid y,
                     size_t depth, size_t width)
{
    const size_t band = dioph_round_up(frame->size / 8, DIOPH_LANES);
    for (size_t i = 0; i < frame->size; i += band) {
        const size_t end = dioph_min(i + band, frame->size);
        frame->kernels->product(dioph_grid_from(out, i, 0), dioph_grid_from(x, i, 0), y, end - i,
                                depth ? depth : end, width ? width : end, DIOPH_PRODUCT_SET);
    }
}

/* A bound on what rounding does to V, and to H, through the products with the inverse. */
static double product_error(const dioph_frame *frame)
{
    double *lengths = frame->strip.at, total = 0;
    for (size_t i = 0; i < frame->count; i++) {
        const double *mu = dioph_grid_row(frame->mu, i), *x = dioph_grid_row(frame->inverse, i);
        const double loaded =
            frame->kernels->squares(dioph_grid_from(frame->vectors, i, 0), 1, frame->length);
        double factored = 0, weight = 0;
        for (size_t j = 0; j <= i; j++)
            factored += mu[j] * mu[j] * frame->norms[j];
        /* The last term covers entries that were loaded as zero, and any underflow. */
        lengths[i] = sqrt(loaded > factored ? loaded : factored) + 0x1p-100;
        for (size_t j = 0; j <= i; j++)
            weight += fabs(x[j]) * lengths[j];
        total += weight * weight / frame->norms[i];
    }
    return dot_error(frame->size) * sqrt(total);
}

/* The computed |H|. */
static double inverse_defect(const dioph_frame *frame)
{
    multiply(frame, frame->scratch, frame->inverse, frame->mu, 0, 0);
    double total = 0;
    for (size_t i = 0; i < frame->count; i++) {
        const double *row = dioph_grid_row(frame->scratch, i);
        double squares = 0;
        for (size_t j = 0; j < i; j++)
            squares += row[j] * row[j] * frame->norms[j];
        total += squares / frame->norms[i] + (row[i] - 1) * (row[i] - 1);
    }
    return sqrt(total);
}

/* The computed |E|. Leaves the transpose of diag(r) V in `columns`. */
static double orthogonality_defect(const dioph_frame *frame, dioph_grid rows)
{
    multiply(frame, rows, frame->inverse, frame->vectors, 0, frame->length);
    frame->kernels->transpose(frame->columns, rows, frame->size, frame->length);
    multiply(frame, frame->scratch, rows, frame->columns, frame->length, 0);
    double *inverses = frame->strip.at, total = 0;
    for (size_t i = 0; i < frame->count; i++) {
        const double *row = dioph_grid_row(frame->scratch, i);
        inverses[i] = 1 / frame->norms[i];
        double squares = 0;
        for (size_t j = 0; j < i; j++)
            squares += row[j] * row[j] * inverses[j];
        const double excess = row[i] * inverses[i] - 1;
        total += 2 * squares * inverses[i] + excess * excess;
    }
    return sqrt(total);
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

/* A first-order bound, padded for second-order effects and for its own rounding. The result holds
 * if it is below 2^-7. */
static double padded(double bound)
{
    return 1.0625 * bound + 0x1p-40;
}

/* The accurate way assumes nothing about K, or about the approximate inverse X of it. V = X B has
 * V V^T = I + E = F F^T, where F = X L. With X K = I - H this gives L = K (I - H)^-1 F, and so
 * |Z| <= (|E| + |H|) / (1 - |H|). E and H are computed. A target t has the coordinates F^-1 V t,
 * which are within 2 z |t| of the computed V t; that is left in its row of mu. */
static double residual_accuracy(dioph_frame *frame, dioph_grid rows)
{
    if (!invert(frame))
        return 1;
    const double sum = 3 * product_error(frame) + inverse_defect(frame) +
                       orthogonality_defect(frame, rows) +
                       dot_error(frame->length) * (double)frame->count;
    const dioph_grid mu = dioph_grid_from(frame->mu, frame->size, 0);
    frame->kernels->product(mu, dioph_grid_from(frame->vectors, frame->size, 0), frame->columns,
                            frame->rows - frame->size, frame->length, frame->size,
                            DIOPH_PRODUCT_SET);
    for (size_t i = 0; i < frame->targets; i++)
        for (size_t j = 0; j < frame->count; j++)
            dioph_grid_row(mu, i)[j] /= frame->norms[j];
    return padded(sum);
}

/* The quick way squares the condition number. Forming B B^T and eliminating in it give
 * K K^T = B B^T + D, with |D_ij| <= e |b_i| |b_j|, so E = -K^-1 D K^-T has |E| <= e |B|^2 |K^-1|^2.
 * The computed inverse X of mu has mu X = I - R with |R| <= e |mu| |X|, and mu^-1 = X (I - R)^-1.
 * A target t is one more row of the elimination, and so again within 2 z |t| of its coordinates. */
static double gram_accuracy(dioph_frame *frame)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    if (!dioph_frame_factor_gram(frame, 0x1p-32) || !invert(frame))
        return 1;
    const double e = dot_error(frame->length + frame->size + DIOPH_LANES);
    double plain = 0, scaled = 0;
    for (size_t i = 0; i < frame->count; i++) {
        const double squares =
            kernels->squares(dioph_grid_from(frame->inverse, i, 0), 1, dioph_frame_size(i + 1));
        plain += squares;
        scaled += squares / frame->norms[i];
    }
    if (!(e * e * plain * kernels->squares(frame->mu, frame->count, frame->size) < 0x1p-20))
        return 1;
    return padded(e * kernels->squares(frame->vectors, frame->count, frame->length) * scaled);
}

/* Whether |mu| stays within 0.51 when its numerator moves by the root of `error_squares`. */
static bool is_small(double mu, double norm, double error_squares, double z)
{
    const double slack = 0.51 * (1 - z) - fabs(mu);
    return slack > 0 && error_squares < slack * slack * norm;
}

/* Entry (i, j) of L differs from that of K by at most z times the length of K's row from j on. */
static bool row_is_small(const dioph_frame *frame, size_t i, double z)
{
    const double *mu = dioph_grid_row(frame->mu, i), *norms = frame->norms;
    double tail = norms[i];
    for (size_t j = i; j-- > 0;) {
        tail += mu[j] * mu[j] * norms[j];
        if (!is_small(mu[j], norms[j], z * z * tail, z))
            return false;
    }
    return true;
}

/* The same for all rows at once, from the worst coefficient, row length and norm. */
static bool all_are_small(const dioph_frame *frame, double z)
{
    double total = 0, least = frame->norms[0];
    for (size_t i = 0; i < frame->count; i++) {
        total += frame->norms[i];
        least = frame->norms[i] < least ? frame->norms[i] : least;
    }
    return is_small(0.501, least, z * z * total, z) &&
           frame->kernels->is_within(frame->mu, frame->size, 0.501);
}

static bool basis_is_reduced(const dioph_frame *frame, double z, double delta)
{
    const double *norms = frame->norms, ratio = delta * (1 + z) * (1 + z) / ((1 - z) * (1 - z));
    const bool small = all_are_small(frame, z);
    for (size_t i = 1; i < frame->count; i++) {
        const double mu = dioph_grid_row(frame->mu, i)[i - 1];
        if (!(norms[i] + mu * mu * norms[i - 1] > ratio * norms[i - 1]) ||
            !(small || row_is_small(frame, i, z)))
            return false;
    }
    return true;
}

static bool targets_are_reduced(const dioph_frame *frame, double z)
{
    for (size_t i = frame->size; i < frame->size + frame->targets; i++) {
        const double squares =
            frame->kernels->squares(dioph_grid_from(frame->vectors, i, 0), 1, frame->length) +
            0x1p-200;
        for (size_t j = 0; j < frame->count; j++)
            if (!is_small(dioph_grid_row(frame->mu, i)[j], frame->norms[j], 4 * z * z * squares, z))
                return false;
    }
    return true;
}

static dioph_proved judge(const dioph_frame *frame, double z, double delta, bool targets)
{
    return (dioph_proved){z < 0x1p-7 && delta > 0 && basis_is_reduced(frame, z, delta),
                          z < 0x1p-7 && targets && targets_are_reduced(frame, z)};
}

/* The quick way rarely succeeds with more vectors than this, unless their entries are tiny. */
enum { QUICK_COUNT = 64, QUICK_BITS = 5 };

dioph_status dioph_prove_reduced(dioph_context *ctx, dioph_proved *proved, dioph_span basis,
                                 dioph_span targets, double delta)
{
    dioph_frame *frame = dioph_frame_of(ctx);
    if (!frame)
        return DIOPH_ERR_MEMORY;
    const size_t bits = dioph_span_widest(basis);
    const bool in_range = dioph_span_widest(targets) < bits + 64;
    if (!in_range)
        targets.count = 0;
    const dioph_scaling scaling = {.common = dioph_common_shift(bits)};
    DIOPH_TRY(dioph_frame_load(ctx, frame, basis, scaling, targets, scaling));
    if (basis.count <= QUICK_COUNT || bits <= QUICK_BITS) {
        *proved = judge(frame, gram_accuracy(frame), delta, in_range);
        if ((proved->basis || delta == 0) && (proved->targets || !in_range))
            return DIOPH_OK;
    }
    DIOPH_TRY(dioph_frame_factor(ctx, frame, DIOPH_FLOOR_NOMINAL));
    const size_t stride = frame->vectors.stride;
    const dioph_grid rows = {
        dioph_buffer_reserve(&frame->sums, frame->size, stride * sizeof(double)), stride};
    if (!rows.at)
        return DIOPH_ERR_MEMORY;
    *proved = judge(frame, residual_accuracy(frame, rows), delta, in_range);
    return DIOPH_OK;
}
