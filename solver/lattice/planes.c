#include "solver/lattice/planes.h"

#include "solver/lattice/combine.h"
#include "solver/lattice/cut.h"

enum { DIGIT_BITS = 22 };
#define BASE ((double)(1 << DIGIT_BITS))

static void release(void *workspace)
{
    dioph_planes *planes = workspace;
    dioph_buffer_free(&planes->digits);
    dioph_buffer_free(&planes->sums);
    dioph_buffer_free(&planes->column_room);
    dioph_buffer_free(&planes->absent_room);
}

dioph_status dioph_planes_open(dioph_context *ctx, dioph_planes **out, dioph_span basis,
                               dioph_span targets)
{
    static const dioph_workspace_type type = {sizeof(dioph_planes), NULL, release};
    dioph_planes *planes = *out = dioph_workspace(ctx, &type);
    if (!planes)
        return DIOPH_ERR_MEMORY;
    const size_t length = basis.store->length;
    planes->frame = dioph_frame_of(ctx);
    planes->columns = dioph_buffer_reserve(&planes->column_room, length, sizeof(dioph_column));
    planes->absent = dioph_buffer_reserve(&planes->absent_room, length, sizeof(size_t));
    if (!planes->frame || !planes->columns || !planes->absent)
        return DIOPH_ERR_MEMORY;
    for (size_t j = 0; j < length; j++)
        planes->absent[j] = j;
    planes->basis = basis;
    planes->targets = targets;
    planes->active = planes->held = planes->measured = planes->rows = 0;
    planes->target_lane = dioph_frame_size(basis.count);
    planes->lanes = planes->target_lane + dioph_round_up(targets.count, DIOPH_LANES);
    dioph_note_width(&ctx->arith, basis.store->width);
    return DIOPH_OK;
}

static dioph_grid grid_of(const dioph_planes *planes, const dioph_buffer *buffer, size_t row)
{
    return dioph_grid_from((dioph_grid){buffer->data, planes->lanes | DIOPH_LANES}, row, 0);
}

/* Keeps the contents. The spare rows pad a product. */
static dioph_status make_room(const dioph_context *ctx, const dioph_planes *planes,
                              dioph_buffer *buffer, size_t rows)
{
    DIOPH_TRY(dioph_check_memory(&ctx->arith, rows, planes->lanes, sizeof(double)));
    return dioph_buffer_grow(buffer, rows + DIOPH_LANES,
                             (planes->lanes | DIOPH_LANES) * sizeof(double))
               ? DIOPH_OK
               : DIOPH_ERR_MEMORY;
}

static void clear_rows(dioph_grid grid, size_t rows)
{
    memset(grid.at, 0, rows * grid.stride * sizeof(double));
}

static void measure(const dioph_planes *planes, dioph_column *column)
{
    const dioph_grid digits = grid_of(planes, &planes->digits, column->first);
    column->bits = 0;
    for (size_t k = column->digits; k-- > 0 && column->bits == 0;) {
        const double squares = planes->frame->kernels->squares(dioph_grid_from(digits, k, 0), 1,
                                                               dioph_frame_size(planes->active));
        if (squares > 0)
            column->bits = (long)(k * DIGIT_BITS + (dioph_bits_u64((dioph_u64)squares) + 1) / 2);
    }
}

static void read_entries(dioph_grid out, size_t digits, dioph_span span, size_t j)
{
    for (size_t i = 0; i < span.count; i++) {
        dioph_view view;
        if (span.store->width != DIOPH_WIDTH_64) {
            dioph_cut((dioph_digit_run){out.at + i, out.stride, digits, DIGIT_BITS},
                      dioph_store_view(&view, span.store, span.first + i, j));
            continue;
        }
        dioph_i64 rest = dioph_store_i64(span.store, span.first + i)[j];
        for (size_t k = 0; rest != 0; k++, rest /= 1 << DIGIT_BITS)
            dioph_grid_row(out, k)[i] = (double)(rest % (1 << DIGIT_BITS));
    }
}

static dioph_status add_column(dioph_context *ctx, dioph_planes *planes, size_t j)
{
    const size_t bits = dioph_max(dioph_span_column_bits(planes->basis, j),
                                  dioph_span_column_bits(planes->targets, j)),
                 digits = (bits + DIGIT_BITS - 1) / DIGIT_BITS;
    DIOPH_TRY(make_room(ctx, planes, &planes->digits, planes->rows + digits));
    const dioph_grid out = grid_of(planes, &planes->digits, planes->rows);
    clear_rows(out, digits);
    read_entries(out, digits, planes->basis, j);
    read_entries(dioph_grid_from(out, 0, planes->target_lane), digits, planes->targets, j);
    planes->columns[planes->held++] = (dioph_column){j, planes->rows, digits, 0, 0};
    planes->rows += digits;
    planes->measured += j < planes->basis.measured;
    return dioph_poll(ctx);
}

dioph_status dioph_planes_activate(dioph_context *ctx, dioph_planes *planes, size_t count)
{
    const dioph_span joining = dioph_subspan(planes->basis, planes->active, count - planes->active);
    const size_t absent = planes->basis.store->length - planes->held;
    for (size_t k = 0, kept = 0; k < absent; k++) {
        const size_t j = planes->absent[k];
        if (dioph_span_column_bits(joining, j) > 0)
            DIOPH_TRY(add_column(ctx, planes, j));
        else
            planes->absent[kept++] = j;
    }
    planes->active = count;
    for (size_t k = 0; k < planes->held; k++)
        measure(planes, planes->columns + k);
    return DIOPH_OK;
}

/* Writes the digits that weigh between 2^-64 and 2^64 times 2^scale, which is then the unit. */
static void picture_column(const dioph_planes *planes, double *out, const dioph_column *column,
                           long scale)
{
    enum { REACH = 64 };
    const dioph_frame *frame = planes->frame;
    const size_t end = dioph_min(column->digits, (size_t)(scale + REACH) / DIGIT_BITS + 1),
                 first = dioph_min(end, scale > REACH ? (size_t)(scale - REACH) / DIGIT_BITS : 0);
    frame->kernels->evaluate(
        out, grid_of(planes, &planes->digits, column->first + first), end - first, frame->rows,
        BASE, first < end ? dioph_power_of_two((long)(end - 1) * DIGIT_BITS - scale) : 0);
}

dioph_status dioph_planes_picture(dioph_context *ctx, const dioph_planes *planes)
{
    dioph_frame *frame = planes->frame;
    const dioph_column *const end = planes->columns + planes->held;
    long shown = 0, longest = 0;
    for (const dioph_column *column = planes->columns; column < end; column++)
        if (column->entry < planes->basis.measured) {
            shown = dioph_larger(shown, column->bits - column->shift);
            longest = dioph_larger(longest, (long)column->digits * DIGIT_BITS - column->shift);
        }
    const size_t riders =
        planes->target_lane + planes->targets.count - dioph_frame_size(planes->active);
    DIOPH_TRY(dioph_frame_shape(ctx, frame, planes->active,
                                longest <= shown + 2L * DIGIT_BITS ? riders : 0, planes->measured));
    size_t row = 0;
    for (const dioph_column *column = planes->columns; column < end; column++)
        if (column->entry < planes->basis.measured)
            picture_column(planes, dioph_grid_row(frame->columns, row++), column,
                           shown + column->shift);
    clear_rows(dioph_grid_from(frame->columns, row, 0), frame->length - row);
    return DIOPH_OK;
}

/* Whether the magnitudes in each row of the transform add up to less than 2^28, so that its
 * products with digits stay below 2^51. */
static bool is_light(const dioph_frame *frame)
{
    const double limit = 0x1p56 / (double)frame->count;
    if (frame->kernels->squares(frame->transform, frame->rows, frame->size) < limit)
        return true;
    for (size_t i = 0; i < frame->rows; i++)
        if (!(frame->kernels->squares(dioph_grid_from(frame->transform, i, 0), 1, frame->size) <
              limit))
            return false;
    return true;
}

/* A heavy transform is applied to the stores, from which the columns are then read again. */
static dioph_status apply_heavy(dioph_context *ctx, dioph_planes *planes)
{
    dioph_frame *frame = planes->frame;
    const dioph_span basis = planes->basis, active = dioph_subspan(basis, 0, planes->active);
    const size_t length = basis.store->length, held = planes->held;
    DIOPH_TRY(dioph_planes_write(ctx, planes));
    if (frame->rows > frame->size) {
        DIOPH_TRY(
            dioph_apply_rows(ctx, frame, planes->targets, planes->target_lane, active, length));
        DIOPH_TRY(dioph_apply_rows(ctx, frame,
                                   dioph_subspan(basis, active.count, basis.count - active.count),
                                   frame->size, active, length));
    }
    DIOPH_TRY(dioph_apply_transform(ctx, frame, active, (dioph_span){0}, length));
    planes->held = planes->measured = planes->rows = 0;
    for (dioph_column *column = planes->columns; column < planes->columns + held; column++) {
        const long shift = column->shift;
        DIOPH_TRY(add_column(ctx, planes, column->entry));
        column->shift = shift;
        measure(planes, column);
    }
    return DIOPH_OK;
}

dioph_status dioph_planes_apply(dioph_context *ctx, dioph_planes *planes)
{
    const dioph_frame *frame = planes->frame;
    const dioph_steering_kernels *kernels = frame->kernels;
    const size_t size = frame->size, padded = dioph_round_up(planes->rows, DIOPH_LANES);
    ctx->arith.column_operations += frame->rows * frame->count;
    if (!is_light(frame))
        return apply_heavy(ctx, planes);
    DIOPH_TRY(make_room(ctx, planes, &planes->sums, padded));
    DIOPH_TRY(make_room(ctx, planes, &planes->digits, planes->rows + 2 * planes->held));
    const dioph_grid digits = grid_of(planes, &planes->digits, 0),
                     sums = grid_of(planes, &planes->sums, 0), factors = frame->columns;
    clear_rows(dioph_grid_from(digits, planes->rows, 0), padded - planes->rows);
    kernels->transpose(factors, frame->transform, frame->rows, size);
    kernels->product(sums, digits, factors, padded, frame->count, size, DIOPH_PRODUCT_SET);
    kernels->copy(dioph_grid_from(sums, 0, size), dioph_grid_from(digits, 0, size), padded,
                  planes->lanes - size);
    kernels->product(dioph_grid_from(sums, 0, size), digits, dioph_grid_from(factors, 0, size),
                     padded, frame->count, frame->rows - size, DIOPH_PRODUCT_ADD);
    planes->rows = 0;
    for (dioph_column *column = planes->columns; column < planes->columns + planes->held;
         column++) {
        column->digits = kernels->carry(dioph_grid_from(digits, planes->rows, 0),
                                        dioph_grid_from(sums, column->first, 0), column->digits,
                                        planes->lanes, BASE);
        column->first = planes->rows;
        planes->rows += column->digits;
        measure(planes, column);
    }
    return DIOPH_OK;
}

static dioph_status write_entries(dioph_context *ctx, const dioph_planes *planes, dioph_span span,
                                  size_t lane, const dioph_column *column)
{
    const dioph_grid digits =
        dioph_grid_from(grid_of(planes, &planes->digits, column->first), 0, lane);
    if (column->digits <= 2 && span.count > 0 && span.store->width == DIOPH_WIDTH_64) {
        for (size_t i = 0; i < span.count; i++)
            dioph_store_i64(span.store, span.first + i)[column->entry] =
                (dioph_i64)((column->digits > 0 ? digits.at[i] : 0) +
                            (column->digits > 1 ? BASE * dioph_grid_row(digits, 1)[i] : 0));
        return DIOPH_OK;
    }
    mp_limb_t *limbs =
        dioph_buffer_reserve(&planes->frame->limbs, column->digits + 2, sizeof *limbs);
    if (!limbs)
        return DIOPH_ERR_MEMORY;
    for (size_t i = 0; i < span.count; i++) {
        mpz_t view;
        const dioph_digit_run run = {digits.at + i, digits.stride, column->digits, DIGIT_BITS};
        DIOPH_TRY(dioph_store_assign(&ctx->arith, span.store, span.first + i, column->entry,
                                     dioph_join(view, limbs, run)));
    }
    return dioph_poll(ctx);
}

dioph_status dioph_planes_write(dioph_context *ctx, const dioph_planes *planes)
{
    for (size_t k = 0; k < planes->held; k++) {
        DIOPH_TRY(write_entries(ctx, planes, planes->basis, 0, planes->columns + k));
        DIOPH_TRY(
            write_entries(ctx, planes, planes->targets, planes->target_lane, planes->columns + k));
    }
    return DIOPH_OK;
}
