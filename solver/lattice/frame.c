#include "solver/lattice/frame.h"

#include "kernels/cpu.h"
#include "solver/lattice/product.h"

#include <math.h>
#include <string.h>

/* A frame of more than `above` vectors is reduced in blocks of `width`. */
static const struct {
    size_t above, width;
} nesting[] = {{288, 144}, {96, 48}};

enum { DELICATE_SIZE = 200 };
enum { LEVELS = 1 + sizeof nesting / sizeof *nesting };

/* The workspace is the frame, then those that may nest in it. */
static void release(void *workspace)
{
    dioph_frame *frame = workspace;
    dioph_buffer *buffers[] = {&frame->digits, &frame->sums,  &frame->limbs,
                               &frame->shifts, &frame->sizes, &frame->levels};
    for (size_t k = 0; k < sizeof buffers / sizeof *buffers; k++)
        dioph_buffer_free(buffers[k]);
    for (size_t level = 0; level < LEVELS; level++)
        dioph_buffer_free(&frame[level].memory);
}

dioph_frame *dioph_frame_of(dioph_context *ctx)
{
    static const dioph_workspace_type type = {LEVELS * sizeof(dioph_frame), NULL, release};
    dioph_frame *frame = dioph_workspace(ctx, &type);
    for (size_t level = 0; level < LEVELS && frame; level++)
        frame[level].kernels = DIOPH_TABLE_FOR(ctx->options.isa, dioph_steering);
    return frame;
}

dioph_status dioph_frame_shape(dioph_context *ctx, dioph_frame *frame, size_t count, size_t targets,
                               size_t measured)
{
    const size_t size = dioph_frame_size(count), rows = size + dioph_round_up(targets, DIOPH_LANES),
                 length = dioph_round_up(measured, DIOPH_LANES);
    DIOPH_TRY(dioph_check_memory(&ctx->arith, length + size, rows, sizeof(double)));
    dioph_grid norms;
    const struct {
        dioph_grid *grid;
        size_t rows, cols;
    } parts[] = {{&frame->vectors, rows, length},    {&frame->columns, length + size, rows},
                 {&frame->mu, rows, size},           {&frame->transform, rows, size},
                 {&frame->inverse, size, size},      {&frame->scratch, rows, size},
                 {&frame->strip, DIOPH_LANES, rows}, {&norms, 1, size}};
    enum { PARTS = sizeof parts / sizeof *parts };
    size_t starts[PARTS + 1] = {0};
    for (size_t k = 0; k < PARTS; k++) {
        /* An odd number of cache lines spreads a column over all the cache sets. */
        parts[k].grid->stride = parts[k].cols | DIOPH_LANES;
        size_t entries;
        if (__builtin_mul_overflow(parts[k].rows, parts[k].grid->stride, &entries) ||
            __builtin_add_overflow(starts[k], entries, &starts[k + 1]))
            return DIOPH_ERR_MEMORY;
    }
    double *memory = dioph_buffer_reserve(&frame->memory, starts[PARTS], sizeof(double));
    if (!memory)
        return DIOPH_ERR_MEMORY;
    for (size_t k = 0; k < PARTS; k++)
        parts[k].grid->at = memory + starts[k];
    frame->norms = norms.at;
    frame->count = count;
    frame->size = size;
    frame->targets = targets;
    frame->rows = rows;
    frame->length = length;
    frame->delicate = size > DELICATE_SIZE;
    frame->inner = NULL;
    for (size_t k = 0; k < LEVELS - 1; k++)
        if (size > nesting[k].above) {
            frame->inner = frame + 1;
            return dioph_frame_shape(ctx, frame->inner, nesting[k].width, nesting[k].width, 0);
        }
    return DIOPH_OK;
}

/* x / 2^shift from its leading 63 bits. */
static double scaled_down(mpz_srcptr x, long shift)
{
    const long bits = (long)dioph_mpz_bits(x), last = (long)mpz_size(x) - 1;
    if (bits == 0 || bits - shift < -200)
        return 0;
    const dioph_u128 top =
        (dioph_u128)mpz_getlimbn(x, last) << 64 | (last ? mpz_getlimbn(x, last - 1) : 0);
    const double leading = (double)(int64_t)(top >> (bits - 64 * last + 1));
    return (mpz_sgn(x) < 0 ? -leading : leading) * dioph_power_of_two(bits - 63 - shift);
}

static void load_words(const dioph_frame *frame, dioph_grid out, dioph_span span,
                       const long *columns)
{
    frame->kernels->load(out, dioph_store_i64(span.store, span.first), span.store->stride,
                         span.count, frame->length);
    for (size_t j = 0; j < span.measured && columns; j++)
        for (size_t i = 0; i < span.count && columns[j]; i++)
            dioph_grid_row(out, i)[j] *= dioph_power_of_two(-columns[j]);
}

static void load_entries(dioph_grid out, dioph_span span, dioph_scaling scaling)
{
    for (size_t i = 0; i < span.count; i++) {
        const long shift = scaling.common + (scaling.rows ? scaling.rows[i] : 0);
        for (size_t j = 0; j < span.measured; j++) {
            dioph_view view;
            dioph_grid_row(out, i)[j] =
                scaled_down(dioph_store_view(&view, span.store, span.first + i, j),
                            shift + (scaling.columns ? scaling.columns[j] : 0));
        }
    }
}

/* Rows first..end-1 of `vectors`. */
static void load_span(const dioph_frame *frame, size_t first, size_t end, dioph_span span,
                      dioph_scaling scaling)
{
    const dioph_grid out = dioph_grid_from(frame->vectors, first, 0);
    if (span.count > 0 && span.store->width == DIOPH_WIDTH_64 && !scaling.common && !scaling.rows)
        load_words(frame, out, span, scaling.columns);
    else
        load_entries(out, span, scaling);
    for (size_t j = span.measured; j < frame->length && span.count > 0; j++)
        for (size_t i = 0; i < span.count; i++)
            dioph_grid_row(out, i)[j] = 0;
    memset(dioph_grid_row(out, span.count), 0,
           (end - first - span.count) * out.stride * sizeof(double));
}

dioph_status dioph_frame_load(dioph_context *ctx, dioph_frame *frame, dioph_span basis,
                              dioph_scaling basis_scaling, dioph_span targets,
                              dioph_scaling target_scaling)
{
    DIOPH_TRY(dioph_frame_shape(ctx, frame, basis.count, targets.count, basis.measured));
    load_span(frame, 0, frame->size, basis, basis_scaling);
    load_span(frame, frame->size, frame->rows, targets, target_scaling);
    frame->kernels->transpose(frame->columns, frame->vectors, frame->rows, frame->length);
    return DIOPH_OK;
}

static void clear(dioph_grid grid, size_t rows)
{
    memset(grid.at, 0, rows * grid.stride * sizeof(double));
}

static double floor_under(double squares, long bits)
{
    return sqrt(squares) * dioph_power_of_two(-bits) + 0x1p-250;
}

static void lay_floor(dioph_frame *frame, dioph_floor floor)
{
    const dioph_grid below = dioph_grid_from(frame->columns, frame->length, 0);
    clear(below, frame->size);
    const double squares = frame->kernels->squares(frame->columns, frame->length, frame->size);
    static const long bits[] = {[DIOPH_FLOOR_SHARED] = DIOPH_FLOOR_BITS,
                                [DIOPH_FLOOR_RAISED] = 24,
                                [DIOPH_FLOOR_LOWERED] = 50,
                                [DIOPH_FLOOR_EACH] = DIOPH_FLOOR_BITS,
                                [DIOPH_FLOOR_NOMINAL] = 64};
    frame->floor = floor_under(squares / (double)frame->count, bits[floor]);
    for (size_t i = 0; i < frame->size; i++)
        dioph_grid_row(below, i)[i] = frame->floor;
    for (size_t i = 0; i < frame->count && floor == DIOPH_FLOOR_EACH; i++)
        dioph_grid_row(below, i)[i] = floor_under(
            frame->kernels->squares(dioph_grid_from(frame->vectors, i, 0), 1, frame->length),
            DIOPH_FLOOR_BITS);
}

/* Orthogonalises the DIOPH_LANES columns from `first` among themselves. Rounding leaves them not
 * quite orthogonal; their Gram matrix, kept in `scratch`, corrects for that in project_out. */
static void close_panel(dioph_frame *frame, size_t first)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    const dioph_grid panel = dioph_grid_from(frame->columns, 0, first);
    const size_t height = frame->length + first + DIOPH_LANES;
    kernels->orthogonalise(frame->strip, frame->norms + first, panel, height);
    kernels->transpose(dioph_grid_from(frame->mu, first, first), frame->strip, DIOPH_LANES,
                       DIOPH_LANES);
    kernels->product(dioph_grid_from(frame->scratch, first, 0), panel, panel, DIOPH_LANES, height,
                     DIOPH_LANES, DIOPH_PRODUCT_TRANSPOSED);
}

/* Takes a closed panel out of columns from..end-1, with the rounding of modified Gram-Schmidt. */
static void project_out(dioph_frame *frame, size_t first, size_t from, size_t end)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    const dioph_grid panel = dioph_grid_from(frame->columns, 0, first),
                     rest = dioph_grid_from(frame->columns, 0, from);
    const size_t height = frame->length + first + DIOPH_LANES, cols = end - from;
    kernels->product(frame->strip, panel, rest, DIOPH_LANES, height, cols,
                     DIOPH_PRODUCT_TRANSPOSED);
    kernels->substitute(frame->strip, dioph_grid_from(frame->scratch, first, 0), cols);
    kernels->product(rest, panel, frame->strip, height, DIOPH_LANES, cols, DIOPH_PRODUCT_SUBTRACT);
    kernels->transpose(dioph_grid_from(frame->mu, from, first), frame->strip, DIOPH_LANES, cols);
}

dioph_status dioph_frame_factor(dioph_context *ctx, dioph_frame *frame, dioph_floor floor)
{
    enum { SLAB = 48 }; /* columns that stay in the cache while the earlier panels pass by */
    lay_floor(frame, floor);
    clear(frame->mu, frame->size);
    for (size_t from = 0; from < frame->rows; from += SLAB) {
        const size_t end = dioph_min(from + SLAB, frame->rows);
        DIOPH_TRY(dioph_poll(ctx));
        for (size_t first = 0; first < dioph_min(end, frame->size); first += DIOPH_LANES) {
            if (first >= from)
                close_panel(frame, first);
            if (first + DIOPH_LANES < end)
                project_out(frame, first, dioph_max(from, first + DIOPH_LANES), end);
        }
    }
    for (size_t i = frame->count; i < frame->size; i++)
        frame->norms[i] = DIOPH_PADDING_NORM;
    dioph_frame_restart(frame);
    return DIOPH_OK;
}

/* The rows of the factor, times the norms, gather below the vectors in `columns`. */
bool dioph_frame_factor_gram(dioph_frame *frame, double least)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    const double mean =
        kernels->squares(frame->vectors, frame->count, frame->length) / (double)frame->count;
    clear(frame->mu, frame->size);
    for (size_t first = 0; first < frame->size; first += DIOPH_LANES) {
        const dioph_grid earlier = dioph_grid_from(frame->columns, frame->length, first),
                         rows = dioph_grid_from(earlier, first, 0);
        const size_t cols = frame->rows - first;
        dioph_product_skipping(kernels, rows, dioph_grid_from(frame->vectors, first, 0),
                               dioph_grid_from(frame->columns, 0, first), DIOPH_LANES,
                               frame->length, cols, DIOPH_PRODUCT_SET);
        if (first > 0)
            kernels->product(rows, dioph_grid_from(frame->mu, first, 0), earlier, DIOPH_LANES,
                             first, cols, DIOPH_PRODUCT_SUBTRACT);
        for (size_t i = frame->count - first; i < DIOPH_LANES; i++)
            dioph_grid_row(rows, i)[i] = DIOPH_PADDING_NORM;
        kernels->eliminate(frame->strip, frame->norms + first, rows, cols);
        for (size_t i = first; i < first + DIOPH_LANES; i++)
            if (!(frame->norms[i] > least * mean))
                return false;
        kernels->transpose(dioph_grid_from(frame->mu, first, first), frame->strip, DIOPH_LANES,
                           cols);
    }
    frame->floor = floor_under(mean, 24);
    return true;
}

double dioph_frame_least_norm(const dioph_frame *frame)
{
    double least = frame->norms[0];
    for (size_t i = 1; i < frame->count; i++)
        least = frame->norms[i] < least ? frame->norms[i] : least;
    return least;
}

void dioph_frame_restart(dioph_frame *frame)
{
    clear(frame->transform, frame->rows);
    for (size_t i = 0; i < frame->size; i++)
        dioph_grid_row(frame->transform, i)[i] = 1;
    frame->tidy = frame->reach = 0;
    frame->swaps = 0;
    frame->stale = frame->overflowed = false;
}

void dioph_frame_invert_rows(dioph_frame *frame, size_t first)
{
    enum { SLAB = 48 };
    const dioph_grid rows = dioph_grid_from(frame->inverse, first, 0);
    clear(rows, DIOPH_LANES);
    for (size_t i = 0; i < DIOPH_LANES; i++)
        dioph_grid_row(rows, i)[first + i] = 1;
    for (size_t j = 0; j < first; j += SLAB)
        frame->kernels->product(dioph_grid_from(rows, 0, j), dioph_grid_from(frame->mu, first, j),
                                dioph_grid_from(frame->inverse, j, j), DIOPH_LANES, first - j,
                                dioph_min(first - j, SLAB), DIOPH_PRODUCT_SUBTRACT);
    frame->kernels->substitute(rows, dioph_grid_from(frame->mu, first, first), first + DIOPH_LANES);
}
