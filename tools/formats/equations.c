/* Equations as people type them. The unknowns are numbered in order of appearance. */
#include "tools/formats/expression.h"
#include "tools/formats/triplets.h"

#include <stdlib.h>

typedef struct equation_list {
    term_stack stack;
    triplets entries;
    integers b, moduli;
    mpz_t modulus, scale, constant;
} equation_list;

static const char congruent[] = "\xe2\x89\xa1";

static bool at_inequality(span rest)
{
    return span_starts(rest, "< > != =< => \xe2\x89\xa4 \xe2\x89\xa5 \xe2\x89\xa0");
}

bool equations_has_relation(const reader *in)
{
    for (span rest = rest_of_line(in); rest.begin < rest.end; rest.begin++) {
        char next = *rest.begin;
        if (next == '=' || next == '<' || next == '>' ||
            (next == *congruent && (at_inequality(rest) || span_starts(rest, congruent))))
            return true;
        if (next == '#' || next == '%')
            break;
    }
    return false;
}

/* The longest run of words with only blanks and punctuation between them. */
static size_t adjacent_words(const reader *in)
{
    size_t longest = 0, run = 0;
    for (const char *at = in->at; at < in->line.end && *at != '#' && *at != '%';) {
        span word = {at, skip_word(at)};
        bool is_word = is_letter(*at) && !span_is(word, "mod modulo") && *at != *congruent &&
                       !span_is(word, "\xc3\x97 \xc2\xb7 \xc3\xb7");
        if (word.end > at || !(is_blank(*at) || *at == ':' || *at == '.'))
            run = is_word ? run + 1 : 0;
        longest = run > longest ? run : longest;
        at = word.end > at ? word.end : at + 1;
    }
    return longest;
}

bool equations_is_prose(const reader *in)
{
    size_t words = adjacent_words(in);
    if (!is_letter(*in->at))
        return words >= 3 && !equations_has_relation(in);
    if (equations_has_relation(in) || span_has_any(rest_of_line(in), "+*"))
        return words >= 3;
    const char *end = skip_word(in->at);
    return words >= 2 || (end - in->at > 2 && *skip_blanks(end) != '-');
}

static bool read_relation(reader *in)
{
    if (at_inequality(rest_of_line(in)))
        return reader_bad(in, "this is an inequality, and only equations can be solved; search "
                              "takes bounds from --lower and --upper");
    if (span_starts(rest_of_line(in), congruent))
        in->at += sizeof congruent - 1;
    else if (*in->at == '=')
        in->at += in->at[1] == '=' ? 2 : 1;
    else
        return expression_expected(in, *in->at == ':' ? "'=' (a note needs a # before it)"
                                                      : "an operator or '='");
    return true;
}

static bool read_modulus(reader *in, equation_list *list)
{
    mpz_set_ui(list->modulus, 0);
    if (!expression_at_modulus(in))
        return true;
    bool bracketed = *in->at == '(';
    for (in->at = skip_blanks(in->at + bracketed); is_letter(*in->at);)
        in->at++;
    size_t first = list->stack.count;
    if (!expression_read(in, &list->stack))
        return false;
    if (!expression_pop_constant(in->number, &list->stack, first) || mpq_sgn(in->number) <= 0 ||
        mpz_cmp_ui(mpq_denref(in->number), 1) != 0)
        return reader_bad(in, "the modulus must be a positive integer");
    mpz_set(list->modulus, mpq_numref(in->number));
    if (bracketed && *in->at != ')')
        return expression_expected(in, "')'");
    in->at = skip_blanks(in->at + bracketed);
    return true;
}

static int compare_terms(const void *a, const void *b)
{
    size_t left = ((const term *)a)->unknown, right = ((const term *)b)->unknown;
    return (left > right) - (left < right);
}

/* Leaves each unknown's whole coefficient in its last term, and zero in its others. */
static void collect_terms(term_stack *stack)
{
    qsort(stack->terms.data, stack->count, sizeof(term), compare_terms);
    for (size_t k = 1; k < stack->count; k++) {
        term *last = term_at(stack, k - 1), *next = last + 1;
        if (last->unknown == next->unknown) {
            mpq_add(next->coefficient, next->coefficient, last->coefficient);
            mpq_set_ui(last->coefficient, 0, 1);
        }
    }
}

/* The stack holds left side minus right side. Its denominators' least common multiple scales the
 * row, and the modulus with it. */
static bool push_row(reader *in, linear_system *out, equation_list *list)
{
    term_stack *stack = &list->stack;
    collect_terms(stack);
    mpz_set_ui(list->scale, 1);
    mpz_set_ui(list->constant, 0);
    for (size_t k = 0; k < stack->count; k++) {
        mpz_lcm(list->scale, list->scale, mpq_denref(term_at(stack, k)->coefficient));
        if (!reader_check_memory(in, stack->count, mpz_size(list->scale) * sizeof(mp_limb_t)))
            return false;
    }
    out->scaled |= mpz_cmp_ui(list->scale, 1) != 0;
    out->has_moduli |= mpz_sgn(list->modulus) != 0;
    mpz_ptr entry = mpq_numref(in->number);
    for (size_t k = 0; k < stack->count; k++) {
        const term *next = term_at(stack, k);
        mpz_divexact(entry, list->scale, mpq_denref(next->coefficient));
        mpz_mul(entry, entry, mpq_numref(next->coefficient));
        if (next->unknown == CONSTANT_TERM)
            mpz_sub(list->constant, list->constant, entry);
        else if (!triplets_push(in, &list->entries, list->b.count, next->unknown, entry))
            return false;
    }
    mpz_mul(list->modulus, list->modulus, list->scale);
    return integers_push_mpz(in, &list->b, list->constant) &&
           integers_push_mpz(in, &list->moduli, list->modulus);
}

/* 50%, 7 % 3 and 7 // 2 hold no comment. */
static bool at_end_of_equation(const reader *in)
{
    if (is_line_end(*in->at) || *in->at == ',' || *in->at == ';')
        return true;
    const char *after = skip_blanks(in->at + (*in->at == '/' ? 2 : 1));
    return rest_is_empty(in) && is_blank(in->at[-1]) && (*in->at == '#' || !is_digit(*after));
}

static bool read_equation(reader *in, linear_system *out, equation_list *list)
{
    term_stack *stack = &list->stack;
    stack->count = 0;
    bool quoted = *in->at == '"';
    in->at += quoted;
    if (!expression_read(in, stack) || !read_relation(in))
        return false;
    size_t right = stack->count;
    if (!expression_read(in, stack))
        return false;
    expression_negate(stack, right);
    if (!read_modulus(in, list))
        return false;
    in->at = skip_blanks(in->at + (quoted && *in->at == '"'));
    if (!at_end_of_equation(in))
        return expression_expected(in, "an operator or the end of the equation");
    return push_row(in, out, list);
}

static void skip_separators(reader *in)
{
    while (is_blank(*in->at) || *in->at == ',' || *in->at == ';')
        in->at++;
}

/* A line of dashes ends one system of a batch. */
static bool is_rule(const reader *in)
{
    const char *end = in->at;
    while (*end == '-')
        end++;
    return end - in->at >= 3 && is_line_end(*skip_blanks(end));
}

/* Words with an equals sign pass as a title or a closing note, but never with arithmetic in them
 * or between equations, where they are more likely a slip. */
static bool read_lines(reader *in, linear_system *out, equation_list *list)
{
    size_t doubtful_line = 0;
    while (source_content(in)) {
        if (is_rule(in) && list->b.count)
            break;
        bool relation = equations_has_relation(in);
        bool arithmetic = relation && span_has_any(rest_of_line(in), "+-*");
        if (is_rule(in) || (!arithmetic && equations_is_prose(in))) {
            doubtful_line = relation && list->b.count ? in->source.at.line : doubtful_line;
            continue;
        }
        if (doubtful_line)
            return reader_fail(in, READ_BAD, doubtful_line,
                               "this is not an equation; a note here needs a # before it");
        if (list->b.count == 0)
            out->line = in->source.at.line;
        for (skip_separators(in); !rest_is_empty(in); skip_separators(in))
            if (!read_equation(in, out, list))
                return false;
    }
    return in->status == READ_OK && list->b.count > 0;
}

static bool finish_system(reader *in, linear_system *out, equation_list *list)
{
    const term_stack *stack = &list->stack;
    size_t m = list->b.count, n = stack->names.count;
    if (stack->exponent_line && (stack->has_unknown_e || n == 0) && !in->options.trust_exponents)
        return reader_fail(in, READ_BAD, stack->exponent_line,
                           "a number such as 2e1 could be 20 or 2 times the unknown e1; write "
                           "2*e1 for the product, or give --exponents exact for the number");
    if (!triplets_to_system(in, out, &list->entries, m, n, false))
        return false;
    out->has_b = true;
    return reader_allocated(in, system_densify(out->a, list->entries.count)) &&
           integers_to_matrix(in, out->b, &list->b, 1, m) &&
           integers_to_matrix(in, out->moduli, &list->moduli, 1, m) &&
           names_to_system(in, out, &stack->names);
}

bool equations_read(reader *in, linear_system *out)
{
    equation_list list = {.stack.count = 0};
    mpz_inits(list.modulus, list.scale, list.constant, NULL);
    bool read = read_lines(in, out, &list) && finish_system(in, out, &list);
    mpz_clears(list.modulus, list.scale, list.constant, NULL);
    integers_release(in, &list.b);
    integers_release(in, &list.moduli);
    triplets_release(in, &list.entries);
    expression_release(in, &list.stack);
    return read;
}
