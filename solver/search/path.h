/* A way down from the root of a tree, in exact arithmetic. */
#ifndef DIOPH_SOLVER_SEARCH_PATH_H
#define DIOPH_SOLVER_SEARCH_PATH_H

#include "solver/search/tree.h"

/* What is known of a level's node, so that a way which is taken again costs nothing. */
typedef struct dioph_stop {
    bool opened, stepped, alive; /* the last two are about the child of this `rank` */
    bool downwards;              /* the second child's coefficient is below the first's */
    uint64_t children, rank;
    uint64_t pairs; /* children alternate this many times, and then go on the second one's way */
} dioph_stop;

/* The stores have a vector for each level, the root's being the last. */
typedef struct dioph_path {
    dioph_context *ctx;
    const dioph_tree *tree;
    dioph_store points;      /* a lattice point of the node, laid out like the tree's basis */
    dioph_store projections; /* its w in the gram's form, then the scalars that path.c lists */
    dioph_buffer stops;
    mpz_t product, y, sum;
} dioph_path;

void dioph_path_init(dioph_path *path);
void dioph_path_clear(dioph_path *path);

/* Puts it at the root. */
DIOPH_MUST_CHECK dioph_status dioph_path_attach(dioph_context *ctx, dioph_path *path,
                                                const dioph_tree *tree);

/* Whether so much lies below the node that a linear program should choose its children. A slice
 * near a corner of the box is far smaller than the slice of the ball around it. */
bool dioph_path_wants_simplex(dioph_path *path, size_t level);

/* How many children the node has, or UINT64_MAX if no fewer. The likeliest is ranked first.
 */
DIOPH_MUST_CHECK dioph_status dioph_path_open(dioph_path *path, uint64_t *children, size_t level);

/* Makes that child of an opened node the node at level - 1, unless Hoelder's test cuts it off. */
DIOPH_MUST_CHECK dioph_status dioph_path_step(dioph_path *path, bool *alive, size_t level,
                                              uint64_t rank);

/* The squared radius that the node has left, in the tree's units. */
double dioph_path_room(dioph_path *path, size_t level);

/* Moves the node's point by nearest plane, so that the open levels have `centres` within 1/2. */
DIOPH_MUST_CHECK dioph_status dioph_path_centre(dioph_path *path, float *centres, size_t level);

static inline mpz_ptr dioph_path_projection(const dioph_path *path, size_t level)
{
    return dioph_store_mpz(&path->projections, level);
}

#endif
