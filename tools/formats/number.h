/* Numbers as people write them, read exactly. */
#ifndef DIOPH_TOOLS_FORMATS_NUMBER_H
#define DIOPH_TOOLS_FORMATS_NUMBER_H

#include "tools/formats/reader.h"
#include "tools/formats/text.h"

#include <dioph/dioph_gmp.h>

typedef enum number_style {
    NUMBER_MACHINE, /* a point is the decimal mark, and digits are not grouped */
    NUMBER_HUMAN    /* either mark, and groups of three digits */
} number_style;

/* Where a number stands, for messages: "row 2, column 3", or with row 0 "b, entry 3". */
typedef struct number_place {
    const char *what;
    size_t row, col;
} number_place;

/* Reads a signed integer, decimal, power-of-ten form or fraction into in->number. */
bool number_read(reader *in, span text, number_style style, number_place place);

/* The same, refusing a true fraction; the integer is the numerator of in->number. */
bool number_read_integer(reader *in, span text, number_style style, number_place place);

/* Fails with "PLACE: 'TEXT' COMPLAINT". */
bool number_refuse(reader *in, span text, number_place place, const char *complaint);

/* Digits after an optional plus sign. A value beyond SIZE_MAX gives SIZE_MAX. */
bool number_size(size_t *out, span text);

/* The largest exponent that is expanded, which keeps the work near the size of the file. */
size_t number_max_exponent(const reader *in);

/* Whether it reads both as a decimal and as a thousand or more: 1,234 for the mark ','. */
bool number_could_be_grouped(span text, char mark);

/* Whether the text stands for a number, be it a faulty or missing one such as NaN. */
bool number_is_meant(span text, bool spaces_group);

/* 1 or -1 for an infinity, and 0 for anything else. */
int number_infinity(span text);

#endif
