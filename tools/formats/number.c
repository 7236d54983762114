#include "tools/formats/state.h"

#include <string.h>

/* A decimal taken apart: its value is digits * 10^(exponent - decimals). */
typedef struct decimal {
    span mantissa;
    bool negative, has_exponent, spreadsheet_exponent;
    long long exponent;
    size_t digits, decimals; /* the digits are in in->digits, without leading zeros */
} decimal;

static const char not_a_number[] = "is not a number";

bool number_refuse(reader *in, span text, number_place place, const char *complaint)
{
    excerpt quoted = text_excerpt(text);
    const char *what = place.what ? place.what : "", *comma = place.what ? ", " : "";
    if (place.row)
        return reader_bad(in, "%s%srow %zu, column %zu: '%s' %s", what, comma, place.row, place.col,
                          quoted.text, complaint);
    if (place.col)
        return reader_bad(in, "%s%sentry %zu: '%s' %s", what, comma, place.col, quoted.text,
                          complaint);
    return reader_bad(in, "%s%s'%s' %s", what, place.what ? ": " : "", quoted.text, complaint);
}

static span without_sign(span text)
{
    if (text.begin < text.end)
        text.begin += (*text.begin == '-') | (*text.begin == '+');
    return text;
}

bool number_size(size_t *out, span text)
{
    text.begin += text.begin < text.end && *text.begin == '+';
    *out = 0;
    for (const char *at = text.begin; at < text.end; at++) {
        if (!is_digit(*at))
            return false;
        *out = *out >= SIZE_MAX / 10 ? SIZE_MAX : *out * 10 + (size_t)(*at - '0');
    }
    return text.begin < text.end;
}

size_t number_max_exponent(const reader *in)
{
    size_t share = in->options.max_digits / 1000;
    return share < 400 ? 400 : share < INT32_MAX ? share : INT32_MAX;
}

bool number_could_be_grouped(span text, char mark)
{
    text = without_sign(text);
    size_t length = span_length(text);
    return length >= 5 && length <= 7 && *text.begin != '0' && text.end[-4] == mark &&
           skip_digits(text.begin) == text.end - 4 && skip_digits(text.end - 3) >= text.end;
}

int number_infinity(span text)
{
    if (!span_is(without_sign(text), "inf infinity \xe2\x88\x9e"))
        return 0;
    return *text.begin == '-' ? -1 : 1;
}

bool number_is_meant(span text, bool spaces_group)
{
    const char *start = without_sign(text).begin, *at = start;
    while (at < text.end && is_digit(*at))
        at++;
    bool digit = at > start;
    for (; at < text.end; at++) {
        bool sign = *at == '-' || *at == '+';
        bool inner = at > text.begin && at + 1 < text.end;
        if (is_digit(*at))
            digit = true;
        else if (sign ? inner && !strchr("eE(", at[-1])
                      : !strchr(".,/()", *at) &&
                            !(digit && inner && strchr(spaces_group ? "eE' " : "eE'", *at)))
            break;
    }
    if (at == text.end)
        return digit;
    return number_infinity(text) || span_is(text, "nan -nan n/a null none") ||
           (*text.begin == '#' && !text_is_comment(text));
}

static bool split_decimal(decimal *out, span text)
{
    *out = (decimal){.negative = text.begin < text.end && *text.begin == '-'};
    text = without_sign(text);
    const char *at = text.begin;
    while (at < text.end && *at != 'e' && *at != 'E')
        at++;
    out->mantissa = (span){text.begin, at};
    if (at == text.end)
        return true;
    span exponent = without_sign((span){at + 1, text.end});
    size_t magnitude;
    if (!number_size(&magnitude, exponent) || *exponent.begin == '+')
        return false;
    out->has_exponent = true;
    out->spreadsheet_exponent = at[0] == 'E' && at[1] == '+';
    out->exponent = magnitude < UINT32_MAX ? (long long)magnitude : UINT32_MAX;
    if (at[1] == '-')
        out->exponent = -out->exponent;
    return true;
}

/* The last point or comma, unless it repeats and so groups thousands. */
static char evident_mark(span mantissa)
{
    const char *last = mantissa.end;
    while (last > mantissa.begin && last[-1] != '.' && last[-1] != ',')
        last--;
    if (last-- == mantissa.begin)
        return '.';
    if (!memchr(mantissa.begin, *last, (size_t)(last - mantissa.begin)))
        return *last;
    return *last == '.' ? ',' : '.';
}

/* 1,234,567: one separator throughout, before each three digits. */
static bool is_grouped(span whole, bool spaces_group)
{
    const char *at = skip_digits(whole.begin);
    char separator = *at;
    if (at == whole.begin || at - whole.begin > 3 || *whole.begin == '0' ||
        !strchr(spaces_group ? ",.' " : ",.'", separator))
        return false;
    for (; at < whole.end; at += 4)
        if (*at != separator || whole.end - at < 4 || skip_digits(at + 1) != at + 4)
            return false;
    return true;
}

/* Checks the mantissa and copies its digits. Returns a complaint, or NULL. */
static const char *gather_digits(reader *in, decimal *number, number_style style)
{
    span text = number->mantissa;
    char mark = style == NUMBER_MACHINE ? '.' : in->options.decimal_mark;
    if (!mark && !number->has_exponent && number_could_be_grouped(text, ','))
        return "is ambiguous: --decimal-mark point makes its comma a thousands separator, "
               "--decimal-mark comma a decimal mark";
    if (!mark)
        mark = evident_mark(text);
    const char *point = memchr(text.begin, mark, span_length(text));
    span whole = {text.begin, point ? point : text.end};
    if (skip_digits(whole.begin) < whole.end &&
        (style == NUMBER_MACHINE || !is_grouped(whole, in->line.digit_gap)))
        return not_a_number;
    if ((point && skip_digits(point + 1) < text.end) || span_length(text) == (point ? 1U : 0U))
        return not_a_number;
    number->decimals = point ? (size_t)(text.end - point - 1) : 0;
    char *digits = in->digits.data;
    for (const char *at = text.begin; at < text.end; at++)
        if (is_digit(*at) && (number->digits || *at != '0'))
            digits[number->digits++] = *at;
    digits[number->digits] = '\0';
    return NULL;
}

/* Whether zeros would stand in for digits that a program dropped: C's %g does so from seven digits
 * on, and spreadsheets from twelve. Short mantissas, as in 1.5e20, are what people type. */
static bool looks_rounded(const decimal *number, const char *digits)
{
    long long padding = number->exponent - (long long)number->decimals;
    if (padding <= 0 || number->decimals == 0)
        return false;
    size_t length = number->digits + (size_t)padding, significant = number->digits;
    while (digits[significant - 1] == '0')
        significant--;
    size_t suspicious = length < 12 ? 5 : number->spreadsheet_exponent ? 2 : 3;
    return length >= 7 && significant >= suspicious;
}

static bool within_limits(reader *in, const decimal *number)
{
    size_t magnitude = (size_t)(number->exponent < 0 ? -number->exponent : number->exponent);
    if (magnitude > number_max_exponent(in))
        return reader_limit(in, "an exponent is over the limit of %zu; --max-digits raises it",
                            number_max_exponent(in));
    if (span_length(number->mantissa) + magnitude > in->options.max_digits)
        return reader_limit(in, "a number is over the limit of %zu digits; --max-digits raises it",
                            in->options.max_digits);
    return true;
}

static void scale_by_ten(mpq_ptr value, long long power)
{
    if (power == 0)
        return;
    mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)(power < 0 ? -power : power));
    if (power < 0) {
        mpq_canonicalize(value);
    } else {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
}

/* Returns a complaint, or NULL; a limit fails the reader. */
static const char *read_decimal(reader *in, mpq_ptr out, span text, number_style style)
{
    decimal number;
    mpq_set_ui(out, 0, 1);
    if (!split_decimal(&number, text) || !buffer_reserve(in, &in->digits, span_length(text) + 1, 1))
        return not_a_number;
    const char *complaint = gather_digits(in, &number, style);
    if (complaint || number.digits == 0 || !within_limits(in, &number))
        return complaint;
    if (!in->options.trust_exponents && looks_rounded(&number, in->digits.data))
        return "looks rounded, as spreadsheets shorten long numbers; export all its digits, or "
               "take it as written with --exponents exact";
    mpz_set_str(mpq_numref(out), in->digits.data, 10);
    scale_by_ten(out, number.exponent - (long long)number.decimals);
    if (number.negative)
        mpq_neg(out, out);
    return NULL;
}

/* The common case, a sign and digits, by Horner's rule on pieces that fit a word. False leaves the
 * text to read_decimal. */
static bool read_plain(reader *in, span text)
{
    enum { MOST_DIGITS = 400, PIECE = 18 };
    span digits = without_sign(text);
    size_t length = span_length(digits);
    if (length == 0 || length > MOST_DIGITS || length > in->options.max_digits)
        return false;
    mpz_ptr value = mpq_numref(in->number);
    const char *at = digits.begin;
    for (size_t count = (length - 1) % PIECE + 1; at < digits.end; count = PIECE) {
        bool first = at == digits.begin;
        unsigned long piece = 0;
        for (const char *end = at + count; at < end; at++) {
            if (!is_digit(*at))
                return false;
            piece = 10 * piece + (unsigned long)(*at - '0');
        }
        if (first) {
            mpq_set_ui(in->number, piece, 1);
        } else {
            mpz_mul_ui(value, value, 1000000000000000000);
            mpz_add_ui(value, value, piece);
        }
    }
    if (*text.begin == '-')
        mpz_neg(value, value);
    return true;
}

bool number_read(reader *in, span text, number_style style, number_place place)
{
    if (read_plain(in, text))
        return in->status == READ_OK;
    const char *slash = memchr(text.begin, '/', span_length(text));
    const char *complaint =
        read_decimal(in, in->number, (span){text.begin, slash ? slash : text.end}, style);
    if (slash && !complaint) {
        complaint = read_decimal(in, in->divisor, (span){slash + 1, text.end}, style);
        if (!complaint && mpq_sgn(in->divisor) == 0)
            complaint = "divides by zero";
        if (!complaint)
            mpq_div(in->number, in->number, in->divisor);
    }
    if (complaint == not_a_number && number_is_meant(text, false) &&
        (*text.begin == '(' || text.end[-1] == '-'))
        complaint = "is not a number; a negative one starts with a minus sign";
    return complaint ? number_refuse(in, text, place, complaint) : in->status == READ_OK;
}

bool number_read_integer(reader *in, span text, number_style style, number_place place)
{
    if (!number_read(in, text, style, place))
        return false;
    if (mpz_cmp_ui(mpq_denref(in->number), 1) == 0)
        return true;
    bool grouped = style == NUMBER_HUMAN && number_could_be_grouped(text, '.');
    return number_refuse(in, text, place,
                         grouped ? "is a fraction, not an integer; if its point separates "
                                   "thousands, give --decimal-mark comma"
                                 : "is a fraction, not an integer");
}
