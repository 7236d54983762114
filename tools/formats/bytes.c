/* The input side of a source: opening, waiting, and conversion to UTF-8. */
#include "tools/formats/state.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK = 1 << 16, SIGNATURE = 4, STOP_CHECK_MILLISECONDS = 100 };

static bool interrupted(reader *in)
{
    return reader_fail(in, READ_LIMIT, 0, "interrupted while reading");
}

static bool wait_for_input(reader *in)
{
    line_source *source = &in->source;
    struct pollfd request = {.fd = source->descriptor, .events = POLLIN};
    for (int timeout = 0;; timeout = STOP_CHECK_MILLISECONDS) {
        if (source->stop && *source->stop)
            return interrupted(in);
        int ready = poll(&request, 1, timeout);
        if (ready > 0 || (ready < 0 && errno != EINTR))
            return true;
        if (source->impatient)
            return false;
        if (timeout == 0 && source->before_wait && !source->before_wait(source->wait_data))
            return interrupted(in);
    }
}

/* Up to `size` bytes; none at the end, on failure, and when impatient. */
static size_t read_bytes(reader *in, char *out, size_t size)
{
    line_source *source = &in->source;
    if (source->descriptor < 0) {
        size_t count = span_length(source->memory) < size ? span_length(source->memory) : size;
        memcpy(out, source->memory.begin, count);
        source->memory.begin += count;
        source->exhausted = count == 0;
        return count;
    }
    while (!source->exhausted && wait_for_input(in)) {
        ssize_t count = read(source->descriptor, out, size);
        if (count > 0)
            return (size_t)count;
        source->exhausted = count == 0;
        if (count < 0 && errno != EINTR && errno != EAGAIN)
            return reader_fail(in, READ_BAD, 0, "cannot read: %s", strerror(errno));
    }
    return 0;
}

static size_t chunk_size(const reader *in)
{
    size_t wanted = in->options.max_memory / 32, left = span_length(in->source.memory);
    if (in->source.descriptor < 0 && left < wanted)
        wanted = left;
    return wanted < CHUNK ? wanted + SIGNATURE : CHUNK;
}

static bool read_raw(reader *in)
{
    line_source *source = &in->source;
    if (!buffer_reserve(in, &source->raw, source->raw_count + chunk_size(in), 1))
        return false;
    size_t count = read_bytes(in, (char *)source->raw.data + source->raw_count, chunk_size(in));
    source->raw_count += count;
    return count > 0;
}

/* By the byte-order mark, or else by the zero halves of ASCII characters. */
static const char *wide_encoding(const unsigned char *start)
{
    if (memcmp(start, "\xff\xfe\0\0", SIGNATURE) == 0)
        return "UTF-32LE";
    if (memcmp(start, "\0\0\xfe\xff", SIGNATURE) == 0)
        return "UTF-32BE";
    if (memcmp(start, "\xff\xfe", 2) == 0 || (start[0] && !start[1] && start[2] && !start[3]))
        return "UTF-16LE";
    if (memcmp(start, "\xfe\xff", 2) == 0 || (!start[0] && start[1] && !start[2] && start[3]))
        return "UTF-16BE";
    return NULL;
}

static bool choose_encoding(reader *in)
{
    line_source *source = &in->source;
    const char *encoding = in->options.encoding;
    if (source->raw_count >= SIGNATURE) {
        const unsigned char *start = source->raw.data;
        if (memcmp(start, "\x1f\x8b", 2) == 0 || memcmp(start, "\3757zX", SIGNATURE) == 0 ||
            memcmp(start, "\x28\xb5\x2f\xfd", SIGNATURE) == 0 || memcmp(start, "BZh9", 4) == 0)
            return reader_bad(in, "the file is compressed; unpack it into a pipe, as zcat does");
        if (memcmp(start, "PK\3\4", SIGNATURE) == 0 || memcmp(start, "\xd0\xcf\x11\xe0", 4) == 0)
            return reader_bad(in, "the file is an archive or a workbook; save the sheet as CSV");
        if (!encoding)
            encoding = wide_encoding(start);
    }
    if (!encoding)
        return true;
    source->converter = iconv_open("UTF-8", encoding);
    source->converting = (intptr_t)source->converter != -1;
    return source->converting || reader_bad(in, "the encoding '%.40s' is unknown", encoding);
}

static bool open_source(reader *in)
{
    line_source *source = &in->source;
    source->opened = true;
    if (source->path) {
        source->descriptor = open(source->path, O_RDONLY | O_CLOEXEC);
        if (source->descriptor < 0)
            return reader_bad(in, "cannot open: %s", strerror(errno));
    }
    while (source->raw_count < SIGNATURE && read_raw(in))
        continue;
    return in->status == READ_OK && choose_encoding(in);
}

/* Moves what is whole of `raw` to `out`, and returns how many bytes that gave. */
static size_t convert(reader *in, char *out, size_t room)
{
    line_source *source = &in->source;
    char *from = source->raw.data, *to = out;
    if (!source->converting) {
        memcpy(to, from, source->raw_count);
        to += source->raw_count;
        source->raw_count = 0;
    } else if (iconv(source->converter, &from, &source->raw_count, &to, &room) == (size_t)-1 &&
               to == out && (errno != EINVAL || source->exhausted)) {
        reader_fail(in, READ_BAD, source->at.line + 1,
                    "the text breaks off or is not in its encoding; --encoding names another");
    }
    memmove(source->raw.data, from, source->raw_count);
    return (size_t)(to - out);
}

bool source_fill(reader *in)
{
    line_source *source = &in->source;
    if (in->status != READ_OK || (!source->opened && !open_source(in)))
        return false;
    /* A byte becomes at most four. */
    size_t room = (source->converting ? 4 : 1) * (chunk_size(in) + source->raw_count), count = 0;
    if (!buffer_reserve(in, &source->text, source->filled + room + LINE_SLACK, 1))
        return false;
    char *out = (char *)source->text.data + source->filled;
    if (source->raw_count)
        count = convert(in, out, room);
    if (!count && !source->converting)
        count = read_bytes(in, out, chunk_size(in));
    while (!count && source->converting && in->status == READ_OK) {
        bool more = read_raw(in);
        if (source->raw_count)
            count = convert(in, out, room);
        if (!more)
            break;
    }
    source->filled += count;
    memset(out + count, '\n', LINE_SLACK);
    return count > 0;
}

void source_close(reader *in)
{
    line_source *source = &in->source;
    if (source->path && source->descriptor >= 0)
        close(source->descriptor);
    if (source->converting)
        iconv_close(source->converter);
    buffer_release(in, &source->raw);
    buffer_release(in, &source->text);
    buffer_release(in, &source->normalised);
}
