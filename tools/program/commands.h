/* The table of commands. */
#ifndef DIOPH_TOOLS_PROGRAM_COMMANDS_H
#define DIOPH_TOOLS_PROGRAM_COMMANDS_H

#include "tools/program/job.h"
#include "tools/program/settings.h"
#include "tools/program/text.h"

/* Bits, so that an option can name the commands that take it. */
typedef enum command_id {
    SOLVE = 1 << 0,
    KERNEL = 1 << 1,
    HNF = 1 << 2,
    SNF = 1 << 3,
    LLL = 1 << 4,
    GCD = 1 << 5,
    DET = 1 << 6,
    INVERSE = 1 << 7,
    SEARCH = 1 << 8,
    REFORMULATE = 1 << 9,
    VERIFY = 1 << 10,
    GENERATE = 1 << 11,
    ZBASIS = 1 << 12
} command_id;

typedef enum key_shape { SHAPE_SCALAR, SHAPE_VECTOR, SHAPE_MATRIX } key_shape;

/* How a part of the library's result appears in JSON and to --part. */
typedef struct answer_key {
    const char *name;
    dioph_part part;
    key_shape shape;
    bool of_unknowns; /* its columns are those of the input */
} answer_key;

struct session;

typedef struct command {
    command_id id;
    const char *name, *operands, *summary;
    const char *examples; /* whole lines */

    /* Checks the operands and fills in what follows from them; may be NULL. */
    bool (*prepare)(settings *asked, failure *why);
    void (*run)(struct session *run);

    /* The rest is for commands that give one library result for each system. */
    dioph_status (*compute)(dioph_context *ctx, dioph_result *result, const linear_system *system);
    void (*write_text)(text *out, const job *done, const settings *asked);
    const answer_key *keys; /* the main one first, up to one whose name is NULL */
    bool has_rank;
} command;

/* Up to one whose name is NULL. */
extern const command commands[];

/* NULL if there is none of that name. */
const command *command_named(const char *name);

void run_gcd(struct session *run);
void run_generate(struct session *run);
bool prepare_verify(settings *asked, failure *why);
void run_verify(struct session *run);
bool prepare_reformulate(settings *asked, failure *why);
void run_reformulate(struct session *run);
bool prepare_zbasis(settings *asked, failure *why);

#endif
