/* A kept line may differ from this release's answer and still be what an earlier release wrote for
 * the same system and options. */
#ifndef DIOPH_TOOLS_PROGRAM_EARLIER_H
#define DIOPH_TOOLS_PROGRAM_EARLIER_H

#include "tools/program/session.h"

/* `line` is a whole JSON line of solve or kernel, and `fresh` this release's for `current`, whose
 * result is overwritten. Both are terminated. A failure on the way is recorded, and gives false. */
bool is_earlier_answer(session *run, job *current, const char *line, const char *fresh);

/* Whether a line that breaks off agrees with `fresh` up to where releases may differ. */
bool starts_like_answer(const char *line, const char *fresh);

#endif
