/* A growing list of integers of any size, and the matrices made from one. */
#ifndef DIOPH_TOOLS_FORMATS_INTEGERS_H
#define DIOPH_TOOLS_FORMATS_INTEGERS_H

#include "tools/formats/buffer.h"
#include "tools/formats/number.h"

typedef struct integers {
    buffer words; /* int64_t; zero where the entry is in `wide` */
    buffer wide;  /* entries beyond a word, with their indices, ascending */
    size_t count, wide_count;
} integers;

void integers_clear(integers *list);
void integers_release(reader *in, integers *list);

bool integers_push(reader *in, integers *list, int64_t value);
bool integers_push_mpz(reader *in, integers *list, mpz_srcptr value);
bool integers_push_text(reader *in, integers *list, span text, number_style style,
                        number_place place);

/* The fast path: pushes the plain words at in->at, each followed by `separator` and any spaces,
 * and steps over them. The last may be followed by ']', a blank or the line's end instead. */
bool integers_scan(reader *in, integers *list, char separator);

void integers_get(mpz_ptr out, const integers *list, size_t index);

/* The list holds rows * cols entries, row after row. */
bool integers_to_matrix(reader *in, dioph_matrix *out, const integers *list, size_t rows,
                        size_t cols);

/* Makes A, and b from the last column if `with_b`, out of in->values, which it spoils. */
bool integers_to_system(reader *in, linear_system *out, size_t rows, size_t cols, bool with_b);

#endif
