/* Reads --json answers back, as claims to be checked. */
#ifndef DIOPH_TOOLS_PROGRAM_CLAIMS_H
#define DIOPH_TOOLS_PROGRAM_CLAIMS_H

#include "tools/program/commands.h"

#include <dioph/verify.h>

/* Its matrices last until the next is read. */
typedef struct stated_answer {
    const command *of;
    size_t line;
    dioph_claim claim;
    uint32_t flags; /* that the answer says it was computed with */
    bool singular;
    search_goal goal;
    const dioph_matrix *count, *solutions;
} stated_answer;

typedef struct claim_reader claim_reader;

claim_reader *claims_open(const char *path, const read_options *limits, failure *why);
claim_reader *claims_open_line(const char *line, const read_options *limits, failure *why);
void claims_close(claim_reader *in);

/* False at the end, and after a failure, which is then recorded. */
bool claims_next(claim_reader *in, stated_answer *out);

const char *claims_name(const claim_reader *in);

#endif
