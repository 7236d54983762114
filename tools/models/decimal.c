#include "tools/models/decimal.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST = 400, LARGEST_EXPONENT = 1000, ROUND_TRIP_DIGITS = 17 };

decimal_text decimal_print(double value)
{
    decimal_text out;
    if (value == floor(value)) {
        snprintf(out.text, sizeof out.text, "%.0f", value == 0 ? 0.0 : value);
        return out;
    }
    for (int digits = DBL_DIG; digits <= ROUND_TRIP_DIGITS; digits++) {
        snprintf(out.text, sizeof out.text, "%.*g", digits, value);
        if (strtod(out.text, NULL) == value)
            break;
    }
    return out;
}

bool decimal_parse(mpq_ptr out, bool *padded, span text)
{
    char copy[LONGEST + 1] = {0}, digits[LONGEST + 1];
    if (span_length(text) > LONGEST)
        return false;
    memcpy(copy, text.begin, span_length(text));
    char *at = copy + (*copy == '-' || *copy == '+');
    size_t count = 0;
    long exponent = 0;
    for (bool point = false; is_digit(*at) || (*at == '.' && !point); at++) {
        point |= *at == '.';
        if (*at != '.') {
            digits[count++] = *at;
            exponent -= point;
        }
    }
    digits[count] = '\0';
    if ((*at == 'e' || *at == 'E') && is_digit(at[1 + (at[1] == '-' || at[1] == '+')])) {
        long written = strtol(at + 1, &at, 10);
        if (written < -LARGEST_EXPONENT || written > LARGEST_EXPONENT)
            return false;
        exponent += written;
    }
    if (*at || count == 0)
        return false;
    mpz_set_str(mpq_numref(out), digits, 10);
    mpz_ui_pow_ui(mpq_denref(out), 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(out), mpq_numref(out), mpq_denref(out));
        mpz_set_ui(mpq_denref(out), 1);
    }
    mpq_canonicalize(out);
    if (*copy == '-')
        mpq_neg(out, out);
    if (padded)
        *padded = exponent > 0;
    return true;
}

static void parse_string(mpq_ptr out, const char *text)
{
    decimal_parse(out, NULL, (span){text, text + strlen(text)});
}

void decimal_meaning(mpq_ptr out, double value)
{
    if (value == floor(value))
        mpq_set_d(out, value);
    else
        parse_string(out, decimal_print(value).text);
}

/* mpq_get_d truncates, so the nearest double is that one or the next. */
static bool is_meant(double *out, mpq_srcptr value, mpq_ptr scratch, bool seventeen_digits)
{
    double truncated = mpq_get_d(value);
    for (int step = 0; step < 2; step++) {
        *out = step ? nextafter(truncated, mpq_sgn(value) * DBL_MAX) : truncated;
        if (!(fabs(*out) < MODEL_INFINITY))
            return false;
        decimal_meaning(scratch, *out);
        if (seventeen_digits && *out != floor(*out) && !mpq_equal(scratch, value)) {
            decimal_text full;
            snprintf(full.text, sizeof full.text, "%.*g", ROUND_TRIP_DIGITS, *out);
            parse_string(scratch, full.text);
        }
        if (mpq_equal(scratch, value))
            return true;
    }
    return false;
}

bool decimal_to_double(double *out, mpq_srcptr value)
{
    mpq_t scratch;
    mpq_init(scratch);
    bool meant = is_meant(out, value, scratch, false);
    mpq_clear(scratch);
    return meant;
}

/* 0.10000000000000001 survives too: it is how programs print the double that means 0.1. */
bool decimal_survives(span text)
{
    if (span_length(text) <= DBL_DIG && !span_has_any(text, "eE"))
        return true;
    mpq_t value, scratch;
    mpq_inits(value, scratch, NULL);
    double nearest;
    bool survives;
    if (decimal_parse(value, NULL, text)) {
        survives = is_meant(&nearest, value, scratch, true) || fabs(nearest) >= MODEL_INFINITY;
    } else {
        /* Text that is no number at all is for GLPK to refuse. */
        char *end;
        (void)strtod(text.begin, &end);
        survives = end < text.end;
    }
    mpq_clears(value, scratch, NULL);
    return survives;
}
