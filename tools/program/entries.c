#include "tools/program/entries.h"

#include "tools/program/faults.h"

#include <dioph/dioph_gmp.h>

void copy_entry(dioph_matrix *to, size_t to_row, size_t to_col, const dioph_matrix *from,
                size_t row, size_t col)
{
    int64_t word;
    if (!dioph_matrix_get_i64(&word, from, row, col)) {
        must_succeed(dioph_matrix_set_i64(to, to_row, to_col, word));
        return;
    }
    mpz_t value;
    mpz_init(value);
    must_succeed(dioph_matrix_get_mpz(value, from, row, col));
    must_succeed(dioph_matrix_set_mpz(to, to_row, to_col, value));
    mpz_clear(value);
}

int entry_sign(const dioph_matrix *matrix, size_t row, size_t col)
{
    int64_t word;
    if (!dioph_matrix_get_i64(&word, matrix, row, col))
        return (word > 0) - (word < 0);
    mpz_t value;
    mpz_init(value);
    must_succeed(dioph_matrix_get_mpz(value, matrix, row, col));
    int sign = mpz_sgn(value);
    mpz_clear(value);
    return sign;
}

void put_terminated_names(text *out, const linear_system *system)
{
    for (size_t j = 0; system->names && j < dioph_matrix_cols(system->a); j++)
        put_bytes(out, system->names[j], strlen(system->names[j]) + 1);
}
