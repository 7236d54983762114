/* Lists from the command line, and the copying of lists between systems. */
#ifndef DIOPH_TOOLS_PROGRAM_LISTS_H
#define DIOPH_TOOLS_PROGRAM_LISTS_H

#include "tools/program/text.h"

/* Reads a comma list into `out`, which starts from all zeros and which list_release frees.
 * `infinity` is '+' or '-' to allow that infinity, or else 0. `flag` names the list in messages. */
bool list_parse(system_bounds *out, const char *list, char infinity, const char *flag,
                failure *why);
void list_release(system_bounds *list);

/* Gives `side` n entries: the list's own, or its only one n times. False if it has neither length.
 */
bool list_spread(system_bounds *side, const system_bounds *list, size_t n);

/* Entries of any size, between positions that exist. */
void copy_entry(dioph_matrix *to, size_t to_row, size_t to_col, const dioph_matrix *from,
                size_t row, size_t col);
int entry_sign(const dioph_matrix *matrix, size_t row, size_t col);

/* The names, if there are any, as system_set_names takes them. */
void put_terminated_names(text *out, const linear_system *system);

#endif
