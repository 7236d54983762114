/* Batches from and to int64 arrays, without the GIL. Systems go through in chunks whose results
 * stay in the cache and are reused. _batch.py has made the arrays. */
#include "binding.h"

#include <string.h>

#define CHUNK_BYTES_PER_THREAD (1 << 18)
#define SIGNAL_SECONDS 0.05

enum { GROUP = 16 }; /* the library solves small systems side by side, in multiples of this */

enum { SOLVABLE, RANK, METHOD, WIDTH, SUMMARY_FIELDS };

typedef struct batch {
    Py_ssize_t count, m, n;
    Py_buffer a, b, summary, particular, kernel;
    /* One slot per system, filled only where the answer does not fit the arrays. */
    dioph_result **kept;
    dioph_result **chunk;
    size_t chunk_size;
    size_t chunk_start; /* the index of the system in chunk[0] */
} batch;

/* Fills the system's part of the arrays. False, and zeros, if an entry is beyond int64 or the
 * kernel is larger than that of a matrix of full rank. */
static bool export_answer(const batch *work, size_t index, const dioph_result *result)
{
    size_t n = (size_t)work->n;
    size_t dimension = work->n > work->m ? n - (size_t)work->m : 0;
    int64_t *summary = (int64_t *)work->summary.buf + index * SUMMARY_FIELDS;
    int64_t *particular = (int64_t *)work->particular.buf + index * n;
    int64_t *kernel = (int64_t *)work->kernel.buf + index * dimension * n;
    summary[SOLVABLE] = dioph_result_solvable(result);
    summary[RANK] = (int64_t)dioph_result_rank(result);
    summary[METHOD] = dioph_result_method(result);
    summary[WIDTH] = dioph_result_width(result);
    const dioph_matrix *basis = dioph_result_part(result, DIOPH_PART_KERNEL);
    const dioph_matrix *point = dioph_result_part(result, DIOPH_PART_PARTICULAR);
    if (summary[SOLVABLE] && dioph_matrix_rows(basis) == dimension &&
        dioph_matrix_export_i64(particular, point) == DIOPH_OK &&
        dioph_matrix_export_i64(kernel, basis) == DIOPH_OK)
        return true;
    memset(particular, 0, n * sizeof *particular);
    memset(kernel, 0, dimension * n * sizeof *kernel);
    return !summary[SOLVABLE];
}

static dioph_status solve_chunk(dioph_context *ctx, batch *work, size_t first, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!work->chunk[i])
            work->chunk[i] = dioph_result_new();
        if (!work->chunk[i])
            return DIOPH_ERR_MEMORY;
    }
    work->chunk_start = first;
    size_t m = (size_t)work->m, n = (size_t)work->n;
    dioph_status status = dioph_solve_batch_i64(ctx, work->chunk, count, m, n,
                                                (const int64_t *)work->a.buf + first * m * n,
                                                (const int64_t *)work->b.buf + first * m);
    for (size_t i = 0; status == DIOPH_OK && i < count; i++) {
        if (!export_answer(work, first + i, work->chunk[i])) {
            work->kept[first + i] = work->chunk[i];
            work->chunk[i] = NULL;
        }
    }
    return status;
}

/* Between chunks, signals are heard and the time limit is set to what remains of it. */
static dioph_status solve_all(call *self, batch *work)
{
    dioph_status status = DIOPH_OK;
    double checked = self->started;
    size_t count = (size_t)work->count;
    for (size_t first = 0; status == DIOPH_OK && first < count; first += work->chunk_size) {
        double now = seconds_now();
        if (now - checked > SIGNAL_SECONDS) {
            if (!call_check_signals(self))
                return DIOPH_ERR_CANCELLED;
            checked = now;
        }
        status = call_pass_on_time_limit(self);
        size_t size = count - first < work->chunk_size ? count - first : work->chunk_size;
        if (status == DIOPH_OK)
            status = solve_chunk(self->ctx, work, first, size);
    }
    return status;
}

/* The library's message numbers the systems of one chunk; this one numbers those of the batch. */
static void name_failed_system(const batch *work)
{
    PyObject *type = PyErr_Occurred();
    for (size_t i = 0; i < work->chunk_size && work->chunk[i]; i++) {
        dioph_status status = dioph_result_status(work->chunk[i]);
        if (status != DIOPH_OK) {
            if (status != DIOPH_ERR_CANCELLED && type == exception_for(status))
                PyErr_Format(type, "system %zu: %s", work->chunk_start + i,
                             dioph_result_message(work->chunk[i]));
            return;
        }
    }
}

/* Moves the kept results into a dict from index to capsule. */
static PyObject *collect_kept(batch *work)
{
    PyObject *dict = PyDict_New();
    for (Py_ssize_t i = 0; dict && i < work->count; i++) {
        if (!work->kept[i])
            continue;
        PyObject *capsule = result_to_capsule(work->kept[i]);
        work->kept[i] = NULL;
        PyObject *key = capsule ? PyLong_FromSsize_t(i) : NULL;
        if (!key || PyDict_SetItem(dict, key, capsule) != 0)
            Py_CLEAR(dict);
        Py_XDECREF(key);
        Py_XDECREF(capsule);
    }
    return dict;
}

static size_t chunk_size(const batch *work, size_t threads)
{
    size_t row_bytes = ((size_t)work->n + 8) * sizeof(int64_t);
    size_t fitting = CHUNK_BYTES_PER_THREAD / row_bytes / ((size_t)work->n + 8);
    size_t per_thread = (fitting / GROUP + 1) * GROUP;
    bool several = threads > 1 && threads <= DIOPH_MAX_THREADS;
    return several ? 4 * threads * per_thread : per_thread;
}

PyObject *py_solve_batch(PyObject *module, PyObject *args)
{
    (void)module;
    call self;
    batch work = {0};
    if (!PyArg_ParseTuple(args, "O&(nnn)y*y*w*w*w*", parse_options, &self, &work.count, &work.m,
                          &work.n, &work.a, &work.b, &work.summary, &work.particular, &work.kernel))
        return NULL;
    work.chunk_size = chunk_size(&work, self.options.threads);
    size_t slots = (size_t)work.count + work.chunk_size;
    work.kept = PyMem_Calloc(slots, sizeof *work.kept);
    PyObject *kept = NULL;
    if (work.kept) {
        work.chunk = work.kept + work.count;
        if (call_begin(&self) && call_end(&self, solve_all(&self, &work)))
            kept = collect_kept(&work);
        else
            name_failed_system(&work);
        for (size_t i = 0; i < slots; i++)
            dioph_result_free(work.kept[i]);
        PyMem_Free(work.kept);
    } else {
        PyErr_NoMemory();
    }
    Py_buffer *buffers[] = {&work.a, &work.b, &work.summary, &work.particular, &work.kernel};
    for (size_t i = 0; i < sizeof buffers / sizeof *buffers; i++)
        PyBuffer_Release(buffers[i]);
    return kept;
}
