/* The table of options: parsing, help, the man page and shell completion all come from it. */
#ifndef DIOPH_TOOLS_PROGRAM_OPTIONS_H
#define DIOPH_TOOLS_PROGRAM_OPTIONS_H

#include "tools/program/commands.h"

typedef enum option_group { GROUP_PROBLEM, GROUP_OUTPUT, GROUP_RUNNING, GROUP_INPUT } option_group;

/* A heading; NULL past the last. */
const char *option_group_name(option_group group);

typedef struct option {
    option_group group;
    unsigned commands;    /* of command_id */
    const char *name;     /* without the dashes */
    const char *argument; /* NULL for a switch; FILE for a path; a|b for a choice */
    const char *help;
    /* Returns NULL, or else what it expected. With `choice`, it gets only values from that list. */
    const char *(*set)(settings *out, const struct option *self, const char *value);
    size_t detail;                   /* for `set`: a flag, an enumerator, an offset or an index */
    const char *(*choice)(size_t i); /* the values to choose from, up to NULL */
    char letter;
} option;

/* Fetches option i, counting from 0; false past the last. */
bool option_at(option *out, size_t i);

/* The values that the option takes, with `separator` between them; nothing if it has no list. */
void put_choices(text *out, const option *which, const char *separator);

/* Applies the option; `value` is NULL for a switch. */
bool option_apply(settings *out, const option *which, const char *value, failure *why);

#endif
