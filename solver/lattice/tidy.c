#include "solver/lattice/tidy.h"

#include "solver/lattice/product.h"

/* Up to this size plain size reduction keeps a basis well conditioned. Its inverse still grows by
 * 0.06 bits a vector, which Seysen's reduction avoids. */
enum { PLAIN_SIZE = 96 };

/* Whether integers with these squares are below 2^50. If not, the frame has overflowed. */
static bool in_range(dioph_frame *frame, double squares)
{
    frame->overflowed |= !(squares < 0x1p100);
    return !frame->overflowed;
}

static size_t reach_to(dioph_frame *frame, size_t end)
{
    return frame->reach = dioph_max(frame->reach, end);
}

/* A matrix of integers, and the sum of their squares. */
typedef struct integers {
    dioph_grid grid;
    double squares;
} integers;

/* A product whose terms are too long for doubles, though it may be short itself. Doubles show that
 * it is, to within 2^-52 depth |x| |y|, and arithmetic modulo 2^64 then gives it exactly. */
static void multiply_wrapping(dioph_frame *frame, dioph_grid out, dioph_grid x, dioph_grid y,
                              size_t rows, size_t depth, size_t cols, dioph_product_mode mode)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    dioph_i64 *words = (dioph_i64 *)frame->columns.at, *sums = (dioph_i64 *)frame->strip.at;
    for (size_t i = 0; i < rows; i += DIOPH_LANES) {
        kernels->product(frame->strip, dioph_grid_from(x, i, 0), y, DIOPH_LANES, depth, cols,
                         DIOPH_PRODUCT_SET);
        if (!in_range(frame, kernels->squares(frame->strip, DIOPH_LANES, cols)))
            return;
    }
    kernels->store(words, cols, y, depth, cols, false);
    for (size_t i = 0; i < rows; i++) {
        double *row = dioph_grid_row(out, i);
        kernels->wrapping_sum((dioph_u64 *)sums, dioph_grid_row(x, i), words, cols, depth, cols);
        for (size_t j = 0; j < cols; j++)
            row[j] = mode == DIOPH_PRODUCT_SUBTRACT ? row[j] - (double)sums[j] : (double)sums[j];
    }
}

/* The exact product, or an overflow that leaves `out` alone. By Cauchy and Schwarz no partial sum
 * passes |x| |y|. */
static void multiply_exactly(dioph_frame *frame, dioph_grid out, integers x, integers y,
                             size_t rows, size_t depth, size_t cols, dioph_product_mode mode)
{
    const double bound = x.squares * y.squares;
    if (!in_range(frame, x.squares) || !in_range(frame, y.squares))
        return;
    if (bound < 0x1p100)
        dioph_product_skipping(frame->kernels, out, x.grid, y.grid, rows, depth, cols, mode);
    else if (in_range(frame, bound * 0x1p-104 * (double)depth * (double)depth))
        multiply_wrapping(frame, out, x.grid, y.grid, rows, depth, cols, mode);
}

void dioph_carry_steps(dioph_frame *frame, dioph_grid steps, size_t first, size_t count)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    const dioph_grid transform = dioph_grid_from(frame->transform, first, 0),
                     left = dioph_grid_from(frame->mu, first, 0), old = frame->scratch;
    const size_t cols = reach_to(frame, first + count);
    multiply_exactly(frame, transform, (integers){steps, kernels->squares(steps, count, count)},
                     (integers){old, kernels->copy(old, transform, count, cols)}, count, count,
                     cols, DIOPH_PRODUCT_SET);
    if (first == 0)
        return;
    kernels->copy(old, left, count, first);
    kernels->product(left, steps, old, count, count, first, DIOPH_PRODUCT_SET);
}

/* The multipliers q of `rows` rows on the run of vectors that starts at j. */
static double choose_multipliers(const dioph_frame *frame, dioph_grid q, dioph_grid mu, size_t rows,
                                 size_t j, size_t run, bool seysen)
{
    if (!seysen)
        return frame->kernels->nearest(q, mu, dioph_grid_from(frame->mu, j, j), rows);
    frame->kernels->product(frame->strip, mu, dioph_grid_from(frame->inverse, j, j), rows, run, run,
                            DIOPH_PRODUCT_SET);
    return frame->kernels->split(q, frame->strip, rows, run);
}

/* Reduces the coefficients of some rows on the first `count` vectors, a run at a time, from the
 * last. Nearest plane takes tiles. Seysen's reduction takes the runs of a binary tree, and rounds
 * the coordinates in each. Leaves the multipliers in `scratch`, and returns their squares. */
static double reduce_rows(dioph_frame *frame, size_t first, size_t rows, size_t count, bool seysen)
{
    const dioph_grid mu = dioph_grid_from(frame->mu, first, 0);
    double total = 0;
    for (size_t end = count, j; end > 0; end = j) {
        j = end - (seysen ? end & -end : DIOPH_LANES);
        const dioph_grid q = dioph_grid_from(frame->scratch, 0, j);
        const double squares =
            choose_multipliers(frame, q, dioph_grid_from(mu, 0, j), rows, j, end - j, seysen);
        if (squares != 0)
            frame->kernels->product(mu, q, dioph_grid_from(frame->mu, j, 0), rows, end - j,
                                    seysen ? end : j, DIOPH_PRODUCT_SUBTRACT);
        total += squares;
    }
    return total;
}

/* Reduces a tile of vectors in itself, then against the earlier ones, whose transform has these
 * squares. */
static void reduce_tile(dioph_frame *frame, size_t first, double earlier_squares, bool seysen)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    _Alignas(DIOPH_ALIGN) double room[DIOPH_LANES * DIOPH_LANES];
    const dioph_grid steps = {room, DIOPH_LANES},
                     transform = dioph_grid_from(frame->transform, first, 0);
    if (kernels->reduce_tile(steps, dioph_grid_from(frame->mu, first, first)))
        dioph_carry_steps(frame, steps, first, DIOPH_LANES);
    const double squares = reduce_rows(frame, first, DIOPH_LANES, first, seysen);
    if (squares == 0)
        return;
    const size_t cols = reach_to(frame, first + DIOPH_LANES);
    if (in_range(frame, kernels->squares(transform, DIOPH_LANES, cols)))
        multiply_exactly(frame, transform, (integers){frame->scratch, squares},
                         (integers){frame->transform, earlier_squares}, DIOPH_LANES, first, cols,
                         DIOPH_PRODUCT_SUBTRACT);
}

/* Vectors frame->tidy..end-1 in order, so that each meets only reduced ones. */
static void reduce_in_order(dioph_frame *frame, size_t end, bool seysen)
{
    double squares = 0;
    for (size_t first = 0; first < end && frame->tidy < end && !frame->overflowed;
         first += DIOPH_LANES) {
        if (first == frame->tidy) {
            reduce_tile(frame, first, squares, seysen);
            if (seysen && first + DIOPH_LANES < frame->size)
                dioph_frame_invert_rows(frame, first);
            frame->tidy += DIOPH_LANES;
        }
        squares += frame->kernels->squares(dioph_grid_from(frame->transform, first, 0), DIOPH_LANES,
                                           dioph_max(frame->reach, first + DIOPH_LANES));
    }
}

void dioph_tidy(dioph_frame *frame, size_t end)
{
    reduce_in_order(frame, end, frame->size > PLAIN_SIZE);
}

void dioph_size_reduce(dioph_frame *frame)
{
    if (frame->size > PLAIN_SIZE)
        frame->tidy = 0;
    reduce_in_order(frame, frame->size, false);
}

void dioph_reduce_targets(dioph_frame *frame)
{
    const size_t size = frame->size, rows = frame->rows - size;
    if (rows == 0 || frame->overflowed)
        return;
    const integers multipliers = {frame->scratch, reduce_rows(frame, size, rows, size, false)},
                   transform = {frame->transform,
                                frame->kernels->squares(frame->transform, size, size)};
    multiply_exactly(frame, dioph_grid_from(frame->transform, size, 0), multipliers, transform,
                     rows, size, reach_to(frame, size), DIOPH_PRODUCT_SUBTRACT);
}
