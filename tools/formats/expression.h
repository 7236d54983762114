/* Linear expressions with exact rational coefficients. */
#ifndef DIOPH_TOOLS_FORMATS_EXPRESSION_H
#define DIOPH_TOOLS_FORMATS_EXPRESSION_H

#include "tools/formats/names.h"
#include "tools/formats/state.h"

#define CONSTANT_TERM SIZE_MAX

typedef struct term {
    size_t unknown; /* an index into the names, or CONSTANT_TERM */
    mpq_t coefficient;
} term;

/* An expression is a run of terms at the top of the stack; an unknown may be in it many times. */
typedef struct term_stack {
    buffer terms;
    size_t count, initialised;
    name_table names;
    size_t exponent_line; /* of the first number such as 2e1, which may mean 2 times e1 */
    bool has_unknown_e;   /* e, e1, e2, ... */
} term_stack;

static inline term *term_at(const term_stack *stack, size_t index)
{
    return (term *)stack->terms.data + index;
}

/* Pushes the terms of the sum at in->at, and stops at the first thing that cannot continue it. */
bool expression_read(reader *in, term_stack *stack);

/* Pops the terms from `first` on into `out`. False, without failing, if one has an unknown. */
bool expression_pop_constant(mpq_ptr out, term_stack *stack, size_t first);

void expression_negate(term_stack *stack, size_t first);
void expression_release(reader *in, term_stack *stack);

/* Whether in->at is at "mod" or "(mod". */
bool expression_at_modulus(const reader *in);

/* Fails with the column, what is there, and what was expected. */
bool expression_expected(reader *in, const char *expected);

#endif
