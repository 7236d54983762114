/* The text of --help. */
#ifndef DIOPH_TOOLS_PROGRAM_HELP_H
#define DIOPH_TOOLS_PROGRAM_HELP_H

#include "tools/program/commands.h"

/* For one command, or for the whole program if `about` is NULL. */
void put_help(text *out, const command *about);

#endif
