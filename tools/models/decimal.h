/* The exact meaning of a model's doubles. One that is an integer means itself. Any other means the
 * shortest decimal that converts to it, so that 0.1 is a tenth. */
#ifndef DIOPH_TOOLS_MODELS_DECIMAL_H
#define DIOPH_TOOLS_MODELS_DECIMAL_H

#include "tools/formats/text.h"

#include <dioph/dioph_gmp.h>

/* By custom a bound of this size is none. */
#define MODEL_INFINITY 1e30

typedef struct decimal_text {
    char text[48];
} decimal_text;

/* For a magnitude below MODEL_INFINITY. */
decimal_text decimal_print(double value);
void decimal_meaning(mpq_ptr out, double value);

/* False unless some double below MODEL_INFINITY means exactly `value`. */
bool decimal_to_double(double *out, mpq_srcptr value);

/* Reads [sign] digits [. digits] [e [sign] digits]. False for anything else, or an absurd size.
 * `padded`, if not NULL, tells whether the exponent adds zeros to the digits. */
bool decimal_parse(mpq_ptr out, bool *padded, span text);

/* False if the text is a number that would change on the way into a double. */
bool decimal_survives(span text);

#endif
