/* Refusals for the parts that this build does not have yet. */
#include "tools/models/model.h"
#include "tools/program/search.h"

#include <dioph/congruence.h>
#include <dioph/forms.h>
#include <dioph/gcd.h>
#include <dioph/lll.h>
#include <dioph/rational.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"
#define PENDING __attribute__((weak))
PENDING dioph_status dioph_hnf(dioph_context *c, dioph_result *r, const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_snf(dioph_context *c, dioph_result *r, const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_lll(dioph_context *c, dioph_result *r, const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_gcd(dioph_context *c, dioph_result *r, const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_det(dioph_context *c, dioph_result *r, const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_inverse(dioph_context *c, dioph_result *r, const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_verify_kernel(dioph_context *c, dioph_verdict *v, const dioph_claim *k,
                                         const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_verify_hnf(dioph_context *c, dioph_verdict *v, const dioph_claim *k,
                                      const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_verify_snf(dioph_context *c, dioph_verdict *v, const dioph_claim *k,
                                      const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_verify_lll(dioph_context *c, dioph_verdict *v, const dioph_claim *k,
                                      const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_verify_gcd(dioph_context *c, dioph_verdict *v, const dioph_claim *k,
                                      const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_verify_det(dioph_context *c, dioph_verdict *v, const dioph_claim *k,
                                      const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_verify_inverse(dioph_context *c, dioph_verdict *v, const dioph_claim *k,
                                          const dioph_matrix *a)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_verify_solve(dioph_context *c, dioph_verdict *v, const dioph_claim *k,
                                        const dioph_matrix *a, const dioph_matrix *b)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_verify_solve_mod(dioph_context *c, dioph_verdict *v,
                                            const dioph_claim *k, const dioph_matrix *a,
                                            const dioph_matrix *b, const dioph_matrix *q)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING dioph_status dioph_solve_mod(dioph_context *c, dioph_result *v, const dioph_matrix *a,
                                     const dioph_matrix *b, const dioph_matrix *q)
{
    return DIOPH_ERR_UNSUPPORTED;
}
PENDING void dioph_claim_init(dioph_claim *k, size_t size, const dioph_result *r)
{
    memset(k, 0, size);
}
PENDING const char *dioph_fault_name(dioph_fault f)
{
    return "";
}
void run_search(session *run)
{
    fail(&run->why, OUTCOME_BAD, "search is not built yet");
}
dioph_status check_search(session *run, dioph_verdict *v, const stated_answer *s, linear_system *y)
{
    return DIOPH_ERR_UNSUPPORTED;
}
#ifndef HAS_MODELS
static read_status refuse(model_report *r)
{
    strcpy(r->message, "models are not built yet");
    return READ_BAD;
}
read_status model_read_system(model_report *r, linear_system *o, reader *i)
{
    return refuse(r);
}
read_status model_reformulate(model_report *r, dioph_context *c, FILE *o, const char *n, FILE *m,
                              reader *i)
{
    return refuse(r);
}
read_status model_map_back(model_report *r, FILE *o, bool j, const char *m, const char *s)
{
    return refuse(r);
}
#endif
