/* Tells whether a line that dioph wrote earlier answers this system, faster than solving it. */
#ifndef DIOPH_TOOLS_PROGRAM_RECOGNISE_H
#define DIOPH_TOOLS_PROGRAM_RECOGNISE_H

#include "tools/program/text.h"

/* Working memory; start from all zeros. */
typedef struct recogniser {
    uint64_t *residues;
    size_t capacity;
    text ending;
} recogniser;

void recogniser_release(recogniser *self);

/* For a JSON line of solve or kernel, with its newline and terminator. It checks modulo a 61-bit
 * prime that A x = b, that A maps a pseudo-random combination of the basis to zero, and that A has
 * the stated rank. The basis is then that of A's kernel, being that of some kernel of the same
 * size. False means only that the line is not recognised, as for congruences and unsolvable
 * systems. */
bool recognise(recogniser *self, const char *line, const linear_system *system);

#endif
