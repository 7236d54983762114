/* Continues a batch from the JSON lines that an earlier run left. */
#ifndef DIOPH_TOOLS_PROGRAM_RESUME_H
#define DIOPH_TOOLS_PROGRAM_RESUME_H

#include "tools/program/intake.h"
#include "tools/program/session.h"

/* Passes over the systems that the session's output file already answers, and finishes a broken
 * last line. A file that holds anything else is refused and left as it was. */
bool skip_answered(session *run, intake *from);

#endif
