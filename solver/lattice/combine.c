/* Products are formed in doubles, under bounds that make them exact. Entries too long for that are
 * cut into digits, which are multiplied alike and joined again with carries. */
#include "solver/lattice/combine.h"

#include "kernels/columns/columns.h"
#include "solver/lattice/cut.h"
#include "solver/lattice/product.h"

#include <string.h>

/* Columns, or digits, in one product. */
enum { SLAB = 240 };

/* Room for the two sides of a product of `cols` columns, and the stride that they share. */
static dioph_status reserve(dioph_frame *frame, dioph_grid *in, size_t in_rows, dioph_grid *out,
                            size_t out_rows, size_t cols)
{
    in->stride = out->stride = dioph_round_up(cols, DIOPH_LANES) | DIOPH_LANES;
    in->at = dioph_buffer_reserve(&frame->digits, in_rows, in->stride * sizeof(double));
    out->at = dioph_buffer_reserve(&frame->sums, out_rows, out->stride * sizeof(double));
    return in->at && out->at ? DIOPH_OK : DIOPH_ERR_MEMORY;
}

static bool leaves_room(const dioph_context *ctx, const dioph_combination *job, size_t first,
                        size_t cols)
{
    dioph_u64 magnitude = 0;
    for (size_t i = 0; i < job->to.count && job->add; i++)
        magnitude |= ctx->arith.kernels->magnitude_i64(
            dioph_store_i64(job->to.store, job->to.first + i) + first, cols);
    return magnitude >> 62 == 0;
}

/* The results are known to be below 2^62, so arithmetic modulo 2^64 gives them. */
static void combine_wrapping(const dioph_frame *frame, const dioph_combination *job, size_t first,
                             size_t cols, dioph_u64 *sums)
{
    const dioph_i64 *from = dioph_store_i64(job->from.store, job->from.first) + first;
    for (size_t i = 0; i < job->to.count; i++)
        frame->kernels->wrapping_sum(sums + i * cols, dioph_grid_row(job->factors, i), from,
                                     job->from.store->stride, job->from.count, cols);
    for (size_t i = 0; i < job->to.count; i++) {
        dioph_i64 *to = dioph_store_i64(job->to.store, job->to.first + i) + first;
        for (size_t j = 0; j < cols; j++)
            to[j] = (job->add ? to[j] : 0) + (dioph_i64)sums[i * cols + j];
    }
}

/* Does the columns of int64 stores from *done on, for as long as the results fit. */
static dioph_status combine_words(dioph_context *ctx, dioph_frame *frame,
                                  const dioph_combination *job, size_t *done)
{
    const dioph_steering_kernels *kernels = frame->kernels;
    const size_t extent = dioph_round_up(job->extent, DIOPH_LANES), depth = job->from.count,
                 rows = dioph_round_up(job->to.count, DIOPH_LANES);
    dioph_grid in, out;
    DIOPH_TRY(reserve(frame, &in, depth, &out, rows, dioph_min(extent, SLAB)));
    for (; *done < extent; *done += SLAB) {
        const size_t first = *done, cols = dioph_min(extent - first, SLAB);
        if (!leaves_room(ctx, job, first, cols))
            break;
        kernels->load(in, dioph_store_i64(job->from.store, job->from.first) + first,
                      job->from.store->stride, depth, cols);
        if (job->add) /* the factors may start anywhere in a row */
            kernels->product(out, job->factors, in, rows, depth, cols, DIOPH_PRODUCT_SET);
        else
            dioph_product_skipping(kernels, out, job->factors, in, rows, depth, cols,
                                   DIOPH_PRODUCT_SET);
        /* The square root of this bounds every partial sum, and 2^-52 depth of it the error. */
        const double bound = job->squares * kernels->squares(in, depth, cols);
        if (bound < 0x1p101)
            kernels->store(dioph_store_i64(job->to.store, job->to.first) + first,
                           job->to.store->stride, out, job->to.count, cols, job->add);
        else if (bound < 0x1p160 && kernels->squares(out, job->to.count, cols) < 0x1p123)
            combine_wrapping(frame, job, first, cols, frame->sums.data);
        else
            break;
    }
    return DIOPH_OK;
}

/* How long entries are multiplied. */
typedef struct digit_plan {
    dioph_grid factors;
    size_t rows;      /* of `to`, padded */
    bool halved;      /* `factors` holds the low halves, and below them the high ones */
    unsigned bits;    /* of a digit */
    mp_limb_t *limbs; /* for one result */
    mpz_t value, high;
} digit_plan;

enum { HALF_BITS = 26 };

/* The least b such that no row of the factors has magnitudes that add up to 2^b. */
static unsigned weight_bits(dioph_grid factors, size_t rows, size_t depth)
{
    dioph_u128 heaviest = 0;
    for (size_t i = 0; i < rows; i++) {
        dioph_u128 weight = 0;
        for (size_t k = 0; k < depth; k++)
            weight += dioph_abs_i64((dioph_i64)dioph_grid_row(factors, i)[k]);
        heaviest |= weight;
    }
    return dioph_bits_u128(heaviest);
}

/* Factors that would leave the digits too short are halved, into memory that the caller frees. */
static dioph_status plan_digits(digit_plan *plan, const dioph_combination *job)
{
    const size_t depth = job->from.count;
    plan->factors = job->factors;
    plan->rows = dioph_round_up(job->to.count, DIOPH_LANES);
    plan->bits = 53 - (unsigned)dioph_min(weight_bits(job->factors, job->to.count, depth), 53);
    if (plan->bits >= 10)
        return DIOPH_OK;
    plan->factors = (dioph_grid){dioph_alloc_zero(2 * plan->rows, depth * sizeof(double)), depth};
    if (!plan->factors.at)
        return DIOPH_ERR_MEMORY;
    plan->halved = true;
    for (size_t i = 0; i < job->to.count; i++)
        for (size_t k = 0; k < depth; k++) {
            const dioph_i64 factor = (dioph_i64)dioph_grid_row(job->factors, i)[k],
                            high = factor / (1 << HALF_BITS);
            dioph_grid_row(plan->factors, i)[k] = (double)(factor % (1 << HALF_BITS));
            dioph_grid_row(plan->factors, plan->rows + i)[k] = (double)high;
        }
    plan->bits = 53 - weight_bits(plan->factors, 2 * plan->rows, depth);
    return DIOPH_OK;
}

static size_t column_digits(const dioph_combination *job, size_t j, unsigned digit_bits)
{
    size_t bits = 0;
    for (size_t k = 0; k < job->from.count; k++) {
        dioph_view view;
        bits = dioph_max(
            bits, dioph_mpz_bits(dioph_store_view(&view, job->from.store, job->from.first + k, j)));
    }
    return (bits + digit_bits - 1) / digit_bits;
}

static mpz_srcptr join(mpz_ptr view, const digit_plan *plan, const double *digits, size_t count)
{
    return dioph_join(view, plan->limbs, (dioph_digit_run){(double *)digits, 1, count, plan->bits});
}

/* Finishes entry j of result i, from its digits in the product. */
static dioph_status deliver(dioph_context *ctx, digit_plan *plan, const dioph_combination *job,
                            size_t i, size_t j, dioph_grid digits, size_t count)
{
    mpz_t joined;
    if (plan->halved)
        mpz_mul_2exp(plan->high, join(joined, plan, dioph_grid_row(digits, plan->rows + i), count),
                     HALF_BITS);
    mpz_srcptr value = join(joined, plan, dioph_grid_row(digits, i), count);
    if (plan->halved) {
        mpz_add(plan->value, value, plan->high);
        value = plan->value;
    }
    if (job->add) {
        dioph_view view;
        mpz_mul_2exp(plan->value, value, job->shift);
        mpz_add(plan->value, plan->value,
                dioph_store_view(&view, job->to.store, job->to.first + i, j));
        value = plan->value;
    }
    return dioph_store_assign(&ctx->arith, job->to.store, job->to.first + i, j, value);
}

/* Columns first..first+cols-1, where column j has the digits starts[j]..starts[j + 1]-1. */
static dioph_status combine_slab(dioph_context *ctx, dioph_frame *frame, digit_plan *plan,
                                 const dioph_combination *job, size_t first, size_t cols,
                                 const size_t *starts)
{
    const size_t total = starts[cols], padded = dioph_round_up(total, DIOPH_LANES),
                 depth = job->from.count, rows = plan->rows << plan->halved;
    dioph_grid in, out;
    DIOPH_TRY(reserve(frame, &in, depth, &out, rows, total));
    plan->limbs = dioph_buffer_reserve(&frame->limbs, total + 2, sizeof(mp_limb_t));
    if (!plan->limbs)
        return DIOPH_ERR_MEMORY;
    for (size_t k = 0; k < depth; k++) {
        for (size_t j = 0; j < cols; j++) {
            dioph_view view;
            dioph_cut((dioph_digit_run){dioph_grid_row(in, k) + starts[j], 1,
                                        starts[j + 1] - starts[j], plan->bits},
                      dioph_store_view(&view, job->from.store, job->from.first + k, first + j));
        }
        memset(dioph_grid_row(in, k) + total, 0, (padded - total) * sizeof(double));
    }
    frame->kernels->product(out, plan->factors, in, rows, depth, padded, DIOPH_PRODUCT_SET);
    for (size_t i = 0; i < job->to.count; i++)
        for (size_t j = 0; j < cols; j++)
            if (starts[j + 1] > starts[j])
                DIOPH_TRY(deliver(ctx, plan, job, i, first + j, dioph_grid_from(out, 0, starts[j]),
                                  starts[j + 1] - starts[j]));
    return dioph_poll(ctx);
}

static dioph_status combine_digits(dioph_context *ctx, dioph_frame *frame,
                                   const dioph_combination *job, size_t first)
{
    digit_plan plan = {0};
    mpz_inits(plan.value, plan.high, NULL);
    dioph_status status = plan_digits(&plan, job);
    for (size_t cols; first < job->extent && status == DIOPH_OK; first += cols) {
        size_t starts[SLAB + 1];
        starts[0] = 0;
        for (cols = 0; cols < SLAB && starts[cols] < SLAB && first + cols < job->extent; cols++)
            starts[cols + 1] = starts[cols] + column_digits(job, first + cols, plan.bits);
        status = combine_slab(ctx, frame, &plan, job, first, cols, starts);
    }
    if (plan.halved)
        dioph_free(plan.factors.at);
    mpz_clears(plan.value, plan.high, NULL);
    return status;
}

dioph_status dioph_combine(dioph_context *ctx, dioph_frame *frame, const dioph_combination *job)
{
    if (job->to.count == 0 || job->squares == 0)
        return DIOPH_OK;
    dioph_note_width(&ctx->arith, job->to.store->width);
    ctx->arith.column_operations += job->to.count * job->from.count;
    size_t done = 0;
    if (job->to.store->width == DIOPH_WIDTH_64 && job->from.store->width == DIOPH_WIDTH_64 &&
        job->shift == 0)
        DIOPH_TRY(combine_words(ctx, frame, job, &done));
    return done < job->extent ? combine_digits(ctx, frame, job, done) : DIOPH_OK;
}

dioph_status dioph_combine_stores(dioph_context *ctx, dioph_store *out, const dioph_store *x,
                                  const dioph_store *y)
{
    if (x->count == 0 || x->length == 0 || x->width != DIOPH_WIDTH_64 ||
        dioph_store_bits_fast(&ctx->arith, x) > 52)
        return dioph_store_mul(&ctx->arith, out, x, y);
    dioph_frame *frame = dioph_frame_of(ctx);
    const size_t rows = dioph_round_up(x->count, DIOPH_LANES), bytes = x->stride * sizeof(double);
    const dioph_grid factors = {frame ? dioph_buffer_reserve(&frame->memory, rows, bytes) : NULL,
                                x->stride};
    if (!factors.at)
        return DIOPH_ERR_MEMORY;
    frame->kernels->load(factors, dioph_store_i64(x, 0), x->stride, x->count, x->stride);
    memset(dioph_grid_row(factors, x->count), 0, (rows - x->count) * bytes);
    DIOPH_TRY(dioph_store_start(&ctx->arith, out, x->count, y->length));
    return dioph_combine(
        ctx, frame,
        &(dioph_combination){.to = {out, 0, x->count, y->length},
                             .from = {(dioph_store *)y, 0, y->count, y->length},
                             .factors = factors,
                             .squares = frame->kernels->squares(factors, x->count, x->stride),
                             .extent = y->length});
}

dioph_status dioph_apply_rows(dioph_context *ctx, dioph_frame *frame, dioph_span to, size_t row,
                              dioph_span basis, size_t extent)
{
    const dioph_grid factors = dioph_grid_from(frame->transform, row, 0);
    return dioph_combine(
        ctx, frame,
        &(dioph_combination){.to = to,
                             .from = dioph_subspan(basis, 0, dioph_min(frame->reach, basis.count)),
                             .factors = factors,
                             .squares = frame->kernels->squares(factors, to.count, frame->reach),
                             .extent = extent,
                             .add = row > 0});
}

dioph_status dioph_apply_transform(dioph_context *ctx, dioph_frame *frame, dioph_span basis,
                                   dioph_span targets, size_t extent)
{
    DIOPH_TRY(dioph_apply_rows(ctx, frame, targets, frame->size, basis, extent));
    return dioph_apply_rows(ctx, frame,
                            dioph_subspan(basis, 0, dioph_min(frame->reach, basis.count)), 0, basis,
                            extent);
}
