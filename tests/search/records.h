/* The public search problems and their answers on record, for the tests and the benchmark. */
#ifndef DIOPH_TESTS_SEARCH_RECORDS_H
#define DIOPH_TESTS_SEARCH_RECORDS_H

#include "tools/formats/system.h"

#include <dioph/search.h>
#include <stdio.h>

typedef struct record {
    char name[128];     /* its path in the data folder */
    bool knapsack;      /* `answer` is then the Frobenius number, and else the count */
    int64_t answer;     /* -1 if none is on record */
    linear_system file; /* after record_load */
} record;

/* Reads on in INDEX.tsv to the next search problem. Start from all zeros. */
bool record_next(record *out, FILE *index);

/* Reads its file, and states the problem: 0/1 unless the file has bounds, and for a knapsack x >= 0
 * with b the Frobenius number plus `beyond`. system_release(&r->file) frees it. */
bool record_load(record *r, dioph_search_problem *problem, const char *folder, int64_t beyond);

#endif
