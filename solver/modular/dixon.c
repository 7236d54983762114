/* All is in base p: M = sum M[l] p^l, and likewise the right sides r and the solutions x. Step i
 * finds the digit x[i] that makes r[i] - sum x[i - l] M[l] a multiple of p, and carries the
 * quotient into r[i + 1]. */
#include "solver/modular/dixon.h"

#include "solver/modular/eliminate.h"

#include <string.h>

/* The matrices are held as panels of this many columns, each contiguous, so that a product with one
 * row streams through memory. */
enum { PANEL = 64 };

/* B counts as sparse when at most one entry in this many is nonzero. */
enum { SPARSE_SHARE = 40 };

typedef struct nonzero {
    uint32_t row, col;
    float value;
} nonzero;

static void release_lifter(void *memory)
{
    dioph_lifter *lift = memory;
    dioph_radix_free(&lift->radix);
    dioph_buffer_free(&lift->matrices);
    dioph_buffer_free(&lift->digits);
    dioph_buffer_free(&lift->scaled);
    dioph_buffer_free(&lift->nonzeros);
}

/* Each matrix has `stride` rows, as a digit of x has entries, and they follow one another in each
 * panel. So several digits of x meet as many of M in one product. */
static float *matrix_entry(const dioph_lifter *lift, size_t matrix, size_t row, size_t col)
{
    const size_t within = col % PANEL;
    return (float *)lift->matrices.data + (col - within) * (lift->depth + 1) * lift->stride +
           (matrix * lift->stride + row) * lift->panel + within;
}

static double *digit_row(const dioph_lifter *lift, size_t side, size_t row)
{
    return (double *)lift->digits.data + (side * lift->room + row) * lift->stride;
}

static void pack_row(const dioph_context *ctx, const dioph_lifter *lift, size_t matrix, size_t i,
                     const double *row)
{
    for (size_t col = 0; col < lift->size; col += PANEL)
        dioph_residue_kernels_of(ctx)->pack(matrix_entry(lift, matrix, i, col), row + col,
                                            dioph_min(lift->stride - col, PANEL));
}

/* The digits of a row of machine words, which need no table. */
static void split_words(const dioph_lifter *lift, const dioph_i64 *row, const size_t *cols)
{
    const dioph_modulus p = lift->radix.base;
    double *digits = lift->digits.data;
    for (size_t j = 0; j < lift->size; j++)
        digits[j] = (double)row[cols[j]];
    for (size_t l = 1; l < lift->depth; l++, digits += lift->stride)
        for (size_t j = 0; j < lift->size; j++) {
            digits[lift->stride + j] = dioph_residue_quotient(digits[j], p);
            digits[j] -= digits[lift->stride + j] * p.value;
        }
}

/* Row i of the digits of B, and of [B | -I] modulo the prime. Borrows `digits`. */
static dioph_status load_row(dioph_context *ctx, dioph_lifter *lift, const dioph_system *system,
                             const dioph_elimination *matrix, size_t i)
{
    double *digits = lift->digits.data, *row = dioph_elimination_row(matrix, i);
    if (system->a->width == DIOPH_WIDTH_64 && system->a_bits < 2 * DIOPH_DIGIT_BITS)
        split_words(lift, dioph_store_i64(system->a, system->rows[i]), system->cols);
    else
        DIOPH_TRY(dioph_radix_split(ctx, &lift->radix,
                                    (dioph_radix_rows){digits, lift->stride, lift->depth},
                                    (dioph_submatrix){system->a, system->rows + i, system->cols, 1,
                                                      lift->size, system->a_bits}));
    for (size_t l = 0; l < lift->depth; l++)
        pack_row(ctx, lift, lift->depth - 1 - l, i, digits + l * lift->stride);
    memcpy(row, digits, lift->stride * sizeof *row);
    memset(row + matrix->right, 0, lift->stride * sizeof *row);
    row[matrix->right + i] = -1;
    return DIOPH_OK;
}

/* Lists the nonzero entries of a B of single digits, if they are few. */
static dioph_status list_nonzeros(dioph_lifter *lift)
{
    const size_t size = lift->size, most = size * size / SPARSE_SHARE;
    nonzero *list = dioph_buffer_reserve(&lift->nonzeros, most, sizeof *list);
    if (!list)
        return DIOPH_ERR_MEMORY;
    size_t count = 0;
    lift->nonzero_count = 0;
    for (size_t i = 0; i < size && lift->depth == 1; i++)
        for (size_t j = 0; j < size; j++) {
            const float value = *matrix_entry(lift, 0, i, j);
            if (value != 0 && count == most)
                return DIOPH_OK;
            if (value != 0)
                list[count++] = (nonzero){(uint32_t)i, (uint32_t)j, value};
        }
    lift->nonzero_count = count;
    return DIOPH_OK;
}

static dioph_status reserve_zeros(const dioph_context *ctx, dioph_buffer *buffer, size_t count,
                                  size_t length, size_t size)
{
    DIOPH_TRY(dioph_reserve_matrix(ctx, buffer, count, length, size));
    memset(buffer->data, 0, count * length * size);
    return DIOPH_OK;
}

static dioph_status load(dioph_context *ctx, dioph_lifter *lift, const dioph_system *system)
{
    dioph_elimination matrix;
    DIOPH_TRY(
        dioph_elimination_start(ctx, &matrix, lift->size, lift->size, lift->size, system->prime));
    matrix.triangular = true;
    for (size_t i = 0; i < lift->size; i++)
        DIOPH_TRY(load_row(ctx, lift, system, &matrix, i));
    DIOPH_TRY(dioph_eliminate(ctx, &matrix, lift->size));
    lift->determinant = matrix.determinant;
    for (size_t i = 0; i < lift->size; i++)
        pack_row(ctx, lift, lift->depth, matrix.col_order[i],
                 dioph_elimination_row(&matrix, i) + matrix.right);
    return list_nonzeros(lift);
}

dioph_status dioph_lifter_start(dioph_context *ctx, dioph_lifter **lifter,
                                const dioph_system *system)
{
    static const dioph_workspace_type type = {sizeof(dioph_lifter), NULL, release_lifter};
    dioph_lifter *lift = *lifter = dioph_workspace(ctx, &type);
    if (!lift)
        return DIOPH_ERR_MEMORY;
    dioph_radix_set_base(&lift->radix, system->prime);
    lift->size = system->rank;
    lift->depth = dioph_radix_digits(&lift->radix, system->a_bits);
    lift->stride = dioph_round_up(lift->size, DIOPH_LANES);
    lift->panel = dioph_min(lift->stride, PANEL);
    DIOPH_TRY(dioph_reserve_matrix(ctx, &lift->matrices, (lift->depth + 1) * lift->stride,
                                   dioph_round_up(lift->size, lift->panel), sizeof(float)));
    DIOPH_TRY(reserve_zeros(ctx, &lift->digits, lift->depth, lift->stride, sizeof(double)));
    for (size_t matrix = 0; matrix <= lift->depth; matrix++)
        for (size_t i = lift->size; i < lift->stride; i++)
            pack_row(ctx, lift, matrix, i, lift->digits.data);
    return load(ctx, lift, system);
}

void dioph_lifter_transpose(const dioph_context *ctx, dioph_lifter *lift)
{
    for (size_t matrix = 0; matrix <= lift->depth; matrix++)
        for (size_t i = 0; i < lift->size; i += DIOPH_LANES)
            for (size_t j = 0; j <= i; j += DIOPH_LANES)
                dioph_residue_kernels_of(ctx)->mirror(matrix_entry(lift, matrix, i, j),
                                                      matrix_entry(lift, matrix, j, i),
                                                      lift->panel);
    nonzero *list = lift->nonzeros.data;
    for (size_t k = 0; k < lift->nonzero_count; k++)
        list[k] = (nonzero){list[k].col, list[k].row, list[k].value};
}

typedef struct panel_product {
    const dioph_lifter *lift;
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

/* Row `out` loses `count` rows from `in` times as many matrices from `matrix`, and carries into the
 * next. But a product with the inverse takes its place, modulo p. */
DIOPH_INLINE dioph_status multiply(dioph_context *ctx, const dioph_lifter *lift, size_t out,
                                   size_t in, size_t matrix, size_t count)
{
    const bool inverse = matrix == lift->depth;
    const size_t apart = lift->room * lift->stride, depth = (count - 1) * lift->stride + lift->size;
    panel_product job = {.lift = lift,
                         .matrix = matrix,
                         .whole = {.c = digit_row(lift, 0, out),
                                   .carry = inverse ? NULL : digit_row(lift, 0, out + 1),
                                   .a = digit_row(lift, 0, in),
                                   .b_floats = matrix_entry(lift, matrix, 0, 0),
                                   .c_stride = apart,
                                   .a_stride = (ptrdiff_t)apart,
                                   .b_stride = lift->panel,
                                   .rows = lift->sides,
                                   .depth = depth,
                                   .end = lift->size,
                                   .fresh = inverse,
                                   .modulus = lift->radix.base}};
    if (lift->size > PANEL)
        return dioph_share_tasks(ctx, (lift->size + PANEL - 1) / PANEL,
                                 (double)(depth * lift->size * lift->sides), multiply_panel, &job);
    dioph_residue_kernels_of(ctx)->submul(&job.whole);
    return DIOPH_OK;
}

/* The product of row `in` with a sparse M, from the next row. */
static void multiply_sparse(const dioph_lifter *lift, size_t in)
{
    const nonzero *list = lift->nonzeros.data;
    const dioph_modulus p = lift->radix.base;
    for (size_t side = 0; side < lift->sides; side++) {
        const double *x = digit_row(lift, side, in);
        double *out = digit_row(lift, side, in + 1), *carry = out + lift->stride;
        for (size_t k = 0; k < lift->nonzero_count; k++) {
            const double sum = out[list[k].col] - list[k].value * x[list[k].row];
            const double quotient = dioph_residue_quotient(sum, p);
            out[list[k].col] = sum - quotient * p.value;
            carry[list[k].col] += quotient;
        }
    }
}

static bool is_zero(const dioph_lifter *lift, size_t row)
{
    for (size_t side = 0; side < lift->sides; side++)
        for (size_t i = 0; i < lift->size; i++)
            if (digit_row(lift, side, row)[i] != 0)
                return false;
    return true;
}

/* x[step] goes into row `step`, and r[step] is in the next. The earlier digits of x are zero from
 * `length` on. */
static dioph_status take_step(dioph_context *ctx, const dioph_lifter *lift, size_t step,
                              size_t length)
{
    const size_t lowest = lift->depth - 1, first = step - dioph_min(step, lowest);
    for (size_t side = 0; side < lift->sides; side++) {
        double *r = digit_row(lift, side, step + 1);
        dioph_residue_kernels_of(ctx)->spill(r, r + lift->stride, lift->stride, lift->radix.base);
    }
    if (first < length)
        DIOPH_TRY(multiply(ctx, lift, step + 1, first, lowest - (step - first), length - first));
    DIOPH_TRY(multiply(ctx, lift, step, step + 1, lift->depth, 1));
    if (lift->nonzero_count == 0)
        return multiply(ctx, lift, step + 1, step, lowest, 1);
    multiply_sparse(lift, step);
    return DIOPH_OK;
}

/* Room for right sides of `given` digits, all zero so far. A digit at the edge of the range may go
 * either way, which can cost a solution one more. */
static dioph_status start_sides(const dioph_context *ctx, dioph_lifter *lift, size_t count,
                                size_t given, size_t bits)
{
    lift->sides = count;
    lift->room = dioph_max(given, dioph_radix_digits(&lift->radix, bits) + lift->depth) + 2;
    return reserve_zeros(ctx, &lift->digits, count * lift->room, lift->stride, sizeof(double));
}

/* Once r is used up, x M = r exactly if nothing is carried and no digit of x has more to add. */
static dioph_status take_steps(dioph_context *ctx, dioph_lifter *lift, size_t given)
{
    const size_t most = lift->room - 2;
    size_t steps = 0, length = 0;
    for (lift->exact = false; steps < most && !lift->exact;) {
        DIOPH_TRY(dioph_progress(ctx, "lifting", steps, most));
        DIOPH_TRY(take_step(ctx, lift, steps, length));
        if (!is_zero(lift, steps++))
            length = steps;
        lift->exact = steps >= given && (length == 0 || length + lift->depth <= steps + 1) &&
                      is_zero(lift, steps + 1);
    }
    lift->steps = lift->exact ? dioph_max(length, 1) : steps;
    return DIOPH_OK;
}

dioph_status dioph_lifter_solve(dioph_context *ctx, dioph_lifter *lift, const dioph_store *sides,
                                size_t bits)
{
    const size_t given_bits = dioph_store_bits(sides);
    const size_t given = dioph_radix_digits(&lift->radix, given_bits);
    DIOPH_TRY(start_sides(ctx, lift, sides->count, given, bits));
    for (size_t side = 0; side < lift->sides; side++)
        DIOPH_TRY(dioph_radix_split(
            ctx, &lift->radix, (dioph_radix_rows){digit_row(lift, side, 1), lift->stride, given},
            (dioph_submatrix){sides, &side, NULL, 1, lift->size, given_bits}));
    return take_steps(ctx, lift, given);
}

/* The digits of r need not be reduced, so they are those of the factor times the row. */
dioph_status dioph_lifter_solve_scrambled(dioph_context *ctx, dioph_lifter *lift,
                                          const dioph_store *factor, dioph_u64 *state, size_t bits)
{
    const size_t given_bits = dioph_store_bits(factor);
    const size_t given = dioph_radix_digits(&lift->radix, given_bits);
    DIOPH_TRY(start_sides(ctx, lift, 1, given, bits));
    double *scrambled = digit_row(lift, 0, 0);
    DIOPH_TRY(dioph_radix_split(ctx, &lift->radix,
                                (dioph_radix_rows){digit_row(lift, 0, 1), lift->stride, given},
                                (dioph_submatrix){factor, NULL, NULL, 1, 1, given_bits}));
    for (size_t i = 0; i < lift->size; i++)
        scrambled[i] = (double)dioph_scramble(state);
    for (size_t l = 1; l <= given; l++) {
        double *row = digit_row(lift, 0, l);
        const double digit = row[0];
        for (size_t i = 0; i < lift->size; i++)
            row[i] = digit * scrambled[i];
    }
    return take_steps(ctx, lift, given);
}

dioph_status dioph_lifter_join_scaled(dioph_context *ctx, dioph_lifter *lift, dioph_store *x,
                                      const dioph_store *factor, size_t steps)
{
    DIOPH_TRY(dioph_check_memory(&ctx->arith, lift->sides, lift->size, sizeof(mpz_t)));
    DIOPH_TRY(dioph_store_shape(x, lift->sides, lift->size, DIOPH_WIDTH_GMP));
    if (factor)
        DIOPH_TRY(dioph_reserve_matrix(ctx, &lift->scaled, steps, lift->stride, sizeof(double)));
    for (size_t side = 0; side < lift->sides; side++) {
        const dioph_radix_rows rows = {digit_row(lift, side, 0), lift->stride, steps};
        const dioph_radix_rows scaled = {lift->scaled.data, lift->stride, steps};
        if (factor)
            DIOPH_TRY(dioph_radix_scale(ctx, &lift->radix, scaled, rows, lift->size, factor));
        DIOPH_TRY(dioph_radix_join(ctx, &lift->radix, dioph_store_mpz(x, side), lift->size,
                                   factor ? scaled : rows));
    }
    return DIOPH_OK;
}

dioph_status dioph_lifter_join(dioph_context *ctx, dioph_lifter *lift, dioph_store *x)
{
    return dioph_lifter_join_scaled(ctx, lift, x, NULL, lift->steps);
}

/* Takes DIOPH_PROBED entries, spread evenly over the solutions. */
static void combine_entries(const dioph_lifter *lift, mpz_ptr out)
{
    const double *entries[DIOPH_PROBED];
    double factors[DIOPH_PROBED];
    dioph_u64 state = 1;
    for (size_t k = 0; k < DIOPH_PROBED; k++) {
        entries[k] =
            digit_row(lift, k * lift->sides / DIOPH_PROBED, 0) + k * lift->size / DIOPH_PROBED;
        factors[k] = (double)dioph_scramble(&state);
    }
    const dioph_i64 p = (dioph_i64)lift->radix.base.value;
    mpz_set_ui(out, 0);
    for (size_t step = lift->steps; step > 0;) {
        dioph_i64 pair = 0, scale = 1;
        for (; step > 0 && scale <= p; scale *= p) {
            double sum = 0;
            step--;
            for (size_t k = 0; k < DIOPH_PROBED; k++)
                sum += factors[k] * entries[k][step * lift->stride];
            pair = pair * p + (dioph_i64)sum;
        }
        dioph_view view;
        mpz_mul_si(out, out, scale);
        mpz_add(out, out, dioph_view_i128(&view, pair));
    }
}

dioph_status dioph_lifter_denominator(const dioph_context *ctx, const dioph_lifter *lift,
                                      dioph_fractions *work, size_t bits)
{
    mpz_ui_pow_ui(work->modulus, (unsigned long)lift->radix.base.value, lift->steps);
    combine_entries(lift, work->denominator);
    return dioph_fractions_denominator(ctx, work, work->denominator, bits);
}
