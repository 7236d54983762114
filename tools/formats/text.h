/* Pieces of text, and the one spelling that the readers see of each character. */
#ifndef DIOPH_TOOLS_FORMATS_TEXT_H
#define DIOPH_TOOLS_FORMATS_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct span {
    const char *begin, *end;
} span;

/* Valid UTF-8 with no control character but the tab. *end is '\n' or '\r', and LINE_SLACK bytes
 * from there on may be read. */
typedef struct text_line {
    const char *begin, *end;
    bool digit_gap;  /* a no-break space stood before a group of three digits */
    bool real_blank; /* with digit_gap: ordinary blanks separate other items */
    bool legacy;     /* the bytes were not UTF-8, and were taken as Windows-1252 */
} text_line;

enum { LINE_SLACK = 72, NORMALISED_GROWTH = 3 };

/* Rewrites a line of bytes into `out`, which holds NORMALISED_GROWTH times as many plus the slack.
 * Unusual minus signs, spaces and digits become ASCII, and invisible marks are dropped. */
text_line text_normalise(char *out, span bytes);

/* The character at *at, which it steps over, in valid UTF-8. */
uint32_t text_decode(const char **at);

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

/* Any byte of a non-ASCII character counts. */
static inline bool is_letter(char c)
{
    return (unsigned char)c >= 0x80 || c == '_' || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

static inline const char *skip_blanks(const char *at)
{
    while (is_blank(*at))
        at++;
    return at;
}

static inline const char *skip_digits(const char *at)
{
    while (is_digit(*at))
        at++;
    return at;
}

static inline const char *skip_word(const char *at)
{
    while (is_letter(*at) || is_digit(*at))
        at++;
    return at;
}

static inline size_t span_length(span text)
{
    return (size_t)(text.end - text.begin);
}

span span_trim(span text);
bool span_has_any(span text, const char *characters);

/* These ignore the case of ASCII letters. `words` are separated by single spaces. */
bool span_is(span text, const char *words);
bool span_starts(span text, const char *words);

/* Whether `name` ends in one of the extensions, such as ".csv .tsv". */
bool name_ends(const char *name, const char *extensions);

/* A comment runs from here to the end of the line. A spreadsheet's #N/A is not one. */
bool text_is_comment(span rest);

/* The start of the text, to quote in a message. */
typedef struct excerpt {
    char text[48];
} excerpt;

excerpt text_excerpt(span text);

#endif
