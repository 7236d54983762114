/* Reading a model with GLPK. */
#ifndef DIOPH_TOOLS_MODELS_LOAD_H
#define DIOPH_TOOLS_MODELS_LOAD_H

#include "tools/models/guard.h"

/* Every finite number of the model is below MODEL_INFINITY and is the one that the file states.
 * The bounds of integer variables are rounded inwards. */
glp_prob *load_model(guard *work, reader *in);

/* Bounds, with -DBL_MAX and DBL_MAX for none, as GLPK reports them. */
typedef struct interval {
    double lower, upper;
} interval;

interval row_interval(glp_prob *model, int row);
interval column_interval(glp_prob *model, int column);
void set_column_interval(glp_prob *model, int column, interval bounds);

/* The file for GLPK's parser: decoded, checked, and without what that parser lacks. */
typedef struct spool {
    FILE *file;
    bool is_lp;
    bool maximise;     /* an MPS file's OBJSENSE says so */
    glp_prob *bounded; /* the columns in an MPS file's BOUNDS; integer if given an upper bound */
} spool;

spool spool_model(guard *work, reader *in);

/* Undoes the escapes by which an LP file's names get past GLPK. */
void spool_restore_name(char out[NAME_SIZE], const char *name);

#endif
