/* Several short integers of a line at a time. */
#ifndef DIOPH_TOOLS_FORMATS_WORDS_H
#define DIOPH_TOOLS_FORMATS_WORDS_H

#include <stddef.h>
#include <stdint.h>

/* Reads into `out`, which has `room` entries, words at *at of up to eight characters: an optional
 * minus and digits, then `separator` and any spaces. It steps to the last separator that it took,
 * and returns their number. It may stop anywhere; the caller goes on one word at a time. */
typedef size_t word_scanner(int64_t *out, size_t room, const char **at, char separator);

/* NULL where the CPU has no vectors for it. */
word_scanner *words_scanner(void);

#endif
