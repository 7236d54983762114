/* What the command line asks for. */
#ifndef DIOPH_TOOLS_PROGRAM_SETTINGS_H
#define DIOPH_TOOLS_PROGRAM_SETTINGS_H

#include "tools/program/report.h"

typedef enum output_form {
    FORM_TEXT,
    FORM_JSON,
    FORM_4TI2, /* from here on, one matrix for each system */
    FORM_MATRIX_MARKET,
    FORM_CSV,
    FORM_PARI,
    FORM_BRACKETS
} output_form;

typedef enum search_goal {
    GOAL_UNSTATED,
    GOAL_FIRST,
    GOAL_ALL,
    GOAL_COUNT,
    GOAL_SHORTEST
} search_goal;

/* As the options spell them; NULL past the last. */
const char *output_form_name(output_form form);
const char *search_goal_name(search_goal goal);

/* Strings belong to argv. */
typedef struct settings {
    const struct command *command;
    const char **operands;
    size_t operand_count;
    bool help, version;

    dioph_options library; /* `threads` and `memory_limit` are never 0 after parsing */
    bool threads_given;
    read_options read;
    double time_limit; /* for the whole run */
    const char *rhs, *modulus;

    output_form form;
    const char *output_path, *part;
    bool resume, stats, quiet;

    search_goal goal;
    const char *lower, *upper;

    uint64_t count, seed;
    const char *range;

    const char *map, *solution;
    char *made_paths[2]; /* for a command that derives file names */
} settings;

/* Whatever the result, settings_release must follow. */
bool settings_parse(settings *out, int argc, char **argv, failure *why);
void settings_release(settings *asked);

/* The first `length` bytes of `stem`, then `ending`; it lives as long as the settings do. */
const char *settings_make_path(settings *asked, const char *stem, size_t length,
                               const char *ending);

/* Decimal digits and nothing else. */
bool parse_count(uint64_t *out, const char *value);

#endif
