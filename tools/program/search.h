/* The search command. */
#ifndef DIOPH_TOOLS_PROGRAM_SEARCH_H
#define DIOPH_TOOLS_PROGRAM_SEARCH_H

#include "tools/program/claims.h"
#include "tools/program/session.h"

void run_search(session *run);

dioph_status check_search(session *run, dioph_verdict *verdict, const stated_answer *stated,
                          linear_system *system);

#endif
