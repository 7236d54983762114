#include "tools/formats/state.h"
#include "tools/formats/swar.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* The first byte that is not printable ASCII. The line feeds after the text stop it. */
static const char *skip_printable(const char *at)
{
#ifdef __SSE2__
    for (;; at += 64) {
        uint64_t flags = 0;
        for (int part = 0; part < 64; part += 16) {
            __m128i next =
                _mm_add_epi8(_mm_loadu_si128((const __m128i *)(at + part)), _mm_set1_epi8(1));
            flags |= (uint64_t)_mm_movemask_epi8(_mm_cmplt_epi8(next, _mm_set1_epi8(0x21))) << part;
        }
        if (flags)
            return at + __builtin_ctzll(flags);
    }
#else
    for (;; at += 8) {
        uint64_t word = swar_load(at);
        uint64_t flags =
            ((word - EACH_BYTE(0x20)) | (word + EACH_BYTE(1)) | word) & EACH_BYTE(0x80);
        if (flags)
            return at + swar_first(flags);
    }
#endif
}

/* Drops the text that nobody can return to. */
static void compact(line_source *source)
{
    size_t drop = source->marked ? source->mark.offset : source->at.offset;
    if (drop == 0)
        return;
    char *text = source->text.data;
    memmove(text, text + drop, source->filled - drop + LINE_SLACK);
    source->filled -= drop;
    source->at.offset -= drop;
    source->mark.offset = 0;
}

/* Finds the length of the line at source.at, reading as far as that takes. */
static bool measure_line(reader *in, size_t *length, bool *unusual)
{
    line_source *source = &in->source;
    for (;;) {
        if (source->at.offset + *length == source->filled) {
            compact(source);
            if (!source_fill(in))
                return in->status == READ_OK && source->exhausted && *length > 0;
        }
        const char *text = source->text.data, *begin = text + source->at.offset;
        if (source->at.after_cr) {
            source->at.after_cr = false;
            source->at.offset += *begin == '\n';
            continue;
        }
        const char *end = skip_printable(begin + *length);
        for (; !is_line_end(*end); end = skip_printable(end + 1)) {
            if (*end == '\0')
                return reader_fail(in, READ_BAD, source->at.line + 1,
                                   "a zero byte: this is not a text file, or it needs --encoding");
            *unusual |= *end != '\t';
        }
        *length = (size_t)(end - begin);
        if (end < text + source->filled)
            return true;
    }
}

static bool next_line(reader *in)
{
    static const char no_line[LINE_SLACK] = {'\n'};
    line_source *source = &in->source;
    size_t length = 0;
    bool unusual = false;
    in->line = (text_line){.begin = no_line, .end = no_line};
    in->at = no_line;
    if (in->status != READ_OK || !measure_line(in, &length, &unusual))
        return false;
    const char *begin = (const char *)source->text.data + source->at.offset;
    source->line_offset = source->at.offset;
    source->at.offset += length + (source->at.offset + length < source->filled);
    source->at.after_cr = begin[length] == '\r';
    source->at.line++;
    if (!unusual)
        in->line = (text_line){.begin = begin, .end = begin + length};
    else if (buffer_reserve(in, &source->normalised, length + LINE_SLACK, NORMALISED_GROWTH))
        in->line = text_normalise(source->normalised.data, (span){begin, begin + length});
    in->at = in->line.begin;
    return in->status == READ_OK;
}

bool source_line(reader *in)
{
    while (next_line(in))
        if (in->source.at.line > in->options.skip_lines)
            return true;
    return false;
}

bool source_content(reader *in)
{
    while (source_line(in)) {
        in->at = skip_blanks(in->at);
        if (!rest_is_empty(in))
            return true;
    }
    return false;
}

void source_unread(reader *in)
{
    line_source *source = &in->source;
    source->at = (source_place){.offset = source->line_offset, .line = source->at.line - 1};
    in->at = in->line.end;
}

void source_mark(reader *in)
{
    in->source.mark = in->source.at;
    in->source.marked = true;
}

void source_rewind(reader *in)
{
    in->source.at = in->source.mark;
    in->source.marked = false;
    in->at = in->line.end;
}
