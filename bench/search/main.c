/* Times the search on the public problems, and checks each answer against the record. */
#include "tests/search/records.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const char usage[] =
    "usage: dioph-bench-search DATA count|first NAME[,NAME...] [THREADS [ISA]]\n"
    "Runs each problem of DATA/INDEX.tsv whose path holds a NAME, such as ms_06 or knapsack.\n";

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static bool is_named(const char *path, const char *names)
{
    for (size_t length; *names; names += length + (names[length] == ',')) {
        length = strcspn(names, ",");
        for (const char *at = path; *at; at++)
            if (strncmp(at, names, length) == 0)
                return true;
    }
    return false;
}

/* `expected` is the count, or -1 if that is unknown. */
static bool measure(dioph_context *ctx, dioph_search *search, const dioph_search_problem *problem,
                    const char *name, int64_t expected)
{
    const uint64_t earlier = dioph_context_counter(ctx, DIOPH_COUNTER_SEARCH_NODES);
    const double start = now();
    dioph_status status = dioph_search_prepare(ctx, search, problem);
    const double prepared = now();
    if (status == DIOPH_OK)
        status = dioph_search_run(ctx, search, NULL, NULL);
    const double end = now();
    int64_t count = -1;
    if (status != DIOPH_OK || dioph_matrix_get_i64(&count, dioph_search_count(search), 0, 0)) {
        printf("%-32s %s\n", name, dioph_context_message(ctx));
        return false;
    }
    const bool right = count == (problem->goal == DIOPH_GOAL_FIRST ? expected > 0 : expected);
    printf("%-32s %9.4f %9.4f %13" PRIu64 " %9" PRId64 "  %s\n", name, end - start,
           prepared - start, dioph_context_counter(ctx, DIOPH_COUNTER_SEARCH_NODES) - earlier,
           count,
           expected < 0 ? "none"
           : right      ? "agrees"
                        : "DIFFERS");
    fflush(stdout);
    return right || expected < 0;
}

/* A knapsack is searched at its Frobenius number, and for one solution at the next. */
static bool run_record(dioph_context *ctx, dioph_search *search, record *r, const char *folder,
                       dioph_goal goal)
{
    bool right = true;
    for (int64_t beyond = 0; beyond <= r->knapsack && right; beyond++) {
        dioph_search_problem problem;
        right = record_load(r, &problem, folder, beyond);
        problem.goal = beyond ? DIOPH_GOAL_FIRST : goal;
        if (right)
            right = measure(ctx, search, &problem, r->name, r->knapsack ? beyond : r->answer);
        else
            printf("%-32s cannot be read\n", r->name);
        system_release(&r->file);
    }
    return right;
}

static bool set_options(dioph_context *ctx, const char *threads, const char *isa)
{
    dioph_options options = DIOPH_OPTIONS_INIT;
    options.threads = strtoul(threads, NULL, 10);
    while (dioph_isa_name(options.isa) && strcmp(dioph_isa_name(options.isa), isa) != 0)
        options.isa++;
    return dioph_context_set_options(ctx, &options) == DIOPH_OK;
}

static int run_index(dioph_context *ctx, dioph_search *search, const char *folder, dioph_goal goal,
                     const char *names)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/INDEX.tsv", folder);
    FILE *index = fopen(path, "r");
    if (!index) {
        perror(path);
        return 2;
    }
    printf("%-32s %9s %9s %13s %9s  %s\n", "problem", "seconds", "preparing", "nodes", "solutions",
           "record");
    bool right = true;
    for (record r = {0}; record_next(&r, index);)
        if (is_named(r.name, names))
            right &= run_record(ctx, search, &r, folder, goal);
    fclose(index);
    return !right;
}

int main(int argc, char **argv)
{
    const bool first = argc > 2 && strcmp(argv[2], "first") == 0;
    if (argc < 4 || argc > 6 || (!first && strcmp(argv[2], "count") != 0)) {
        fputs(usage, stderr);
        return 2;
    }
    dioph_context *ctx = dioph_context_new();
    dioph_search *search = dioph_search_new();
    int status = 2;
    if (ctx && search && set_options(ctx, argc > 4 ? argv[4] : "1", argc > 5 ? argv[5] : "auto"))
        status =
            run_index(ctx, search, argv[1], first ? DIOPH_GOAL_FIRST : DIOPH_GOAL_COUNT, argv[3]);
    else
        fprintf(stderr, "%s\n", ctx && search ? dioph_context_message(ctx) : "out of memory");
    dioph_search_free(search);
    dioph_context_free(ctx);
    return status;
}
