/* Numbers in brackets, across lines: the values of JSON and the matrices of other programs. */
#ifndef DIOPH_TOOLS_FORMATS_LISTS_H
#define DIOPH_TOOLS_FORMATS_LISTS_H

#include "tools/formats/state.h"

typedef struct list_shape {
    size_t rows, cols;
    unsigned depth; /* 0 for a number, 1 for one list, 2 for a list of lists */
} list_shape;

typedef struct list_style {
    const char *what; /* names the list in messages, or NULL */
    bool json;        /* only commas separate */
    /* 0, or the sign of the infinity that stands for "no bound", as null does. Each entry then
     * also pushes to in->aside whether it is finite. */
    int unbounded;
} list_style;

/* Moves in->at to the next item, on this line or a later one. False at the end of the input. */
bool lists_skip(reader *in);

/* The same, where the end of the input is a fault. */
bool lists_need(reader *in);

/* Whether the rest of the line is a title or a note, with no data in it. */
bool lists_at_note(reader *in);

/* Fails with "expected EXPECTED, not 'what is there'". */
bool lists_expected(reader *in, const char *expected);

/* Steps over the quoted string at in->at, and gives its contents, escapes and all. */
bool lists_string(reader *in, span *contents);

/* Steps over the characters up to the next blank, separator or bracket. */
span lists_token(reader *in);

/* Steps over an opening bracket, and returns the one that closes it. */
char lists_step_in(reader *in);

/* Appends the number or list at in->at to in->values. */
bool lists_read(reader *in, list_shape *shape, list_style style);

static inline bool is_opener(char c)
{
    return c == '[' || c == '(' || c == '{';
}

static inline bool is_quote(char c)
{
    return c == '"' || c == '\'';
}

#endif
