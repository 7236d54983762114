/* Copies of the entries and names of systems. */
#ifndef DIOPH_TOOLS_PROGRAM_ENTRIES_H
#define DIOPH_TOOLS_PROGRAM_ENTRIES_H

#include "tools/program/text.h"

/* Entries of any size, between positions that exist. */
void copy_entry(dioph_matrix *to, size_t to_row, size_t to_col, const dioph_matrix *from,
                size_t row, size_t col);
int entry_sign(const dioph_matrix *matrix, size_t row, size_t col);

/* The names, if there are any, as system_set_names takes them. */
void put_terminated_names(text *out, const linear_system *system);

#endif
