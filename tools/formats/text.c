#include "tools/formats/text.h"

#include <string.h>
#include <strings.h>

enum { REPLACEMENT = 0xfffd, DROPPED = 0 };

/* Windows-1252 differs from Latin-1 in 0x80 to 0x9f. Its five holes get letters, so that names in
 * other code pages stay distinct. */
static const uint16_t windows_1252[32] = {
    0x20ac, 0x0181, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x018d, 0x017d, 0x018f, 0x0190, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
    0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x019d, 0x017e, 0x0178};

static size_t sequence_length(unsigned char lead)
{
    return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

uint32_t text_decode(const char **at)
{
    const unsigned char *bytes = (const unsigned char *)*at;
    size_t length = sequence_length(bytes[0]);
    uint32_t code = length == 1 ? bytes[0] : bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++)
        code = code << 6 | (bytes[i] & 0x3fU);
    *at += length;
    return code;
}

static bool is_utf8(span bytes)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    for (const char *at = bytes.begin; at < bytes.end;) {
        unsigned char lead = (unsigned char)*at;
        size_t length = sequence_length(lead);
        if ((lead >= 0x80 && lead < 0xc2) || lead > 0xf4 || length > (size_t)(bytes.end - at))
            return false;
        for (size_t i = 1; i < length; i++)
            if ((at[i] & 0xc0) != 0x80)
                return false;
        uint32_t code = text_decode(&at);
        if (code < least[length] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
            return false;
    }
    return true;
}

static char *encode(char *out, uint32_t code)
{
    static const unsigned char lead[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length; i-- > 1; code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3f));
    out[0] = (char)(lead[length] | code);
    return out + length;
}

static uint32_t plain_form(uint32_t code)
{
    /* Full-width, Arabic-Indic, Persian and Devanagari. */
    static const uint32_t zeros[] = {0xff10, 0x660, 0x6f0, 0x966};
    if (code == '\t' || (code >= ' ' && code < 0x7f))
        return code;
    for (size_t i = 0; i < sizeof zeros / sizeof *zeros; i++)
        if (code - zeros[i] < 10)
            return '0' + (code - zeros[i]);
    if (code == 0x2212 || (code >= 0x2010 && code <= 0x2013) || code == 0xfe63 || code == 0xff0d)
        return '-';
    if (code == 0xff0b || code == 0xff1d)
        return code == 0xff0b ? '+' : '=';
    if (code == 0xa0 || (code >= 0x2000 && code <= 0x200a) || code == 0x202f || code == 0x205f ||
        code == 0x3000 || code == '\f' || code == '\v')
        return ' ';
    if (code == 0xfeff || code == 0x200b || code == 0x200e || code == 0x200f || code == 0x2060 ||
        (code >= 0x202a && code <= 0x202e) || code == 0x1a)
        return DROPPED;
    return code < 0xa0 ? REPLACEMENT : code;
}

text_line text_normalise(char *out, span bytes)
{
    text_line line = {.begin = out, .legacy = !is_utf8(bytes)};
    for (const char *at = bytes.begin; at < bytes.end;) {
        uint32_t code = line.legacy ? (unsigned char)*at++ : text_decode(&at);
        if (line.legacy && code >= 0x80 && code < 0xa0)
            code = windows_1252[code - 0x80];
        uint32_t plain = plain_form(code);
        if (out > line.begin && is_digit(out[-1])) {
            line.digit_gap |= plain == ' ' && code >= 0xa0 && skip_digits(at) == at + 3;
            line.real_blank |= (code == ' ' || code == '\t') && skip_blanks(at) < bytes.end;
        }
        if (plain != DROPPED)
            out = encode(out, plain);
    }
    memset(out, '\n', LINE_SLACK);
    line.end = out;
    return line;
}

span span_trim(span text)
{
    while (text.begin < text.end && is_blank(*text.begin))
        text.begin++;
    while (text.begin < text.end && is_blank(text.end[-1]))
        text.end--;
    return text;
}

bool span_has_any(span text, const char *characters)
{
    for (; *characters; characters++)
        if (memchr(text.begin, *characters, span_length(text)))
            return true;
    return false;
}

static bool matches(span text, const char *words, bool whole)
{
    while (*words) {
        size_t length = strcspn(words, " ");
        if ((whole ? length == span_length(text) : length <= span_length(text)) &&
            strncasecmp(text.begin, words, length) == 0)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

bool span_is(span text, const char *words)
{
    return matches(text, words, true);
}

bool span_starts(span text, const char *words)
{
    return matches(text, words, false);
}

bool name_ends(const char *name, const char *extensions)
{
    const char *dot = strrchr(name, '.');
    return dot && span_is((span){dot, dot + strlen(dot)}, extensions);
}

bool text_is_comment(span rest)
{
    const char *at = rest.begin;
    if (*at == '#') {
        while (*at == '#')
            at++;
        bool too_wide = at - rest.begin >= 3 && (*at == ',' || *at == ';' || *at == '\t');
        return !too_wide && !span_starts(rest, "#N/A #DIV/0 #VALUE! #REF! #NUM! #NAME? #NULL!");
    }
    return *at == '%' || (*at == '/' && at[1] == '/') || (*at == '`' && span_starts(rest, "```"));
}

excerpt text_excerpt(span text)
{
    excerpt out = {{0}};
    size_t length = span_length(text), room = sizeof out.text - sizeof "...";
    if (length > room) {
        for (length = room; (text.begin[length] & 0xc0) == 0x80;)
            length--;
        memcpy(out.text + length, "...", sizeof "...");
    }
    memcpy(out.text, text.begin, length);
    return out;
}
