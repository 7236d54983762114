/* Bounds on the unknowns. */
#ifndef DIOPH_SOLVER_SEARCH_BOX_H
#define DIOPH_SOLVER_SEARCH_BOX_H

#include "solver/core/context.h"

typedef enum dioph_side { DIOPH_LOWER, DIOPH_UPPER } dioph_side;

/* All zero bytes make a valid box of no unknowns. */
typedef struct dioph_box {
    size_t n;
    dioph_store sides;   /* a vector for each side, in GMP width */
    dioph_buffer finite; /* of bool, a side after a side */
    bool empty;          /* it is known to hold no solution */
} dioph_box;

void dioph_box_free(dioph_box *box);

/* With every side infinite. */
DIOPH_MUST_CHECK dioph_status dioph_box_reset(dioph_box *box, size_t n);
DIOPH_MUST_CHECK dioph_status dioph_box_copy(dioph_box *out, const dioph_box *box);

/* NULL for an infinite side. */
static inline mpz_srcptr dioph_box_side(const dioph_box *box, dioph_side side, size_t j)
{
    const bool *finite = box->finite.data;
    return finite[side * box->n + j] ? dioph_store_mpz(&box->sides, side) + j : NULL;
}

static inline bool dioph_box_closed(const dioph_box *box, size_t j)
{
    return dioph_box_side(box, DIOPH_LOWER, j) && dioph_box_side(box, DIOPH_UPPER, j);
}

/* Upper minus lower, of an unknown that has both. */
static inline void dioph_box_range(mpz_ptr out, const dioph_box *box, size_t j)
{
    mpz_sub(out, dioph_box_side(box, DIOPH_UPPER, j), dioph_box_side(box, DIOPH_LOWER, j));
}

/* The greatest of those ranges, or 0. */
void dioph_box_widest(mpz_ptr out, const dioph_box *box);

bool dioph_box_fixed(const dioph_box *box, size_t j);

/* The first unknown with an infinite side, or n. */
size_t dioph_box_first_open(const dioph_box *box);

/* Moves the side to `value` if that is inwards, and tells whether it did. */
bool dioph_box_narrow(dioph_box *box, dioph_side side, size_t j, mpz_srcptr value);

/* Makes both sides of the unknown infinite. */
void dioph_box_release(dioph_box *box, size_t j);

/* Whether the box holds the last n entries of vector i. */
bool dioph_box_contains(const dioph_box *box, const dioph_store *points, size_t i);

#endif
