#include "tools/mpi/wire.h"

#include "tools/program/entries.h"
#include "tools/program/faults.h"

#include <dioph/dioph_gmp.h>
#include <stdlib.h>

enum { WORD = sizeof(uint64_t) };
enum { AS_WORDS, AS_INTEGERS, AS_TRIPLETS };

void pack_word(text *out, uint64_t word)
{
    put_bytes(out, &word, WORD);
}

uint64_t unpack_word(const char **at)
{
    uint64_t word;
    memcpy(&word, *at, WORD);
    *at += WORD;
    return word;
}

void pack_bytes(text *out, const void *bytes, size_t size)
{
    pack_word(out, size);
    if (size)
        put_bytes(out, bytes, size);
    put_spaces(out, -size % WORD);
}

const char *unpack_bytes(const char **at, size_t *size)
{
    *size = unpack_word(at);
    const char *bytes = *at;
    *at += *size + -*size % WORD;
    return bytes;
}

static void pack_entry(text *out, mpz_ptr value, const dioph_matrix *matrix, size_t row, size_t col)
{
    must_succeed(dioph_matrix_get_mpz(value, matrix, row, col));
    pack_word(out, mpz_sgn(value) < 0);
    pack_bytes(out, mpz_limbs_read(value), mpz_size(value) * sizeof(mp_limb_t));
}

static void unpack_entry(const char **at, mpz_ptr value, dioph_matrix *matrix, size_t row,
                         size_t col)
{
    bool negative = unpack_word(at);
    size_t size;
    const char *limbs = unpack_bytes(at, &size);
    mpz_import(value, size / sizeof(mp_limb_t), -1, sizeof(mp_limb_t), 0, 0, limbs);
    if (negative)
        mpz_neg(value, value);
    must_succeed(dioph_matrix_set_mpz(matrix, row, col, value));
}

/* The count is filled in last. */
static void pack_nonzeros(text *out, const dioph_matrix *matrix)
{
    size_t cols = dioph_matrix_cols(matrix), count_at = out->size;
    uint64_t count = 0;
    pack_word(out, count);
    mpz_t value;
    mpz_init(value);
    for (size_t i = 0; i < dioph_matrix_rows(matrix); i++) {
        for (size_t j = 0; (j = dioph_matrix_next_nonzero(matrix, i, j)) < cols; j++, count++) {
            pack_word(out, i);
            pack_word(out, j);
            pack_entry(out, value, matrix, i, j);
        }
    }
    mpz_clear(value);
    memcpy(out->data + count_at, &count, WORD);
}

void pack_matrix(text *out, const dioph_matrix *matrix)
{
    size_t rows = dioph_matrix_rows(matrix), cols = dioph_matrix_cols(matrix);
    bool words = cols && dioph_matrix_row_i64(matrix, 0);
    pack_word(out, rows);
    pack_word(out, cols);
    pack_word(out, words ? AS_WORDS : dioph_matrix_is_sparse(matrix) ? AS_TRIPLETS : AS_INTEGERS);
    for (size_t i = 0; words && i < rows; i++)
        put_bytes(out, dioph_matrix_row_i64(matrix, i), cols * WORD);
    if (!words)
        pack_nonzeros(out, matrix);
}

static void unpack_dense(const char **at, mpz_ptr value, dioph_matrix *out, size_t rows,
                         size_t cols)
{
    must_succeed(dioph_matrix_reset(out, rows, cols));
    for (size_t left = unpack_word(at); left; left--) {
        size_t row = unpack_word(at), col = unpack_word(at);
        unpack_entry(at, value, out, row, col);
    }
}

static void unpack_sparse(const char **at, mpz_ptr value, dioph_matrix *out, size_t rows,
                          size_t cols)
{
    size_t count = unpack_word(at);
    size_t *row_of = must_allocate(2 * count, sizeof *row_of), *col_of = row_of + count;
    dioph_matrix *values = must_have(dioph_matrix_new(1, count));
    for (size_t k = 0; k < count; k++) {
        row_of[k] = unpack_word(at);
        col_of[k] = unpack_word(at);
        unpack_entry(at, value, values, 0, k);
    }
    must_succeed(dioph_matrix_import_sparse(out, rows, cols, count, row_of, col_of, values));
    dioph_matrix_free(values);
    free(row_of);
}

void unpack_matrix(const char **at, dioph_matrix *out)
{
    size_t rows = unpack_word(at), cols = unpack_word(at), layout = unpack_word(at);
    if (layout == AS_WORDS) {
        must_succeed(dioph_matrix_import_i64(out, rows, cols, (const int64_t *)(const void *)*at));
        *at += rows * cols * WORD;
        return;
    }
    mpz_t value;
    mpz_init(value);
    (layout == AS_TRIPLETS ? unpack_sparse : unpack_dense)(at, value, out, rows, cols);
    mpz_clear(value);
}

static void pack_optional(text *out, bool present, const dioph_matrix *matrix)
{
    pack_word(out, present);
    if (present)
        pack_matrix(out, matrix);
}

static bool unpack_optional(const char **at, dioph_matrix *out)
{
    bool present = unpack_word(at);
    if (present)
        unpack_matrix(at, out);
    return present;
}

static void pack_bounds(text *out, const system_bounds *side, size_t n)
{
    pack_word(out, side->given);
    if (!side->given)
        return;
    pack_matrix(out, side->values);
    pack_bytes(out, side->finite, n * sizeof(bool));
}

static void unpack_bounds(const char **at, system_bounds *side, size_t n)
{
    if (!unpack_word(at))
        return;
    if (!system_start_bounds(side, n))
        out_of_memory();
    unpack_matrix(at, side->values);
    size_t size;
    const char *finite = unpack_bytes(at, &size);
    if (size)
        memcpy(side->finite, finite, size);
}

void pack_job(text *out, const job *waiting)
{
    const linear_system *system = &waiting->system;
    size_t n = dioph_matrix_cols(system->a);
    pack_word(out, waiting->index);
    pack_word(out, system->line);
    pack_word(out, system->scaled);
    pack_bytes(out, system->file, strlen(system->file) + 1);
    pack_matrix(out, system->a);
    pack_optional(out, system->has_b, system->b);
    pack_optional(out, system->has_moduli, system->moduli);
    pack_bounds(out, &system->lower, n);
    pack_bounds(out, &system->upper, n);
    text names = {0};
    put_terminated_names(&names, system);
    pack_bytes(out, names.data, names.size);
    text_release(&names);
}

void unpack_job(const char **at, job *out)
{
    linear_system *system = &out->system;
    if (!system_start(system))
        out_of_memory();
    size_t size;
    out->index = unpack_word(at);
    system->line = unpack_word(at);
    system->scaled = unpack_word(at);
    system->file = unpack_bytes(at, &size);
    unpack_matrix(at, system->a);
    size_t n = dioph_matrix_cols(system->a);
    system->has_b = unpack_optional(at, system->b);
    system->has_moduli = unpack_optional(at, system->moduli);
    unpack_bounds(at, &system->lower, n);
    unpack_bounds(at, &system->upper, n);
    const char *names = unpack_bytes(at, &size);
    if (size && !system_set_names(system, n, names, size))
        out_of_memory();
}
