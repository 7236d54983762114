/* The answers on record for the public data. The market splits of 7 rows are the benchmark's. */
#include "tests/search/records.h"
#include "tests/search/suite.h"
#include "tests/support/cases.h"

#include <string.h>

static void check_record(dioph_context *ctx, dioph_search *search, record *r, int64_t beyond)
{
    describe("%s", r->name);
    dioph_search_problem problem;
    CHECK(record_load(r, &problem, data_path("."), beyond));
    const int64_t count = r->knapsack ? beyond : r->answer;
    problem.goal = DIOPH_GOAL_FIRST;
    CHECK(search_for(ctx, search, &problem, NULL) == (count > 0));
    problem.goal = DIOPH_GOAL_ALL;
    CHECK(beyond || search_for(ctx, search, &problem, NULL) == count);
    system_release(&r->file);
}

int main(void)
{
    FILE *index = fopen(data_path("INDEX.tsv"), "r");
    CHECK(index);
    dioph_context *ctx = context_with((dioph_options){.threads = 2});
    dioph_search *search = dioph_search_new();
    size_t checked = 0;
    for (record r = {0}; record_next(&r, index);) {
        if (r.answer < 0 || strstr(r.name, "ms_07"))
            continue;
        for (int64_t beyond = 0; beyond <= r.knapsack; beyond++)
            check_record(ctx, search, &r, beyond);
        checked++;
    }
    CHECK(checked >= 33);
    dioph_search_free(search);
    dioph_context_free(ctx);
    fclose(index);
    return 0;
}
