#include "tools/formats/state.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_DIMENSION = 10000000, DEFAULT_DIGITS = 10000000, DEFAULT_DEPTH = 200 };
#define DEFAULT_MEMORY (SIZE_MAX > UINT32_MAX ? (size_t)(UINT64_C(4) << 30) : SIZE_MAX / 4)

static format_reader *const format_readers[FORMAT_MPS + 1] = {[FORMAT_PLAIN] = plain_read,
                                                              [FORMAT_EQUATIONS] = equations_read,
                                                              [FORMAT_JSON] = json_read,
                                                              [FORMAT_4TI2] = fourti2_read,
                                                              [FORMAT_MATRIX_MARKET] =
                                                                  matrix_market_read,
                                                              [FORMAT_SMS] = sms_read,
                                                              [FORMAT_CSV] = table_read,
                                                              [FORMAT_TSV] = table_read,
                                                              [FORMAT_ROWS] = table_read,
                                                              [FORMAT_BRACKETS] = brackets_read};

static size_t or_default(size_t value, size_t fallback)
{
    return value ? value : fallback;
}

static reader *reader_new(const char *name, const read_options *options)
{
    reader *in = calloc(1, sizeof *in);
    if (!in)
        return NULL;
    in->name = name;
    in->options = *options;
    in->options.max_dimension = or_default(options->max_dimension, DEFAULT_DIMENSION);
    in->options.max_digits = or_default(options->max_digits, DEFAULT_DIGITS);
    in->options.max_depth = or_default(options->max_depth, DEFAULT_DEPTH);
    in->options.max_memory = or_default(options->max_memory, DEFAULT_MEMORY);
    in->words_allowed = in->options.max_digits >= 19;
    in->scan_words = options->portable ? NULL : words_scanner();
    in->source.descriptor = -1;
    in->at = in->line.begin = in->line.end = "\n";
    mpq_inits(in->number, in->divisor, NULL);
    return in;
}

reader *reader_open(const char *path, const read_options *options)
{
    bool standard = !path || strcmp(path, "-") == 0;
    reader *in = reader_new(standard ? "<stdin>" : path, options);
    if (in && standard)
        in->source.descriptor = STDIN_FILENO;
    else if (in)
        in->source.path = path;
    return in;
}

reader *reader_open_memory(const char *name, const void *bytes, size_t size,
                           const read_options *options)
{
    reader *in = reader_new(name, options);
    const char *text = size ? bytes : "";
    if (in)
        in->source.memory = (span){text, text + size};
    return in;
}

void reader_close(reader *in)
{
    if (!in)
        return;
    source_close(in);
    integers_release(in, &in->values);
    integers_release(in, &in->aside);
    buffer_release(in, &in->cells);
    buffer_release(in, &in->digits);
    mpq_clears(in->number, in->divisor, NULL);
    free(in);
}

static bool settle_format(reader *in)
{
    if (in->format == FORMAT_AUTO)
        in->format = in->options.format;
    if (in->format == FORMAT_AUTO && !detect_format(in))
        return false;
    return format_readers[in->format] ||
           reader_fail(in, READ_MODEL, 0,
                       "this is an %s model, which only search and reformulate read",
                       in->format == FORMAT_LP ? "LP" : "MPS");
}

read_status reader_next(reader *in, linear_system *out)
{
    if (in->status != READ_OK || !settle_format(in) || !reader_allocated(in, system_start(out)))
        return in->status;
    in->system_bytes = 0;
    integers_clear(&in->values);
    out->file = in->name;
    if (format_readers[in->format](in, out)) {
        in->systems++;
        return READ_OK;
    }
    if (in->systems == 0)
        reader_fail(in, READ_BAD, 0, "the input holds no system");
    else if (in->status == READ_OK)
        in->status = READ_END;
    return in->status;
}

read_status reader_line(reader *in, const char **begin, size_t *length)
{
    if (in->status == READ_MODEL)
        in->status = READ_OK;
    if (!source_line(in))
        return in->status == READ_OK ? READ_END : in->status;
    *begin = in->line.begin;
    *length = (size_t)(in->line.end - in->line.begin);
    return READ_OK;
}

const char *reader_message(const reader *in)
{
    return in->message;
}

const char *reader_name(const reader *in)
{
    return in->name;
}

input_format reader_format(const reader *in)
{
    return in->format;
}

void reader_on_wait(reader *in, bool (*before_wait)(void *data), void *data)
{
    in->source.before_wait = before_wait;
    in->source.wait_data = data;
}

void reader_stop_on(reader *in, const volatile sig_atomic_t *stop)
{
    in->source.stop = stop;
}
