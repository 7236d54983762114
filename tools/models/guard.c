#include "tools/models/guard.h"

#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_SIZE = 400 };

typedef enum holding_kind {
    HOLDS_ARRAY,
    HOLDS_MATRIX,
    HOLDS_RESULT,
    HOLDS_READER,
    HOLDS_FILE
} holding_kind;

typedef struct holding {
    struct holding *next;
    holding_kind kind;
    void *object;
    size_t count; /* of rationals in an array */
} holding;

struct guard {
    model_report *report;
    const char *name;
    read_status status;
    jmp_buf exit;
    holding *holdings;
    char complaint[LINE_SIZE], partial[LINE_SIZE], last_output[LINE_SIZE],
        previous_output[LINE_SIZE];
};

void guard_fail(guard *work, read_status status, size_t line, const char *text, ...)
{
    char *message = work->report->message;
    size_t size = sizeof work->report->message;
    int used = line ? snprintf(message, size, "%.500s:%zu: ", work->name, line)
                    : snprintf(message, size, "%.500s: ", work->name);
    va_list arguments;
    va_start(arguments, text);
    vsnprintf(message + used, size - (size_t)used, text, arguments);
    va_end(arguments);
    work->status = status;
    longjmp(work->exit, 1);
}

void guard_fail_as(guard *work, read_status status, const reader *in)
{
    snprintf(work->report->message, sizeof work->report->message, "%s", reader_message(in));
    work->status = status;
    longjmp(work->exit, 1);
}

void guard_rename(guard *work, const char *name)
{
    work->name = name;
}

void guard_check(guard *work, dioph_status status)
{
    if (status != DIOPH_OK)
        guard_fail(work, READ_LIMIT, 0, "%s", dioph_status_text(status));
}

const char *guard_complaint(const guard *work)
{
    return work->complaint;
}

/* GLPK prints a line in several pieces. */
static int keep_output(void *data, const char *text)
{
    guard *work = data;
    char *line = work->partial;
    size_t used = strlen(line);
    snprintf(line + used, LINE_SIZE - used, "%.*s", (int)strcspn(text, "\n"), text);
    if (!strchr(text, '\n'))
        return 1;
    const char *place = strchr(line, ':');
    if (*line == '/' && place && !strstr(line, ": warning:"))
        memcpy(work->complaint, place + 1, strlen(place));
    memcpy(work->previous_output, work->last_output, LINE_SIZE);
    memcpy(work->last_output, line, LINE_SIZE);
    *line = '\0';
    return 1;
}

/* GLPK has printed the cause, and then where in its source it stopped. */
static void leave_glpk(void *data)
{
    guard *work = data;
    guard_fail(work, strstr(work->previous_output, "memory") ? READ_LIMIT : READ_BAD, 0,
               "GLPK stopped: %s", work->previous_output);
}

static void release(holding *held)
{
    if (!held->object)
        return;
    for (size_t i = 0; i < held->count; i++)
        mpq_clear(((mpq_t *)held->object)[i]);
    if (held->kind == HOLDS_MATRIX)
        dioph_matrix_free(held->object);
    else if (held->kind == HOLDS_RESULT)
        dioph_result_free(held->object);
    else if (held->kind == HOLDS_READER)
        reader_close(held->object);
    else if (held->kind == HOLDS_FILE)
        fclose(held->object);
    else
        free(held->object);
}

static void run_guarded(guard *work, void (*job)(guard *work, void *data), void *data)
{
    if (setjmp(work->exit) == 0)
        job(work, data);
}

read_status guard_run(model_report *report, const char *name, void (*job)(guard *work, void *data),
                      void *data)
{
    guard work = {.report = report, .name = name};
    *report = (model_report){.infeasible = false};
    glp_term_hook(keep_output, &work);
    glp_error_hook(leave_glpk, &work);
    run_guarded(&work, job, data);
    glp_free_env();
    while (work.holdings) {
        holding *held = work.holdings;
        work.holdings = held->next;
        release(held);
        free(held);
    }
    return work.status;
}

static void *hold(guard *work, holding_kind kind, void *object)
{
    holding record = {work->holdings, kind, object, 0},
            *held = object ? malloc(sizeof *held) : NULL;
    if (!held) {
        release(&record);
        guard_fail(work, READ_LIMIT, 0, "out of memory");
    }
    *held = record;
    work->holdings = held;
    return object;
}

void *guard_array(guard *work, size_t count, size_t size)
{
    return hold(work, HOLDS_ARRAY, calloc(count + 1, size));
}

mpq_t *guard_rationals(guard *work, size_t count)
{
    mpq_t *values = guard_array(work, count, sizeof *values);
    for (size_t i = 0; i <= count; i++)
        mpq_init(values[i]);
    work->holdings->count = count + 1;
    return values;
}

dioph_matrix *guard_matrix(guard *work, size_t rows, size_t cols)
{
    return hold(work, HOLDS_MATRIX, dioph_matrix_new(rows, cols));
}

dioph_result *guard_result(guard *work)
{
    return hold(work, HOLDS_RESULT, dioph_result_new());
}

reader *guard_reader(guard *work, const char *path)
{
    static const read_options defaults;
    return hold(work, HOLDS_READER, reader_open(path, &defaults));
}

FILE *guard_temporary_file(guard *work)
{
    FILE *file = tmpfile();
    if (!file)
        guard_fail(work, READ_LIMIT, 0, "cannot create a temporary file: %s", strerror(errno));
    return hold(work, HOLDS_FILE, file);
}
