/* LP and MPS files with every digit; GLPK's own writers round. */
#ifndef DIOPH_TOOLS_MODELS_WRITE_H
#define DIOPH_TOOLS_MODELS_WRITE_H

#include "tools/models/guard.h"

/* A name that both formats allow, that no row or column of the indexed model has, and that is
 * `name` with `suffix` wherever possible. */
void write_fresh_name(char out[NAME_SIZE], glp_prob *model, const char *name, const char *suffix);

/* The model has a row, a column, an objective name, no objective constant, and only rows with one
 * right-hand side. Both files number the columns as the model does. MPS can only minimise, so there
 * an objective to maximise is negated. */
void write_lp(guard *work, FILE *out, glp_prob *model);
void write_mps(guard *work, FILE *out, glp_prob *model);

#endif
