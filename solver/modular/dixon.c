/* All is in base p: B = sum B[l] p^l, and likewise the right sides r and the solutions x. Step i
 * finds the digit x[i] that makes carry + r[i] - sum B[l] x[i - l] a multiple of p, and the
 * quotient is the next carry. Right sides are rows here, so matrices are held transposed. */
#include "solver/modular/dixon.h"

#include "solver/modular/eliminate.h"
#include "solver/modular/radix.h"

#include <string.h>

/* A matrix is held as panels of this many columns, each contiguous, so that a product with one row
 * streams through memory. */
enum { PANEL = 64 };

/* B counts as sparse when at most one entry in this many is nonzero. */
enum { SPARSE_SHARE = 40 };

typedef struct nonzero {
    uint32_t row, col;
    float value;
} nonzero;

typedef struct lifter {
    dioph_radix radix;
    dioph_modulus p;
    size_t size, sides;    /* B is size x size */
    size_t stride;         /* of a row of `rows` */
    size_t panel;          /* the width of a panel */
    size_t depth;          /* digits of B */
    size_t steps;          /* room for digits, in each entry of `digits` */
    dioph_buffer matrices; /* floats: each B[l], then -B^-1 mod p */
    dioph_buffer digits;   /* floats: for each entry, those of x so far and then the rest of r */
    dioph_buffer rows;     /* doubles: the carry's low digit, its high part, the last digits of x */
    dioph_buffer nonzeros;
    size_t nonzero_count; /* 0 unless B is sparse */
} lifter;

static void init_lifter(void *memory)
{
    dioph_radix_init(&((lifter *)memory)->radix);
}

static void release_lifter(void *memory)
{
    lifter *lift = memory;
    dioph_radix_clear(&lift->radix);
    dioph_buffer_free(&lift->matrices);
    dioph_buffer_free(&lift->digits);
    dioph_buffer_free(&lift->rows);
    dioph_buffer_free(&lift->nonzeros);
}

static float *matrix_entry(const lifter *lift, size_t matrix, size_t row, size_t col)
{
    const size_t within = col % PANEL;
    return (float *)lift->matrices.data + (matrix * lift->stride + col - within) * lift->size +
           row * lift->panel + within;
}

static double *rows_of(const lifter *lift, size_t part)
{
    return (double *)lift->rows.data + part * lift->sides * lift->stride;
}

static double *digit_rows(const lifter *lift, size_t step)
{
    return rows_of(lift, 2 + step % lift->depth);
}

static float *digits_of(const lifter *lift, size_t i, size_t side)
{
    return (float *)lift->digits.data + (i * lift->sides + side) * lift->steps;
}

static dioph_status reserve_zeros(const dioph_context *ctx, dioph_buffer *buffer, size_t count,
                                  size_t length, size_t size)
{
    DIOPH_TRY(dioph_reserve_matrix(ctx, buffer, count, length, size));
    memset(buffer->data, 0, count * length * size);
    return DIOPH_OK;
}

/* Row i of a B of single digits in machine words. */
static void copy_row(const lifter *lift, const dioph_system *system, size_t i)
{
    const dioph_i64 *row = dioph_store_i64(system->a, system->rows[i]);
    float *column = matrix_entry(lift, 0, 0, i);
    for (size_t j = 0; j < lift->size; j++)
        column[j * lift->panel] = (float)row[system->cols[j]];
}

/* Borrows `digits`, which is still unused. */
static void split_row(lifter *lift, const dioph_system *system, size_t i)
{
    float *digits = lift->digits.data;
    for (size_t j = 0; j < lift->size; j++) {
        dioph_view view;
        mpz_srcptr entry = dioph_system_entry(&view, system, i, j);
        if (mpz_sgn(entry) == 0)
            continue;
        dioph_radix_split(&lift->radix, digits, lift->depth, entry);
        for (size_t l = 0; l < lift->depth; l++)
            *matrix_entry(lift, l, j, i) = digits[l];
    }
}

/* Lists the nonzero entries of a B of single digits, if they are few. */
static dioph_status list_nonzeros(lifter *lift)
{
    const size_t size = lift->size, most = size * size / SPARSE_SHARE;
    nonzero *list = dioph_buffer_reserve(&lift->nonzeros, most, sizeof *list);
    if (!list)
        return DIOPH_ERR_MEMORY;
    size_t count = 0;
    lift->nonzero_count = 0;
    for (size_t j = 0; j < size && lift->depth == 1; j++)
        for (size_t i = 0; i < size; i++) {
            const float value = *matrix_entry(lift, 0, j, i);
            if (value != 0 && count == most)
                return DIOPH_OK;
            if (value != 0)
                list[count++] = (nonzero){(uint32_t)i, (uint32_t)j, value};
        }
    lift->nonzero_count = count;
    return DIOPH_OK;
}

static dioph_status invert_matrix(dioph_context *ctx, const lifter *lift)
{
    const dioph_residue_kernels *kernels = dioph_residue_kernels_of(ctx);
    const size_t size = lift->size, padded = dioph_round_up(size, DIOPH_LANES);
    dioph_elimination matrix;
    DIOPH_TRY(dioph_elimination_start(ctx, &matrix, size, size, size, lift->radix.base));
    matrix.triangular = true;
    for (size_t i = 0; i < size; i++) {
        double *row = dioph_elimination_row(&matrix, i);
        for (size_t col = 0; col < size; col += PANEL)
            kernels->unpack(row + col, matrix_entry(lift, 0, i, col),
                            dioph_min(padded - col, PANEL));
        memset(row + matrix.right, 0, padded * sizeof *row);
        row[matrix.right + i] = -1;
    }
    DIOPH_TRY(dioph_eliminate(ctx, &matrix, size));
    for (size_t i = 0; i < size; i++)
        for (size_t col = 0; col < size; col += PANEL)
            kernels->pack(matrix_entry(lift, lift->depth, matrix.col_order[i], col),
                          dioph_elimination_row(&matrix, i) + matrix.right + col,
                          dioph_min(padded - col, PANEL));
    return DIOPH_OK;
}

typedef struct panel_product {
    const lifter *lift;
    dioph_product whole;
    size_t matrix;
} panel_product;

static dioph_status multiply_panel(dioph_context *ctx, size_t thread, size_t index, void *data)
{
    (void)thread;
    const panel_product *job = data;
    dioph_product product = job->whole;
    const size_t col = index * PANEL;
    product.c += col;
    if (product.carry)
        product.carry += col;
    product.b_floats = matrix_entry(job->lift, job->matrix, 0, col);
    product.end = dioph_min(job->lift->size - col, PANEL);
    dioph_residue_kernels_of(ctx)->submul(&product);
    return DIOPH_OK;
}

/* out -= in times the matrix, with `carry`; without, out = -in times the matrix mod p. */
static dioph_status multiply(dioph_context *ctx, const lifter *lift, double *out, double *carry,
                             const double *in, size_t matrix)
{
    panel_product job = {.lift = lift,
                         .matrix = matrix,
                         .whole = {.c = out,
                                   .carry = carry,
                                   .a = in,
                                   .c_stride = lift->stride,
                                   .a_stride = lift->stride,
                                   .b_stride = lift->panel,
                                   .rows = lift->sides,
                                   .depth = lift->size,
                                   .fresh = !carry,
                                   .modulus = lift->p}};
    return dioph_share_tasks(ctx, lift->stride / lift->panel,
                             (double)(lift->size * lift->size * lift->sides), multiply_panel, &job);
}

/* The same with `carry`, for a sparse B. */
static void multiply_sparse(const lifter *lift, double *out, double *carry, const double *in)
{
    const nonzero *list = lift->nonzeros.data;
    const dioph_modulus p = lift->p;
    for (size_t at = 0; at < lift->sides * lift->stride; at += lift->stride)
        for (size_t k = 0; k < lift->nonzero_count; k++) {
            const size_t i = at + list[k].row;
            const double sum = out[i] - list[k].value * in[at + list[k].col];
            const double quotient = dioph_residue_quotient(sum, p);
            out[i] = sum - quotient * p.value;
            carry[i] += quotient;
        }
}

static bool is_zero(const lifter *lift, const double *rows)
{
    for (size_t k = 0; k < lift->sides * lift->stride; k++)
        if (rows[k] != 0)
            return false;
    return true;
}

static dioph_status take_step(dioph_context *ctx, const lifter *lift, size_t step)
{
    double *low = rows_of(lift, 0), *high = rows_of(lift, 1), *digit = digit_rows(lift, step);
    for (size_t side = 0; side < lift->sides; side++)
        for (size_t i = 0, at = side * lift->stride; i < lift->size; i++, at++) {
            const double sum = high[at] + digits_of(lift, i, side)[step];
            high[at] = dioph_residue_quotient(sum, lift->p);
            low[at] = sum - high[at] * lift->p.value;
        }
    for (size_t l = 1; l < lift->depth && l <= step; l++)
        if (!is_zero(lift, digit_rows(lift, step - l)))
            DIOPH_TRY(multiply(ctx, lift, low, high, digit_rows(lift, step - l), l));
    DIOPH_TRY(multiply(ctx, lift, digit, NULL, low, lift->depth));
    if (lift->nonzero_count > 0)
        multiply_sparse(lift, low, high, digit);
    else
        DIOPH_TRY(multiply(ctx, lift, low, high, digit, 0));
    for (size_t side = 0; side < lift->sides; side++)
        for (size_t i = 0; i < lift->size; i++)
            digits_of(lift, i, side)[step] = (float)digit[side * lift->stride + i];
    return DIOPH_OK;
}

/* Once r is used up, B x = r exactly if nothing is carried and no digit of x has more to add. */
static bool is_finished(const lifter *lift, size_t steps)
{
    for (size_t l = 1; l < lift->depth && l <= steps; l++)
        if (!is_zero(lift, digit_rows(lift, steps - l)))
            return false;
    return is_zero(lift, rows_of(lift, 1));
}

static dioph_status prepare(dioph_context *ctx, lifter *lift, const dioph_system *system)
{
    lift->p = dioph_modulus_of(system->prime);
    lift->panel = dioph_min(dioph_round_up(lift->size, DIOPH_LANES), PANEL);
    lift->stride = dioph_round_up(lift->size, lift->panel);
    DIOPH_TRY(reserve_zeros(ctx, &lift->matrices, (lift->depth + 1) * lift->size, lift->stride,
                            sizeof(float)));
    DIOPH_TRY(reserve_zeros(ctx, &lift->rows, (lift->depth + 2) * lift->sides, lift->stride,
                            sizeof(double)));
    DIOPH_TRY(dioph_reserve_matrix(ctx, &lift->digits, lift->size * lift->sides, lift->steps,
                                   sizeof(float)));
    for (size_t i = 0; i < lift->size; i++) {
        if (lift->depth == 1 && system->a->width == DIOPH_WIDTH_64)
            copy_row(lift, system, i);
        else
            split_row(lift, system, i);
        DIOPH_TRY(dioph_poll(ctx));
    }
    DIOPH_TRY(list_nonzeros(lift));
    return invert_matrix(ctx, lift);
}

static dioph_status split_sides(const dioph_context *ctx, lifter *lift, const dioph_store *x,
                                size_t count)
{
    memset(lift->digits.data, 0, lift->size * lift->sides * lift->steps * sizeof(float));
    for (size_t i = 0; i < lift->size; i++)
        for (size_t side = 0; side < lift->sides; side++) {
            dioph_view view;
            dioph_radix_split(&lift->radix, digits_of(lift, i, side), count,
                              dioph_store_view(&view, x, i, side));
            DIOPH_TRY(dioph_poll(ctx));
        }
    return DIOPH_OK;
}

static dioph_status join_sides(dioph_context *ctx, lifter *lift, dioph_store *x, size_t rows,
                               size_t count)
{
    DIOPH_TRY(dioph_store_start_for(ctx, x, rows, lift->sides, count * DIOPH_DIGIT_BITS));
    for (size_t i = 0; i < rows; i++)
        for (size_t side = 0; side < lift->sides; side++) {
            dioph_radix_join(&lift->radix, lift->radix.whole, digits_of(lift, i, side), count);
            dioph_store_put(x, i, side, lift->radix.whole);
            DIOPH_TRY(dioph_poll(ctx));
        }
    return DIOPH_OK;
}

dioph_status dioph_dixon(dioph_context *ctx, dioph_store *x, dioph_lift *request,
                         const dioph_system *system)
{
    static const dioph_workspace_type type = {sizeof(lifter), init_lifter, release_lifter};
    lifter *lift = dioph_workspace(ctx, &type);
    if (!lift)
        return DIOPH_ERR_MEMORY;
    dioph_radix_set_base(&lift->radix, system->prime);
    const size_t given = dioph_radix_digits(&lift->radix, dioph_store_bits(x));
    lift->size = x->count;
    lift->sides = x->length;
    lift->depth = dioph_radix_digits(&lift->radix, system->a_bits);
    /* A digit at the edge of the range may go either way, which can cost one more. */
    lift->steps = dioph_max(given, dioph_radix_digits(&lift->radix, request->bits) + lift->depth);
    DIOPH_TRY(prepare(ctx, lift, system));
    DIOPH_TRY(split_sides(ctx, lift, x, given));
    size_t steps = 0;
    for (request->exact = false; steps < lift->steps && !request->exact;) {
        DIOPH_TRY(dioph_progress(ctx, "lifting", steps, lift->steps));
        DIOPH_TRY(take_step(ctx, lift, steps++));
        request->exact = steps >= given && is_finished(lift, steps);
    }
    if (!request->exact)
        mpz_ui_pow_ui(request->modulus, system->prime, steps);
    return join_sides(ctx, lift, x, request->rows, steps);
}
