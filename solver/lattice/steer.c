/* LLL by overlapping blocks: the kernel reduces one block, and matrix products carry its steps to
 * the rest. Coefficients outside the blocks are reduced only when they have drifted far. */
#include "solver/lattice/steer.h"

#include <string.h>

/* Up to this size plain size reduction keeps a basis well conditioned. Its inverse still grows by
 * 0.06 bits a vector, which Seysen's reduction avoids. */
#define PLAIN_SIZE ((size_t)64)

/* By Cauchy and Schwarz no partial sum of X Y passes |X| |Y|. This keeps those below 2^50. */
static bool stays_exact(dioph_frame *frame, double x_squares, double y_squares)
{
    frame->overflowed |= !(x_squares * y_squares < 0x1p100);
    return !frame->overflowed;
}

static size_t reach_to(dioph_frame *frame, size_t end)
{
    return frame->reach = dioph_max(frame->reach, end);
}

/* Transform rows first..end-1 lose q times its rows from..to-1, where q has these squares. */
static void subtract_rows(dioph_frame *frame, size_t first, size_t end, dioph_grid q,
                          double q_squares, size_t from, size_t to)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    const size_t cols = reach_to(frame, dioph_min(end, frame->size));
    const dioph_grid rows = dioph_grid_from(frame->transform, first, 0),
                     pivots = dioph_grid_from(frame->transform, from, 0);
    if (stays_exact(frame, q_squares, kernels->squares(pivots, to - from, cols)) &&
        stays_exact(frame, 1, kernels->squares(rows, end - first, cols)))
        kernels->product(rows, q, pivots, end - first, to - from, cols, DIOPH_PRODUCT_SUBTRACT);
}

/* Reduces the block that starts at `first`, and carries that to the whole frame. */
static void reduce_block(dioph_frame *frame, size_t first, double delta)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    const size_t end = first + DIOPH_BLOCK, later = frame->rows - end;
    dioph_block block;
    block.delta = delta;
    block.rotate = later > 0;
    frame->overflowed |= !kernels->reduce_block(&block, dioph_grid_from(frame->mu, first, first),
                                                frame->norms + first);
    if (frame->overflowed)
        return;
    const dioph_grid steps = {block.transform[0], DIOPH_BLOCK}, old = frame->scratch;
    const dioph_grid transform = dioph_grid_from(frame->transform, first, 0),
                     left = dioph_grid_from(frame->mu, first, 0),
                     below = dioph_grid_from(frame->mu, end, first);
    const size_t cols = reach_to(frame, end);
    if (!stays_exact(frame, kernels->squares(steps, DIOPH_BLOCK, DIOPH_BLOCK),
                     kernels->copy(old, transform, DIOPH_BLOCK, cols)))
        return;
    kernels->product(transform, steps, old, DIOPH_BLOCK, DIOPH_BLOCK, cols, DIOPH_PRODUCT_SET);
    kernels->copy(old, left, DIOPH_BLOCK, first);
    kernels->product(left, steps, old, DIOPH_BLOCK, DIOPH_BLOCK, first, DIOPH_PRODUCT_SET);
    if (block.swaps == 0)
        return;
    frame->swaps += block.swaps;
    kernels->copy(old, below, later, DIOPH_BLOCK);
    kernels->product(below, old, (dioph_grid){block.rotation[0], DIOPH_BLOCK}, later, DIOPH_BLOCK,
                     DIOPH_BLOCK, DIOPH_PRODUCT_SET);
}

/* Size-reduces the diagonal tiles of the first `end` vectors. */
static void reduce_tiles(dioph_frame *frame, size_t end)
{
    for (size_t first = 0; first < end && !frame->overflowed; first += DIOPH_LANES) {
        const dioph_grid tile = dioph_grid_from(frame->mu, first, first),
                         copy = dioph_grid_from(frame->strip, 0, DIOPH_LANES);
        frame->kernels->copy(copy, tile, DIOPH_LANES, DIOPH_LANES);
        if (frame->kernels->split(frame->strip, copy, DIOPH_LANES, DIOPH_LANES) != DIOPH_LANES)
            reduce_block(frame, dioph_min(first, end - DIOPH_BLOCK), 0);
    }
}

/* Nearest plane for rows first..end-1, against the first `count` vectors. */
static void reduce_rows(dioph_frame *frame, size_t first, size_t end, size_t count)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    const dioph_grid rows = dioph_grid_from(frame->mu, first, 0);
    double total = 0;
    for (size_t j = count; j > 0;) {
        j -= DIOPH_LANES;
        const dioph_grid q = dioph_grid_from(frame->scratch, 0, j);
        const double squares = kernels->nearest(q, dioph_grid_from(rows, 0, j),
                                                dioph_grid_from(frame->mu, j, j), end - first);
        if (squares != 0)
            kernels->product(rows, q, dioph_grid_from(frame->mu, j, 0), end - first, DIOPH_LANES, j,
                             DIOPH_PRODUCT_SUBTRACT);
        total += squares;
    }
    if (total != 0)
        subtract_rows(frame, first, end, frame->scratch, total, 0, count);
}

static void size_reduce(dioph_frame *frame, size_t end)
{
    reduce_tiles(frame, end);
    for (size_t first = DIOPH_LANES; first < end && !frame->overflowed; first += DIOPH_LANES)
        reduce_rows(frame, first, first + DIOPH_LANES, first);
}

/* Seysen's reduction of vectors first..end-1, whose tiles are reduced: each half in itself, then
 * the second by rounding its coordinates in the first. `invert` asks for that part of mu^-1. */
static void seysen(dioph_frame *frame, size_t first, size_t end, bool invert)
{
    if (end - first == DIOPH_LANES) {
        dioph_frame_invert_tile(frame, first);
        return;
    }
    const size_t middle = first + dioph_round_up((end - first) / 2, DIOPH_LANES);
    const size_t rows = end - middle, cols = middle - first;
    seysen(frame, first, middle, true);
    seysen(frame, middle, end, invert);
    const dioph_steering_kernels *kernels = frame->kernels;
    const dioph_grid q = frame->scratch, rest = dioph_grid_from(frame->scratch, rows, 0),
                     corner = dioph_grid_from(frame->inverse, middle, first);
    kernels->product(rest, dioph_grid_from(frame->mu, middle, first),
                     dioph_grid_from(frame->inverse, first, first), rows, cols, cols,
                     DIOPH_PRODUCT_SET);
    const double squares = kernels->split(q, rest, rows, cols);
    if (squares != 0) {
        kernels->product(dioph_grid_from(frame->mu, middle, 0), q,
                         dioph_grid_from(frame->mu, first, 0), rows, cols, middle,
                         DIOPH_PRODUCT_SUBTRACT);
        subtract_rows(frame, middle, end, q, squares, first, middle);
    }
    if (!invert)
        return;
    for (size_t i = first; i < middle; i++)
        memset(dioph_grid_row(frame->inverse, i) + middle, 0, rows * sizeof(double));
    for (size_t i = 0; i < rows; i++)
        memset(dioph_grid_row(corner, i), 0, cols * sizeof(double));
    kernels->product(corner, dioph_grid_from(frame->inverse, middle, middle), rest, rows, rows,
                     cols, DIOPH_PRODUCT_SUBTRACT);
}

static void tidy(dioph_frame *frame, size_t end)
{
    if (end <= PLAIN_SIZE) {
        size_reduce(frame, end);
    } else {
        reduce_tiles(frame, end);
        seysen(frame, 0, end, false);
    }
}

static bool wants_swap(const dioph_frame *frame, size_t first, double delta)
{
    for (size_t i = first + 1; i < first + DIOPH_BLOCK; i++) {
        const double whole = dioph_grid_row(frame->mu, i)[i - 1];
        const double mu = whole - ((whole + 0x1.8p52) - 0x1.8p52);
        if (frame->norms[i] < (delta - mu * mu) * frame->norms[i - 1])
            return true;
    }
    return false;
}

/* Whether the coefficients left of a block have passed a mean magnitude of 2^8. */
static bool has_drifted(const dioph_frame *frame, size_t first)
{
    return frame->kernels->squares(dioph_grid_from(frame->mu, first, 0), DIOPH_BLOCK, first) >
           0x1p16 * (double)(DIOPH_BLOCK * first);
}

dioph_status dioph_steer_lll(dioph_context *ctx, dioph_frame *frame, double delta)
{
    const uint64_t start = frame->swaps;
    for (uint64_t before = UINT64_MAX; before != frame->swaps && !frame->overflowed;) {
        before = frame->swaps;
        DIOPH_TRY(dioph_poll(ctx));
        for (size_t first = 0; first + DIOPH_BLOCK <= frame->size; first += DIOPH_LANES) {
            if (!wants_swap(frame, first, delta))
                continue;
            if (has_drifted(frame, first))
                tidy(frame, first + DIOPH_BLOCK <= frame->reach ? frame->reach : frame->size);
            if (frame->overflowed)
                break;
            reduce_block(frame, first, delta);
        }
    }
    ctx->counters[DIOPH_COUNTER_LLL_SWAPS] += frame->swaps - start;
    return DIOPH_OK;
}

double dioph_steer_loose_delta(size_t count)
{
    return count <= 64 ? 0.6 : count <= 160 ? 0.75 : count <= 300 ? 0.9 : 0.99;
}

void dioph_steer_size_reduce(dioph_frame *frame)
{
    size_reduce(frame, frame->size);
}

void dioph_steer_tidy(dioph_frame *frame)
{
    if (!frame->overflowed)
        tidy(frame, frame->size);
}

void dioph_steer_targets(dioph_frame *frame)
{
    if (frame->rows > frame->size && !frame->overflowed)
        reduce_rows(frame, frame->size, frame->rows, frame->size);
}

bool dioph_steer_is_clear(const dioph_frame *frame)
{
    double least = frame->norms[0];
    for (size_t i = 1; i < frame->count; i++)
        least = frame->norms[i] < least ? frame->norms[i] : least;
    const double mean =
        frame->kernels->squares(frame->transform, frame->count, frame->size) / (double)frame->count;
    return !frame->overflowed && 0x1p14 * mean * frame->floor * frame->floor < least;
}
