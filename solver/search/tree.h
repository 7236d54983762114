/* A box's lattice points as a tree.
 *
 * Each x is mapped to v with v_j = weight_j x_j - centre_j, such that every solution sought has
 * |v|^2 <= radius. On the lattice, v = target + sum of y_t b_t. A node of level t has fixed y_t and
 * all later coefficients, and with them w, the projection of v orthogonal to b_0 ... b_(t-1). It is
 * cut off when |w|^2 > radius, or when |w|^2 = w . v exceeds the largest w . v in the box, which is
 * Hoelder's inequality. A node of level 1 is a line, and is met with the box exactly. */
#ifndef DIOPH_SOLVER_SEARCH_TREE_H
#define DIOPH_SOLVER_SEARCH_TREE_H

#include "solver/search/gram.h"
#include "solver/search/region.h"

/* The vectors of `shape`. The last two are the box's sides in terms of v. */
typedef enum dioph_axis { DIOPH_WEIGHT, DIOPH_CENTRE, DIOPH_LOW, DIOPH_HIGH } dioph_axis;

typedef struct dioph_tree {
    /* Set by the caller, before dioph_tree_build. */
    const dioph_region *region;
    dioph_box box;
    dioph_store shape; /* an unknown of weight 0 is constant, or has no sides */
    mpz_t radius;
    bool limited; /* only solutions with |x|^2 <= norm_limit are sought */
    mpz_t norm_limit;
    const dioph_store *hint; /* NULL, or a point to round to a guess if it has a vector */

    size_t n, levels;
    dioph_store guess; /* a solution that made the rest needless, or no vectors */
    bool wide;         /* some unknown takes more than a few values */
    dioph_store basis; /* `levels` vectors and then the target, each v followed by x */
    dioph_gram gram;
    dioph_store top; /* the projection of the root, in the gram's form */
    /* The squared radius that the root has left is the unit of all floating-point squares. It is
     * unit_fraction 4^unit_shift. */
    double unit_fraction;
    long unit_shift;
    dioph_buffer log_squares;        /* of the Gram-Schmidt vectors */
    double log_nodes, log_solutions; /* estimates */
    dioph_store target;              /* these two serve while it is built */
    mpz_t scratch[2];
} dioph_tree;

void dioph_tree_init(dioph_tree *tree);
void dioph_tree_clear(dioph_tree *tree);

static inline mpz_ptr dioph_tree_axis(const dioph_tree *tree, dioph_axis axis)
{
    return dioph_store_mpz(&tree->shape, axis);
}

/* Starts on a copy of the box, with every weight and the radius zero and no norm limit or hint. */
DIOPH_MUST_CHECK dioph_status dioph_tree_start(dioph_tree *tree, const dioph_region *region,
                                               const dioph_box *box);

/* Sets the shape that makes the box nearly a cube, with its corners on the sphere. Unknowns with an
 * infinite side lose their other side too. */
void dioph_tree_fit_box(dioph_tree *tree);

/* Reduces the lattice in this shape, with the effort that finding one solution, or all, deserves.
 * Vectors that the weights do not see are left out. May find the box empty, or stop at a guess. */
DIOPH_MUST_CHECK dioph_status dioph_tree_build(dioph_context *ctx, dioph_tree *tree, bool one);

/* Its first step alone: LLL, and a guess from the hint. */
DIOPH_MUST_CHECK dioph_status dioph_tree_guess(dioph_context *ctx, dioph_tree *tree,
                                               const dioph_store *hint);

/* x / y in units: as a length if `power` is 1, as a square if it is 2. */
double dioph_tree_units(const dioph_tree *tree, mpz_srcptr x, mpz_srcptr y, int power);

#endif
