/* A matrix [A | R] solved over the rationals. With its rows and columns in pivot order it reads
 * [B N | R] above the dependent rows, and the solution is X / denominator = B^-1 [N | R]. */
#ifndef DIOPH_SOLVER_MODULAR_SYSTEM_H
#define DIOPH_SOLVER_MODULAR_SYSTEM_H

#include "solver/modular/crt.h"
#include "solver/modular/digits.h"
#include "solver/modular/fractions.h"
#include "solver/modular/primes.h"

/* What the caller needs, so that no more is computed. */
typedef enum dioph_goal {
    DIOPH_GOAL_PROFILE,  /* the rank and the first independent columns */
    DIOPH_GOAL_ECHELON,  /* those, and X */
    DIOPH_GOAL_SQUARE,   /* X, unless the square A is singular: then just a rank below n */
    DIOPH_GOAL_DIVISOR,  /* the same, but only a denominator of some of X */
    DIOPH_GOAL_RATIONAL, /* the rank and X, for any independent columns */
    DIOPH_GOAL_INTEGER   /* the same, but a unique solution may count as none if not integral */
} dioph_goal;

enum { DIOPH_CRT_PLANS = 5 };

/* B^-1 [N | R] modulo each of many primes. */
typedef struct dioph_images {
    size_t count, next_prime;
    size_t stride;                     /* between the packed floats of two primes in `table` */
    dioph_buffer moduli, determinants; /* one for each prime */
    dioph_buffer weights, table;
    const dioph_crt *crt;
    dioph_crt plans[DIOPH_CRT_PLANS]; /* one for guesses; the rest are kept for like systems */
} dioph_images;

static inline float *dioph_image(const dioph_images *images, size_t k)
{
    return (float *)images->table.data + k * images->stride;
}

static inline dioph_modulus dioph_image_modulus(const dioph_images *images, size_t k)
{
    return ((const dioph_modulus *)images->moduli.data)[k];
}

/* One for each context. Whoever holds it calls nothing that would solve another. */
typedef struct dioph_system {
    const dioph_store *a, *r; /* r is NULL or has as many rows as a */
    dioph_goal goal;
    size_t a_bits, r_bits;
    size_t likely_bits; /* 0, or the caller's guess at the entries of B^-1 R, with a small
                           denominator */
    bool may_defer;     /* the caller can do without X, by dioph_lift_kernel */

    size_t rank;
    size_t *rows, *cols; /* of A: the pivots in order, rows ascending; then the others ascending */
    size_t height;       /* rows in use: the rank, or all */
    size_t free, sides;  /* columns of N and of R in use */
    uint32_t prime;      /* it does not divide det B */
    bool rank_holds;     /* the dependent rows are so in the columns of N */
    bool consistent;     /* and in those of R */

    size_t det_bits, minor_bits; /* det B, and all entries of adj(B) [N | R], are below 2^these */
    mpz_t denominator;           /* it divides det B */
    bool is_determinant;         /* it is det B, with the sign of the pivot order */
    bool expanded;               /* X is in `x`; otherwise only in `images`, and is_determinant */
    dioph_store x;

    /* Nothing is known beyond the bounds, and that every row holds modulo the prime. Then A has
     * machine words, and is all in `left`. */
    bool deferred;
    dioph_buffer first_digits; /* floats: the columns of B^-1 [N | R] modulo the prime, padded */

    dioph_images images;
    dioph_digits left, right; /* of [B N] and R */
    dioph_primes primes;
    dioph_fractions fractions;
    dioph_buffer order, failed, steps;
    dioph_store work, other; /* scratch */
    mpz_t t, u;
} dioph_system;

static inline size_t dioph_system_width(const dioph_system *system)
{
    return system->free + system->sides;
}

static inline bool dioph_wants_one_integer_solution(const dioph_system *system)
{
    return system->goal == DIOPH_GOAL_INTEGER && system->free == 0;
}

/* The bits that a vector can gain in its product with a row of A. */
static inline size_t dioph_system_growth(const dioph_system *system)
{
    return system->a_bits + dioph_bits_u64(system->a->length);
}

/* If x is congruent to the denominator times B^-1 [N | R] modulo a number of `room` bits, every
 * row holds modulo that number. It holds exactly if its terms are too small to reach it. */
static inline bool dioph_system_is_proved(const dioph_system *system, const dioph_store *x,
                                          mpz_srcptr denominator, size_t room)
{
    const size_t left = dioph_store_bits(x) + dioph_system_growth(system);
    const size_t right = dioph_mpz_bits(denominator) + dioph_max(system->a_bits, system->r_bits);
    return dioph_max(left, right) + 1 < room;
}

enum { DIOPH_SCRAMBLE_BITS = 6 };

/* The next of a fixed sequence with no pattern, of magnitudes up to 2^DIOPH_SCRAMBLE_BITS. */
static inline dioph_i64 dioph_scramble(dioph_u64 *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (dioph_i64)(*state >> 57) - 64;
}

/* Entry (i, j) of [B N | R] and the dependent rows. */
static inline mpz_srcptr dioph_system_entry(dioph_view *view, const dioph_system *system, size_t i,
                                            size_t j)
{
    const size_t left = system->rank + system->free;
    return j < left ? dioph_store_view(view, system->a, system->rows[i], system->cols[j])
                    : dioph_store_view(view, system->r, system->rows[i], j - left);
}

/* The width to give a new store for integers of this many bits. */
static inline dioph_width dioph_working_width(dioph_context *ctx, size_t bits)
{
    const dioph_width needed = dioph_width_for_bits(bits), least = ctx->arith.min_width;
    dioph_note_width(&ctx->arith, needed > least ? needed : least);
    return needed > least ? needed : least;
}

/* dioph_store_start in that width. */
DIOPH_MUST_CHECK dioph_status dioph_store_start_for(dioph_context *ctx, dioph_store *store,
                                                    size_t count, size_t length, size_t bits);

typedef dioph_status dioph_system_job(dioph_context *ctx, dioph_system *system, void *data);

/* system.c: runs the job on the context's system, holding [a | r] unsolved, and then gives back its
 * largest arrays. */
DIOPH_MUST_CHECK dioph_status dioph_with_system(dioph_context *ctx, const dioph_store *a,
                                                const dioph_store *r, dioph_system_job *job,
                                                void *data);

/* Sorts the pivot columns, and returns the sign of that permutation. Unless `x` is NULL, it takes
 * the expanded X, with its rows in that order. */
int dioph_system_give(dioph_store *x, dioph_system *system);

/* Lists the other rows and columns, once the first `rank` of each are in place. */
void dioph_system_complete_order(dioph_system *system);

/* solve.c: reaches the goal by the cheapest route. */
DIOPH_MUST_CHECK dioph_status dioph_system_solve(dioph_context *ctx, dioph_system *system,
                                                 dioph_goal goal);

/* check.c: tests the columns of X from `col` on, against rows first..end-1. A failure clears
 * `rank_holds` or `consistent`. */
DIOPH_MUST_CHECK dioph_status dioph_system_check(dioph_context *ctx, dioph_system *system,
                                                 size_t col, size_t first, size_t end);

/* apart.c: X, with det B as its denominator, where R is far longer than det B. */
DIOPH_MUST_CHECK dioph_status dioph_system_solve_apart(dioph_context *ctx, dioph_system *system,
                                                       bool by_adjugate);

/* many_primes.c: X in the images, or else expanded if it `may_guess` and fewer primes prove it. */
DIOPH_MUST_CHECK dioph_status dioph_system_by_images(dioph_context *ctx, dioph_system *system,
                                                     bool may_guess);

/* Makes the denominator det B, and scales X to match if it is `wanted`. */
DIOPH_MUST_CHECK dioph_status dioph_system_determinant(dioph_context *ctx, dioph_system *system,
                                                       bool wanted);

/* bounds.c: sets det_bits and minor_bits by Hadamard's inequality. */
DIOPH_MUST_CHECK dioph_status dioph_system_bound(dioph_context *ctx, dioph_system *system);

/* fraction_free.c: does all that any goal needs, without primes. */
DIOPH_MUST_CHECK dioph_status dioph_system_fraction_free(dioph_context *ctx, dioph_system *system);

/* The same for the B that a prime has chosen, whose columns it may put in another order. */
DIOPH_MUST_CHECK dioph_status dioph_system_fraction_free_block(dioph_context *ctx,
                                                               dioph_system *system);

/* images.c: no primes yet. The digits in `left` and `right` are those of the columns in use. */
void dioph_images_start(dioph_system *system);

/* Solves modulo more primes, until their product passes 2^bits, and tests the dependent rows modulo
 * each. Stops early if the rank does not hold. */
DIOPH_MUST_CHECK dioph_status dioph_images_extend(dioph_context *ctx, dioph_system *system,
                                                  size_t bits);

/* remainders.c: quotient = det B / divisor, which is below a quarter of the primes' product. With
 * no divisor, the images then stand for X = adj(B) [N | R]. */
DIOPH_MUST_CHECK dioph_status dioph_images_determinant(dioph_context *ctx, dioph_system *system,
                                                       mpz_ptr quotient, mpz_srcptr divisor);

/* Sets `expanded` if the primes so far prove an X with a smaller denominator. */
DIOPH_MUST_CHECK dioph_status dioph_images_guess(dioph_context *ctx, dioph_system *system);

/* Row i of X, as the one vector of `out`; and all of X, into system->x. */
DIOPH_MUST_CHECK dioph_status dioph_system_row(dioph_context *ctx, dioph_store *out,
                                               const dioph_system *system, size_t i);
DIOPH_MUST_CHECK dioph_status dioph_system_expand(dioph_context *ctx, dioph_system *system);

/* lifting.c: X by p-adic lifting. Under DIOPH_GOAL_INTEGER with no free column, a fraction makes
 * the system inconsistent instead. The dependent rows are not tested. */
DIOPH_MUST_CHECK dioph_status dioph_system_lift(dioph_context *ctx, dioph_system *system);

/* The same with only enough digits for entries of B^-1 R below 2^bits, with a small denominator.
 * Sets `expanded` if they prove X. */
DIOPH_MUST_CHECK dioph_status dioph_system_lift_short(dioph_context *ctx, dioph_system *system,
                                                      size_t bits);

/* The vectors of `other` become the columns of adj(B) R, given that the denominator is det B. */
DIOPH_MUST_CHECK dioph_status dioph_system_lift_sides(dioph_context *ctx, dioph_system *system);

#endif
