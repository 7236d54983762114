#include "tools/program/output.h"

static text *open_output;

bool output_open(output *out, const char *path, bool resume, failure *why)
{
    out->text = (text){.sink = &out->sink};
    open_output = &out->text;
    return resume ? sink_reopen(&out->sink, path, why) : sink_open(&out->sink, path, why);
}

void output_close(output *out, failure *why)
{
    text_flush(&out->text);
    if (!why->status)
        sink_commit(&out->sink, why);
    open_output = NULL;
    sink_discard(&out->sink);
    text_release(&out->text);
}

void output_rescue(void)
{
    if (open_output && open_output->sealed)
        sink_write(open_output->sink, open_output->data, open_output->sealed, true);
}
