/* Refusals for the parts that this build does not have yet. */
#include "tools/program/search.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"
#define PENDING __attribute__((weak))
PENDING dioph_search *dioph_search_new(void)
{
    static char none;
    return (dioph_search *)&none;
}
PENDING void dioph_search_free(dioph_search *s)
{
}
PENDING dioph_status dioph_search_prepare(dioph_context *c, dioph_search *s,
                                          const dioph_search_problem *p)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_search_run(dioph_context *c, dioph_search *s, dioph_solution_fn f,
                                      void *d)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_search_run_part(dioph_context *c, dioph_search *s, size_t p, size_t q,
                                           dioph_solution_fn f, void *d)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING uint64_t dioph_search_fingerprint(const dioph_search *s)
{
    return 0;
}
PENDING const dioph_matrix *dioph_search_count(const dioph_search *s)
{
    return NULL;
}
PENDING const dioph_matrix *dioph_search_solution(const dioph_search *s)
{
    return NULL;
}
