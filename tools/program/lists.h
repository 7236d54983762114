/* Comma lists from the command line. */
#ifndef DIOPH_TOOLS_PROGRAM_LISTS_H
#define DIOPH_TOOLS_PROGRAM_LISTS_H

#include "tools/program/report.h"

/* Reads a comma list into `out`, which starts from all zeros and which system_release_bounds frees.
 * `infinity` is '+' or '-' to allow that infinity, or else 0. `flag` names the list in messages. */
bool list_parse(system_bounds *out, const char *list, char infinity, const char *flag,
                failure *why);

/* Gives `side` n entries: the list's own, or its only one n times. False if it has neither length.
 */
bool list_spread(system_bounds *side, const system_bounds *list, size_t n);

#endif
