/* The way from a reformulated model's columns back to the original variables. */
#ifndef DIOPH_TOOLS_MODELS_MAP_H
#define DIOPH_TOOLS_MODELS_MAP_H

#include "tools/models/guard.h"

/* x = v + N y on the variables of the eliminated equalities. Arrays count from 1. */
typedef struct substitution {
    size_t *unknown_of; /* variable j is entry unknown_of[j] - 1 of x; 0 if it is kept */
    int *column_of;     /* of a kept variable, in the new model */
    int first_y;        /* the column of the first y */
    const dioph_matrix *particular; /* v, as a row */
    dioph_matrix *basis;            /* N */
} substitution;

void map_write(guard *work, FILE *out, glp_prob *original, glp_prob *reduced,
               const substitution *change);

/* A solver's values for the columns of an indexed model, from 1. Those of integer columns are
 * rounded. */
mpq_t *solution_read(guard *work, glp_prob *columns, const char *path);

#endif
