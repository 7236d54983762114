#include "solver/modular/profile.h"

#include <math.h>
#include <string.h>

static void load_sides(const dioph_system *system, const dioph_elimination *matrix)
{
    const dioph_store r = *system->r;
    const dioph_modulus p = matrix->modulus;
    const bool exact = r.width == DIOPH_WIDTH_64 && system->r_bits < 50; /* in a double */
    for (size_t i = 0; i < matrix->rows && r.length > 0; i++) {
        double *row = dioph_elimination_row(matrix, i) + matrix->right;
        memset(row + (r.length - 1) / DIOPH_LANES * DIOPH_LANES, 0, DIOPH_LANES * sizeof *row);
        for (size_t j = 0; j < r.length; j++) {
            dioph_view view;
            row[j] = exact ? dioph_residue_reduce((double)dioph_store_i64(&r, i)[j], p)
                           : dioph_residue_of(dioph_store_view(&view, &r, i, j), p);
        }
    }
}

static dioph_status load(dioph_context *ctx, dioph_system *system, const dioph_elimination *matrix)
{
    const dioph_submatrix whole = {system->a,    NULL,         NULL,
                                   matrix->rows, matrix->cols, system->a_bits};
    DIOPH_TRY(dioph_digits_cut(ctx, &system->left, whole));
    DIOPH_TRY(dioph_digits_reduce(ctx, matrix->entries, matrix->stride, &system->left, matrix->rows,
                                  matrix->modulus));
    if (system->r)
        load_sides(system, matrix);
    return DIOPH_OK;
}

dioph_status dioph_system_profile(dioph_context *ctx, dioph_system *system,
                                  dioph_elimination *matrix, uint32_t prime)
{
    DIOPH_TRY(dioph_elimination_start(ctx, matrix, system->a->count, system->a->length,
                                      system->r ? system->r->length : 0, prime));
    DIOPH_TRY(load(ctx, system, matrix));
    DIOPH_TRY(dioph_eliminate(ctx, matrix, matrix->rows));
    system->prime = prime;
    system->rank = matrix->rank;
    memcpy(system->rows, matrix->row_order, matrix->rank * sizeof(size_t));
    memcpy(system->cols, matrix->col_order, matrix->rank * sizeof(size_t));
    dioph_system_complete_order(system);
    return DIOPH_OK;
}

/* Where the matrix has each column of X. */
static size_t *find_columns(dioph_context *ctx, const dioph_system *system,
                            const dioph_elimination *matrix)
{
    const size_t width = dioph_system_width(system);
    size_t *places = dioph_buffer_reserve(&dioph_residue_scratch_of(ctx)->tile,
                                          width + matrix->cols, sizeof *places);
    if (!places)
        return NULL;
    size_t *place_of = places + width;
    for (size_t j = 0; j < matrix->cols; j++)
        place_of[matrix->col_order[j]] = j;
    for (size_t j = 0; j < width; j++)
        places[j] = j < system->free ? place_of[system->cols[system->rank + j]]
                                     : matrix->right + j - system->free;
    return places;
}

dioph_status dioph_system_first_digit(dioph_context *ctx, dioph_system *system,
                                      const dioph_elimination *matrix, bool always)
{
    const size_t width = dioph_system_width(system);
    const size_t *places = find_columns(ctx, system, matrix);
    if (!places)
        return DIOPH_ERR_MEMORY;
    system->expanded = false;
    for (size_t i = 0; i < system->rank && !always; i++)
        for (size_t j = 0; j < width; j++)
            if (fabs(dioph_elimination_row(matrix, i)[places[j]]) > matrix->modulus.value / 8)
                return DIOPH_OK;
    DIOPH_TRY(dioph_store_start(&ctx->arith, &system->x, system->rank, width));
    for (size_t i = 0; i < system->rank; i++)
        for (size_t j = 0; j < width; j++) {
            dioph_view view;
            const dioph_i64 digit = (dioph_i64)dioph_elimination_row(matrix, i)[places[j]];
            if (digit != 0)
                dioph_store_put(&system->x, i, j, dioph_view_i128(&view, digit));
        }
    system->expanded = true;
    return DIOPH_OK;
}

bool dioph_is_consistent_mod(const dioph_elimination *matrix)
{
    for (size_t i = matrix->rank; i < matrix->rows; i++)
        for (size_t j = matrix->right; j < matrix->end; j++)
            if (dioph_elimination_row(matrix, i)[j] != 0)
                return false;
    return true;
}

dioph_status dioph_system_defer(dioph_context *ctx, dioph_system *system,
                                const dioph_elimination *matrix)
{
    const size_t width = dioph_system_width(system), rank = system->rank;
    const size_t stride = dioph_round_up(rank, DIOPH_LANES);
    const size_t *places = find_columns(ctx, system, matrix);
    if (!places)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_reserve_matrix(ctx, &system->first_digits, width, stride, sizeof(float)));
    float *column = system->first_digits.data;
    for (size_t j = 0; j < width; j++, column += stride) {
        const double *from = matrix->entries + places[j];
        memset(column + stride - DIOPH_LANES, 0, DIOPH_LANES * sizeof *column);
        for (size_t i = 0; i < rank; i++)
            column[i] = (float)from[i * matrix->stride];
    }
    system->deferred = true;
    return DIOPH_OK;
}
