/* LP and MPS models. Without GLPK each function fails with a message that says so. */
#ifndef DIOPH_TOOLS_MODELS_MODEL_H
#define DIOPH_TOOLS_MODELS_MODEL_H

#include "tools/formats/reader.h"

#include <stdio.h>

/* Each function returns READ_OK, READ_BAD or READ_LIMIT, and explains a failure here. */
typedef struct model_report {
    char message[1024]; /* after model_reformulate succeeds: a one-line summary */
    bool infeasible;    /* the equalities have no integer solution, and nothing was written */
    size_t slacks;      /* the last unknowns of model_read_system, one for each inequality */
} model_report;

/* For search, after reader_next gave READ_MODEL: the model's constraints, bounds and names. The
 * objective is ignored. A variable that need not be an integer is refused. */
read_status model_read_system(model_report *report, linear_system *out, reader *in);

/* Writes the model with its all-integer equalities eliminated. `out_name` chooses LP or MPS by its
 * ending (LP unless it is .mps). The context's time limit and threads apply, and its options must
 * have DIOPH_REDUCE. `map` receives the substitution, as JSON Lines. The caller owns both
 * streams and checks them for write errors. */
read_status model_reformulate(model_report *report, dioph_context *ctx, FILE *out,
                              const char *out_name, FILE *map, reader *in);

/* Reads a solver's answer to the reformulated model, and prints the original variables: a line
 * "name value" each, or one JSON object. */
read_status model_map_back(model_report *report, FILE *out, bool json, const char *map_path,
                           const char *solution_path);

#endif
