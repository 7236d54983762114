/* Options, errors, the GIL and Ctrl-C. */
#include "binding.h"

#include <time.h>

/* Kept between quick calls, for their memory. The GIL guards them. */
static dioph_context *spare_context;
static dioph_result *spare_result;

/* After a longer call that memory may be large, and allocating it again costs little. */
#define QUICK_SECONDS 0.01

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

PyObject *exception_for(dioph_status status)
{
    switch (status) {
    case DIOPH_ERR_MEMORY:
    case DIOPH_ERR_LIMIT:
        return PyExc_MemoryError;
    case DIOPH_ERR_TIME_LIMIT:
        return PyExc_TimeoutError;
    case DIOPH_ERR_CANCELLED:
    case DIOPH_ERR_INTERNAL:
        return PyExc_RuntimeError;
    default:
        return PyExc_ValueError;
    }
}

bool succeeded(const dioph_context *ctx, dioph_status status)
{
    if (PyErr_Occurred())
        return false;
    if (status == DIOPH_OK)
        return true;
    const char *message = ctx ? dioph_context_message(ctx) : "";
    PyErr_SetString(exception_for(status), *message ? message : dioph_status_text(status));
    return false;
}

bool call_check_signals(call *self)
{
    PyEval_RestoreThread(self->thread);
    bool go_on = !PyErr_Occurred() && PyErr_CheckSignals() == 0;
    self->thread = PyEval_SaveThread();
    return go_on;
}

static bool on_progress(void *data, const char *stage, uint64_t done, uint64_t total)
{
    (void)stage;
    (void)done;
    (void)total;
    return call_check_signals(data);
}

int parse_options(PyObject *tuple, void *call_out)
{
    call *self = call_out;
    *self = (call){.options = DIOPH_OPTIONS_INIT};
    dioph_options *options = &self->options;
    int method, width, isa;
    unsigned flags;
    Py_ssize_t threads, memory_limit;
    if (!PyArg_ParseTuple(tuple, "Iiiinddn", &flags, &method, &width, &isa, &threads,
                          &options->time_limit, &options->delta, &memory_limit))
        return 0;
    options->flags = flags;
    options->method = (dioph_method)method;
    options->min_width = (dioph_width)width;
    options->isa = (dioph_isa)isa;
    options->threads = (size_t)threads;
    options->memory_limit = (size_t)memory_limit;
    options->progress = on_progress;
    options->progress_data = self;
    return 1;
}

bool call_begin(call *self)
{
    self->ctx = spare_context ? spare_context : dioph_context_new();
    spare_context = NULL;
    dioph_status status =
        self->ctx ? dioph_context_set_options(self->ctx, &self->options) : DIOPH_ERR_MEMORY;
    if (!succeeded(self->ctx, status)) {
        spare_context = self->ctx;
        return false;
    }
    self->started = seconds_now();
    self->thread = PyEval_SaveThread();
    return true;
}

dioph_status call_pass_on_time_limit(call *self)
{
    dioph_options options = self->options;
    if (options.time_limit == 0)
        return DIOPH_OK;
    options.time_limit -= seconds_now() - self->started;
    if (options.time_limit <= 0)
        return DIOPH_ERR_TIME_LIMIT;
    return dioph_context_set_options(self->ctx, &options);
}

bool call_end(call *self, dioph_status status)
{
    PyEval_RestoreThread(self->thread);
    bool ok = succeeded(self->ctx, status);
    self->quick = seconds_now() - self->started < QUICK_SECONDS;
    if (!spare_context && self->quick)
        spare_context = self->ctx;
    else
        dioph_context_free(self->ctx);
    return ok;
}

dioph_result *call_begin_result(call *self)
{
    dioph_result *result = spare_result ? spare_result : dioph_result_new();
    spare_result = NULL;
    if (succeeded(NULL, result ? DIOPH_OK : DIOPH_ERR_MEMORY) && call_begin(self))
        return result;
    dioph_result_free(result);
    return NULL;
}

PyObject *call_end_result(call *self, dioph_result *result, dioph_status status)
{
    PyObject *answer = call_end(self, status) ? result_to_python(result) : NULL;
    if (!spare_result && self->quick)
        spare_result = result;
    else
        dioph_result_free(result);
    return answer;
}
