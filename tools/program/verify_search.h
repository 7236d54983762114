/* Checks an answer of the search command. */
#ifndef DIOPH_TOOLS_PROGRAM_VERIFY_SEARCH_H
#define DIOPH_TOOLS_PROGRAM_VERIFY_SEARCH_H

#include "tools/program/claims.h"
#include "tools/program/session.h"

/* As the functions of dioph/verify.h, but `verdict` comes in zeroed. Settles the system's bounds.
 */
dioph_status check_search(session *run, dioph_verdict *verdict, const stated_answer *stated,
                          job *current);

#endif
