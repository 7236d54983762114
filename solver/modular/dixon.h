/* Dixon's p-adic lifting, on the B and the prime of a system. */
#ifndef DIOPH_SOLVER_MODULAR_DIXON_H
#define DIOPH_SOLVER_MODULAR_DIXON_H

#include "solver/modular/radix.h"
#include "solver/modular/system.h"

/* It solves x M = r for rows x and r, where M is B or its transpose. */
typedef struct dioph_lifter {
    double determinant; /* of B, modulo the prime */
    size_t steps;       /* digits of the last solutions */
    bool exact;         /* they are integral; otherwise they are right modulo p^steps */

    dioph_radix radix;
    size_t size, sides;    /* B is size x size */
    size_t stride, panel;  /* the length of a row, and the width of a panel */
    size_t depth;          /* digits of B */
    size_t room;           /* rows of `digits` for each side */
    dioph_buffer matrices; /* floats: each digit of M from the highest, then -M^-1 mod p */
    dioph_buffer digits;   /* doubles: those of x so far, a row to spare, and the rest of r */
    dioph_buffer scaled, nonzeros;
    size_t nonzero_count; /* 0 unless B is sparse */
} dioph_lifter;

/* The context's one lifter, with M = B. The rank is not zero. */
DIOPH_MUST_CHECK dioph_status dioph_lifter_start(dioph_context *ctx, dioph_lifter **lifter,
                                                 const dioph_system *system);

void dioph_lifter_transpose(const dioph_context *ctx, dioph_lifter *lifter);

/* Takes each vector of `sides` as an r. Integral solutions below 2^bits come out exact, in as many
 * steps as their length needs; otherwise p^steps passes 2^(bits + 1). */
DIOPH_MUST_CHECK dioph_status dioph_lifter_solve(dioph_context *ctx, dioph_lifter *lifter,
                                                 const dioph_store *sides, size_t bits);

/* The same for one r: the one entry of `factor` times the next values of dioph_scramble. */
DIOPH_MUST_CHECK dioph_status dioph_lifter_solve_scrambled(dioph_context *ctx, dioph_lifter *lifter,
                                                           const dioph_store *factor,
                                                           dioph_u64 *state, size_t bits);

/* The solutions, in GMP width. */
DIOPH_MUST_CHECK dioph_status dioph_lifter_join(dioph_context *ctx, dioph_lifter *lifter,
                                                dioph_store *x);

/* The same times the one entry of `factor` unless that is NULL, modulo p^steps. So many digits are
 * known, and hold the factor. */
DIOPH_MUST_CHECK dioph_status dioph_lifter_join_scaled(dioph_context *ctx, dioph_lifter *lifter,
                                                       dioph_store *x, const dioph_store *factor,
                                                       size_t steps);

/* A scrambled combination of so many entries is at most so many bits longer than they are. */
enum { DIOPH_PROBED = 8, DIOPH_PROBE_BITS = DIOPH_SCRAMBLE_BITS + 3 };

/* The denominator of such a combination of the solutions' entries, whose numerator is below 2^bits.
 * It is likely to be nearly all of their common denominator. */
DIOPH_MUST_CHECK dioph_status dioph_lifter_denominator(const dioph_context *ctx,
                                                       const dioph_lifter *lifter,
                                                       dioph_fractions *work, size_t bits);

#endif
