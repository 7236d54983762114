/* Integers and rows of integers in decimal. */
#ifndef DIOPH_TOOLS_PROGRAM_NUMBERS_H
#define DIOPH_TOOLS_PROGRAM_NUMBERS_H

#include "tools/program/text.h"

#include <dioph/dioph_gmp.h>

void put_count(text *out, uint64_t value);
void put_mpz(text *out, mpz_srcptr value);
void put_entry(text *out, const dioph_matrix *matrix, size_t row, size_t col);

/* The row's entries, with `separator` (one or two characters) between them. */
void put_row(text *out, const dioph_matrix *matrix, size_t row, const char *separator);

#endif
