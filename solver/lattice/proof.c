#include "solver/lattice/proof.h"

#include "solver/lattice/accuracy.h"

#include <math.h>

/* Whether |mu| stays within 0.51 when its numerator moves by the root of `error_squares`. */
static bool is_small(double mu, double norm, double error_squares, double z)
{
    const double slack = 0.51 * (1 - z) - fabs(mu);
    return slack > 0 && error_squares < slack * slack * norm;
}

/* Coordinate j of vector i is off by at most z times the length of its row from j on. */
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
    double total = 0;
    for (size_t i = 0; i < frame->count; i++)
        total += frame->norms[i];
    return is_small(0.501, dioph_frame_least_norm(frame), z * z * total, z) &&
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

static bool targets_are_reduced(const dioph_frame *frame, dioph_accuracy accuracy)
{
    for (size_t i = frame->size; i < frame->size + frame->targets; i++) {
        const double squares =
            frame->kernels->squares(dioph_grid_from(frame->vectors, i, 0), 1, frame->length) +
            0x1p-200;
        for (size_t j = 0; j < frame->count; j++)
            if (!is_small(dioph_grid_row(frame->mu, i)[j], frame->norms[j],
                          accuracy.targets * accuracy.targets * squares, accuracy.basis))
                return false;
    }
    return true;
}

static dioph_proved judge(const dioph_frame *frame, dioph_accuracy accuracy, double delta,
                          bool targets)
{
    const bool holds = accuracy.basis < 0x1p-7;
    return (dioph_proved){holds && delta > 0 && basis_is_reduced(frame, accuracy.basis, delta),
                          holds && targets && targets_are_reduced(frame, accuracy)};
}

/* The quick way rarely succeeds with more vectors than this, unless their entries are tiny. */
enum { QUICK_COUNT = 64, QUICK_BITS = 5 };

dioph_status dioph_prove_reduced(dioph_context *ctx, dioph_proved *proved, dioph_span basis,
                                 dioph_span targets, double delta)
{
    dioph_frame *frame = dioph_frame_of(ctx);
    if (!frame)
        return DIOPH_ERR_MEMORY;
    const size_t bits = dioph_span_widest(ctx, basis);
    const bool in_range = dioph_span_widest(ctx, targets) < bits + 64;
    if (!in_range)
        targets.count = 0;
    const dioph_scaling scaling = {.common = dioph_common_shift(bits)};
    DIOPH_TRY(dioph_frame_load(ctx, frame, basis, scaling, targets, scaling));
    if (basis.count <= QUICK_COUNT || bits <= QUICK_BITS) {
        *proved = judge(frame, dioph_factor_quickly(frame), delta, in_range);
        if ((proved->basis || delta == 0) && (proved->targets || !in_range))
            return DIOPH_OK;
    }
    DIOPH_TRY(dioph_frame_factor(ctx, frame, DIOPH_FLOOR_NOMINAL));
    *proved = (dioph_proved){false, false};
    if (delta > 0 && !frame->kernels->is_within(frame->mu, frame->size, 0.52))
        return DIOPH_OK;
    dioph_accuracy accuracy;
    DIOPH_TRY(dioph_factor_accurately(ctx, &accuracy, frame, bits));
    *proved = judge(frame, accuracy, delta, in_range);
    return DIOPH_OK;
}
