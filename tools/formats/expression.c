#include "tools/formats/expression.h"

#include <string.h>

/* Recursion is bounded by this as well as by --max-depth. */
enum { DEEPEST = 5000 };

static bool read_sum(reader *in, term_stack *stack, size_t depth);

static size_t column_of(const reader *in)
{
    size_t column = 1;
    for (const char *at = in->line.begin; at < in->at; at++)
        column += (*at & 0xc0) != 0x80;
    return column;
}

bool expression_expected(reader *in, const char *expected)
{
    if (is_line_end(*in->at))
        return reader_bad(in, "expected %s before the end of the line", expected);
    return reader_bad(in, "column %zu: expected %s, not '%s'%s", column_of(in), expected,
                      text_excerpt(rest_of_line(in)).text,
                      in->line.legacy ? "; the line is not UTF-8, and may need --encoding" : "");
}

static bool not_linear(reader *in, const char *what)
{
    return reader_bad(in, "column %zu: %s is not linear", column_of(in), what);
}

/* Letters of any script, with subscripts and joiners, but no operators, powers or punctuation. */
static bool is_name_character(uint32_t code)
{
    if (code < 0x80)
        return is_letter((char)code) || is_digit((char)code);
    if (code < 0x100)
        return code == 0xaa || code == 0xb5 || code == 0xba ||
               (code >= 0xc0 && code != 0xd7 && code != 0xf7);
    if (code >= 0x2000 && code < 0x2c00)
        return (code >= 0x2080 && code <= 0x2089) || (code >= 0x2090 && code < 0x20a0) ||
               (code >= 0x2100 && code < 0x2150) || code == 0x200c || code == 0x200d ||
               code == 0x2032;
    return !(code >= 0x3000 && code <= 0x3003) && !(code >= 0xff01 && code <= 0xff20) &&
           code != 0xfffd;
}

static bool at_name(const char *at)
{
    return !is_digit(*at) && is_name_character(text_decode(&at));
}

/* x, x_1, x', x.1, x[1,2] or x_{12}. */
static const char *skip_name(const char *at)
{
    for (;;) {
        const char *next = at;
        if (*at == '[' || (*at == '{' && at[-1] == '_')) {
            for (next = skip_word(at + 1); *next == ',';)
                next = skip_word(next + 1);
            if (*next++ != (*at == '[' ? ']' : '}'))
                return at;
        } else if (*at == '\'' || (*at == '.' && skip_word(at + 1) > at + 1)) {
            next++;
        } else if (!is_name_character(text_decode(&next))) {
            return at;
        }
        at = next;
    }
}

bool expression_at_modulus(const reader *in)
{
    const char *word = *in->at == '(' ? skip_blanks(in->at + 1) : in->at;
    return span_is((span){word, skip_word(word)}, "mod modulo") ||
           (word > in->at && span_starts((span){word, in->line.end}, "mod") && is_digit(word[3]));
}

static term *push_term(reader *in, term_stack *stack, size_t unknown)
{
    if (!buffer_reserve(in, &stack->terms, stack->count + 1, sizeof(term)))
        return NULL;
    term *top = term_at(stack, stack->count++);
    if (stack->count > stack->initialised) {
        mpq_init(top->coefficient);
        stack->initialised++;
    }
    top->unknown = unknown;
    return top;
}

static bool is_constant(const term_stack *stack, size_t first, size_t end)
{
    while (first < end && term_at(stack, first)->unknown == CONSTANT_TERM)
        first++;
    return first == end;
}

bool expression_pop_constant(mpq_ptr out, term_stack *stack, size_t first)
{
    if (!is_constant(stack, first, stack->count))
        return false;
    mpq_set_ui(out, 0, 1);
    for (; stack->count > first; stack->count--)
        mpq_add(out, out, term_at(stack, stack->count - 1)->coefficient);
    return true;
}

void expression_negate(term_stack *stack, size_t first)
{
    for (size_t k = first; k < stack->count; k++)
        mpq_neg(term_at(stack, k)->coefficient, term_at(stack, k)->coefficient);
}

void expression_release(reader *in, term_stack *stack)
{
    for (size_t k = 0; k < stack->initialised; k++)
        mpq_clear(term_at(stack, k)->coefficient);
    buffer_release(in, &stack->terms);
    names_release(in, &stack->names);
}

static size_t size_in_bytes(mpq_srcptr value)
{
    return (mpz_sizeinbase(mpq_numref(value), 2) + mpz_sizeinbase(mpq_denref(value), 2)) / 8;
}

static bool read_unknown(reader *in, term_stack *stack)
{
    span name = {in->at, skip_name(in->at)};
    size_t unknown;
    in->at = name.end;
    if (*in->at == '(' && !expression_at_modulus(in))
        return reader_bad(in, "'%s(' looks like a function; write an index as x[1] or x_1",
                          text_excerpt(name).text);
    stack->has_unknown_e |= (*name.begin | 0x20) == 'e' && skip_digits(name.begin + 1) == name.end;
    term *top =
        names_intern(in, &stack->names, name, &unknown) ? push_term(in, stack, unknown) : NULL;
    if (top)
        mpq_set_ui(top->coefficient, 1, 1);
    return top != NULL;
}

/* Whether nothing but a sign stands between the number and either end of its side. */
static bool is_whole_side(const reader *in, span number)
{
    const char *before = number.begin, *after = skip_blanks(number.end);
    while (before > in->line.begin && strchr(" \t+-", before[-1]))
        before--;
    return (before == in->line.begin || before[-1] == '=') && strchr("=,;#%\r\n", *after);
}

static bool read_number(reader *in, term_stack *stack)
{
    span text = {in->at, skip_digits(in->at)};
    while (*text.end == '.' || (*text.end == ',' && is_digit(text.end[1])) ||
           (*text.end == ' ' && in->line.digit_gap && skip_digits(text.end + 1) == text.end + 4))
        text.end = skip_digits(text.end + 1);
    number_place place = {NULL, 0, 0};
    bool sign = text.end[1] == '+' || text.end[1] == '-';
    if ((*text.end | 0x20) == 'e' && is_digit(text.end[1 + sign])) {
        bool printed = span_has_any(text, ".") || text.end[1 + sign] == '0';
        text.end = skip_digits(text.end + 1 + sign);
        if (sign && !printed && !in->options.trust_exponents && !is_whole_side(in, text))
            return number_refuse(in, text, place,
                                 "could be a power of ten or a term in the unknown e; put blanks "
                                 "around the sign, or give --exponents exact for the power");
        if (!stack->exponent_line)
            stack->exponent_line = in->source.at.line;
    }
    in->at = text.end;
    term *top =
        number_read(in, text, NUMBER_HUMAN, place) ? push_term(in, stack, CONSTANT_TERM) : NULL;
    if (top)
        mpq_set(top->coefficient, in->number);
    return top && reader_charge(in, size_in_bytes(in->number));
}

static bool read_primary(reader *in, term_stack *stack, size_t depth)
{
    if (is_digit(*in->at) || (*in->at == '.' && is_digit(in->at[1])))
        return read_number(in, stack);
    if (at_name(in->at) && !expression_at_modulus(in))
        return read_unknown(in, stack);
    if (*in->at != '(')
        return expression_expected(in, "a number or an unknown");
    if (depth >= in->options.max_depth || depth >= DEEPEST)
        return reader_limit(in,
                            "brackets nest deeper than the limit of %zu; --max-depth raises it "
                            "up to %d",
                            depth, DEEPEST);
    in->at++;
    if (!read_sum(in, stack, depth + 1))
        return false;
    if (*in->at != ')')
        return expression_expected(in, "')'");
    in->at++;
    return true;
}

/* A power of a constant, such as 2^64. */
static bool read_power(reader *in, term_stack *stack, size_t first)
{
    if (!expression_pop_constant(in->number, stack, first))
        return not_linear(in, "a power of an unknown");
    size_t exponent;
    in->at = skip_blanks(in->at + (*in->at == '^' ? 1 : 2));
    span digits = {in->at, skip_digits(in->at)};
    if (!number_size(&exponent, digits) || *digits.end == '.')
        return expression_expected(in, "a whole exponent");
    in->at = digits.end;
    size_t bytes = size_in_bytes(in->number) + 1;
    if (exponent > 4 * number_max_exponent(in) / bytes)
        return reader_limit(in, "a power is too large to expand; --max-digits raises the limit");
    term *top = push_term(in, stack, CONSTANT_TERM);
    if (!top || !reader_charge(in, bytes * exponent))
        return false;
    mpz_pow_ui(mpq_numref(top->coefficient), mpq_numref(in->number), exponent);
    mpz_pow_ui(mpq_denref(top->coefficient), mpq_denref(in->number), exponent);
    return true;
}

static bool read_factor(reader *in, term_stack *stack, size_t depth)
{
    size_t first = stack->count;
    bool negative = false;
    for (in->at = skip_blanks(in->at); *in->at == '+' || *in->at == '-';) {
        negative ^= *in->at == '-';
        in->at = skip_blanks(in->at + 1);
    }
    if (!read_primary(in, stack, depth))
        return false;
    in->at = skip_blanks(in->at);
    if ((*in->at == '^' || (in->at[0] == '*' && in->at[1] == '*')) && !read_power(in, stack, first))
        return false;
    in->at = skip_blanks(in->at);
    if (negative)
        expression_negate(stack, first);
    return true;
}

/* Multiplies or divides the terms from `first` by those from `second`. */
static bool combine(reader *in, term_stack *stack, size_t first, size_t second, bool divide)
{
    mpq_ptr factor = in->number;
    if (!expression_pop_constant(factor, stack, second)) {
        if (divide || !is_constant(stack, first, second))
            return not_linear(in, divide ? "a division by an unknown" : "a product of unknowns");
        /* The constant terms stay on the stack, as zeros. */
        mpq_set_ui(factor, 0, 1);
        for (; first < second; first++) {
            mpq_add(factor, factor, term_at(stack, first)->coefficient);
            mpq_set_ui(term_at(stack, first)->coefficient, 0, 1);
        }
    }
    if (divide && mpq_sgn(factor) == 0)
        return reader_bad(in, "column %zu: division by zero", column_of(in));
    if (divide)
        mpq_inv(factor, factor);
    for (size_t k = first; k < stack->count; k++) {
        mpq_ptr coefficient = term_at(stack, k)->coefficient;
        if (!reader_charge(in, size_in_bytes(factor) + 1))
            return false;
        mpq_mul(coefficient, coefficient, factor);
    }
    return true;
}

/* Steps over a product's operator: returns '*' or '/', or 0 where the product ends. */
static char read_operator(reader *in)
{
    const char *next = in->at;
    uint32_t code = text_decode(&next);
    bool times = code == '*' || code == 0xd7 || code == 0xb7 || code == 0x22c5 || code == 0x2217;
    if (rest_is_empty(in) || expression_at_modulus(in) || (in->line.legacy && code == 0xf7))
        return '\0';
    if (times || code == '/' || code == 0xf7) {
        in->at = next;
        return times ? '*' : '/';
    }
    return code == '(' || at_name(in->at) ? '*' : '\0';
}

static bool read_product(reader *in, term_stack *stack, size_t depth)
{
    size_t first = stack->count;
    if (!read_factor(in, stack, depth))
        return false;
    for (char operation = read_operator(in); operation; operation = read_operator(in)) {
        size_t second = stack->count;
        if (*in->at == '(' && is_blank(in->at[-1]) && *skip_digits(in->at + 1) == ')')
            return reader_bad(in,
                              "column %zu: this could be a factor or the equation's number; "
                              "put * before a factor, and # before a number",
                              column_of(in));
        if (!read_factor(in, stack, depth) || !combine(in, stack, first, second, operation == '/'))
            return false;
    }
    const char *next = in->at;
    uint32_t code = text_decode(&next);
    bool raised = code == 0xb2 || code == 0xb3 || (code >= 0x2070 && code < 0x2080);
    return !raised || not_linear(in, "a power");
}

static bool read_sum(reader *in, term_stack *stack, size_t depth)
{
    do {
        if (!read_product(in, stack, depth))
            return false;
    } while (*in->at == '+' || *in->at == '-');
    return true;
}

bool expression_read(reader *in, term_stack *stack)
{
    return read_sum(in, stack, 0);
}
