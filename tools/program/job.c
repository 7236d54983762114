#include "tools/program/job.h"

#include "tools/program/faults.h"

#include <stdlib.h>
#include <string.h>

/* The weight that a chunk's slots may keep between them. */
enum { KEPT_WEIGHT = 1 << 21 };

void job_release(job *done)
{
    system_release(&done->system);
    dioph_result_free(done->result);
    *done = (job){0};
}

uint64_t job_weight(const job *waiting)
{
    const dioph_matrix *a = waiting->system.a;
    double side = (double)dioph_matrix_rows(a) + (double)dioph_matrix_cols(a);
    size_t words = dioph_matrix_row_i64(a, 0) ? 1 : 1 + dioph_matrix_max_bits(a) / 64;
    double weight = 128 + side * side * (double)words / 2;
    return weight < 0x1p48 ? (uint64_t)weight : (uint64_t)1 << 48;
}

job *chunk_spare(chunk *list)
{
    if (list->count == list->capacity) {
        size_t capacity = 2 * list->capacity + 1;
        list->jobs = must_have(realloc(list->jobs, capacity * sizeof(job)));
        memset(list->jobs + list->count, 0, (capacity - list->count) * sizeof(job));
        list->capacity = capacity;
    }
    return &list->jobs[list->count];
}

uint64_t chunk_kept_weight(const chunk *list)
{
    return 4 * KEPT_WEIGHT / list->capacity;
}

void chunk_trim(chunk *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (job_weight(&list->jobs[i]) > chunk_kept_weight(list))
            job_release(&list->jobs[i]);
}

void chunk_release(chunk *list)
{
    for (size_t i = 0; i < list->capacity; i++)
        job_release(&list->jobs[i]);
    free(list->jobs);
    *list = (chunk){0};
}
