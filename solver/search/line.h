/* The lattice points of a line that lie in the box, found exactly. */
#ifndef DIOPH_SOLVER_SEARCH_LINE_H
#define DIOPH_SOLVER_SEARCH_LINE_H

#include "solver/search/tree.h"

typedef struct dioph_line {
    dioph_context *ctx;
    const dioph_tree *tree;
    dioph_store direction; /* the x of the tree's first vector, or zero if it has none */
    dioph_store sides;     /* the box in int64, if it has small finite sides; else no vectors */
    dioph_store point;     /* a point in the box, */
    mpz_t length;          /* and how many there are from it on */
    mpz_t first, last, left, right;
} dioph_line;

void dioph_line_init(dioph_line *line);
void dioph_line_clear(dioph_line *line);
DIOPH_MUST_CHECK dioph_status dioph_line_attach(dioph_context *ctx, dioph_line *line,
                                                const dioph_tree *tree);

/* Takes the line through vector i, which is laid out like the tree's basis. Unless `length` comes
 * out as 0, `point` is the first in the box. */
DIOPH_MUST_CHECK dioph_status dioph_line_meet(dioph_line *line, const dioph_store *points,
                                              size_t i);

/* Both move `point` on: to the next, and to the first of least norm. */
DIOPH_MUST_CHECK dioph_status dioph_line_advance(dioph_line *line);
DIOPH_MUST_CHECK dioph_status dioph_line_shorten(dioph_line *line);

/* DIOPH_ERR_INTERNAL unless `point` is in the box and satisfies the equations as given. */
DIOPH_MUST_CHECK dioph_status dioph_line_check(dioph_line *line);

#endif
