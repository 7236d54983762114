/* Checks a stated answer of solve or kernel, under the context's flags. */
#ifndef DIOPH_TOOLS_PROGRAM_VERIFY_SOLUTIONS_H
#define DIOPH_TOOLS_PROGRAM_VERIFY_SOLUTIONS_H

#include "tools/program/claims.h"

dioph_status check_solutions(dioph_context *ctx, dioph_verdict *verdict,
                             const stated_answer *stated, const linear_system *system);

#endif
