#include "solver/modular/routes.h"

#include <math.h>

/* Reducing an entry takes time quadratic in its length. And primes above 2^23 number only half a
 * million: enough for MOST_MINOR_BITS, even if as many again divide det B. */
enum { MOST_ENTRY_BITS_PER_ROW = 16000, MOST_MINOR_BITS = 4000000 };

/* A bound on the bits of a product of entries from different rows and columns. */
static size_t diagonal_bits(const dioph_store *a)
{
    size_t by_rows = 0, by_columns = 0;
    for (size_t i = 0; i < a->count; i++)
        by_rows += dioph_store_vector_bits(a, i);
    for (size_t j = 0; j < a->length; j++) {
        size_t most = 0;
        for (size_t i = 0; i < a->count; i++) {
            dioph_view view;
            most = dioph_max(most, dioph_mpz_bits(dioph_store_view(&view, a, i, j)));
        }
        by_columns += most;
    }
    return dioph_min(by_rows, by_columns);
}

bool dioph_needs_integers(const dioph_system *system)
{
    const size_t size = dioph_min(system->a->count, system->a->length);
    const size_t terms = size * dioph_bits_u64(size);
    return size <= 2 || system->a_bits > size * MOST_ENTRY_BITS_PER_ROW ||
           (size * system->a_bits + terms > MOST_MINOR_BITS &&
            diagonal_bits(system->a) + terms > MOST_MINOR_BITS);
}

/* The rest are estimates in cycles. */

static double digits_for(size_t bits)
{
    return (double)bits / DIOPH_DIGIT_BITS + 1;
}

/* Of `count` integers between binary and residues, or base p, one way. */
static double conversion_cost(double count, double digits)
{
    return (count + 4) * digits * (digits < 600 ? 4 + digits / 14 : 9 * sqrt(digits));
}

/* A row's digits cost the primes what they are, but lifting as much as those of the longest row. */
static double images_cost(const dioph_system *system, size_t columns, size_t bits)
{
    const size_t m = system->a->count;
    const double r = (double)system->rank, k = (double)columns, primes = digits_for(bits);
    const double mean_depth = (double)((const size_t *)system->left.starts.data)[m] / (double)m;
    return primes * r * (r * (r / 3 + k) / 9 + (r + k) * (mean_depth + 4) / 8 + 60) +
           conversion_cost(r * k, primes);
}

/* A solution of `bits` bits, from a right side that has `given`. */
static double lifting_cost(const dioph_system *system, size_t columns, size_t bits, size_t given)
{
    const double r = (double)system->rank, k = (double)columns, depth = (double)system->left.depth;
    const double step = (depth + 1) * (r + 4) * (r + 4) * (1 + k / 2) / 8 + 150;
    return r * r * (r / 9 + 4) + conversion_cost(r * r, depth) / 2 + digits_for(bits) * step +
           k * (conversion_cost(r, digits_for(bits)) + conversion_cost(r, digits_for(given))) / 2;
}

static size_t proof_bits(const dioph_system *system)
{
    return system->minor_bits + dioph_system_growth(system);
}

/* A b that is longer than A suggests a planted solution of the difference. */
size_t dioph_bits_worth_lifting(const dioph_system *system)
{
    if (system->free > 0 || system->likely_bits > 0)
        return system->free > 0 ? 0 : system->likely_bits;
    if (system->r_bits < system->a_bits + 16 ||
        dioph_cheapest_route(system, false) == DIOPH_ROUTE_LIFT)
        return 0;
    const size_t bits = system->r_bits - system->a_bits + 8;
    return 3 * lifting_cost(system, system->sides, system->r_bits, system->r_bits) <
                   images_cost(system, system->sides,
                               dioph_min(proof_bits(system), 2 * system->det_bits))
               ? bits
               : 0;
}

/* Either B is tiny for the length of its entries, or one row or column has most of the bits. */
static bool suits_integers(const dioph_system *system)
{
    const size_t width = dioph_system_width(system);
    const double r = (double)system->rank, k = (double)width, bits = (double)system->a_bits;
    const double size = r * r * fmin(k + 1, 8), det_bits = (double)system->det_bits;
    const double rest = (det_bits > bits ? det_bits - bits : det_bits) / 64 + 1; /* in limbs */
    if (size * size * size < 400 * bits && det_bits > bits)
        return true;
    return 128 * rest < bits &&
           r * r * (r + 2 * k) * (50 + rest * rest / 2) + r * (r + k) * rest * bits / 8 <
               images_cost(system, width, proof_bits(system));
}

/* Whether few of the first 64 rows of B depend on the others modulo 2. Each that does gives an even
 * invariant factor, and a random matrix has about one. */
static bool has_few_factors(const dioph_system *system)
{
    enum { FEW = 6 };
    const size_t rows = dioph_min(system->rank, 64);
    dioph_u64 basis[64]; /* the lowest bit of each is in no later one */
    size_t count = 0;
    for (size_t j = 0; j < system->rank && count + FEW < rows; j++) {
        dioph_u64 column = 0;
        for (size_t i = 0; i < rows; i++)
            column |= (dioph_u64)(dioph_store_i64(system->a, system->rows[i])[system->cols[j]] & 1)
                      << i;
        for (size_t k = 0; k < count; k++)
            column ^= column & basis[k] & -basis[k] ? basis[k] : 0;
        basis[count] = column;
        count += column != 0;
    }
    return count + FEW >= rows;
}

/* Deferring has a fixed cost, which a few small eliminations do not reach. And it takes a lifting
 * for each invariant factor. */
static bool suits_deferring(const dioph_system *system, bool long_sides)
{
    const size_t rank = system->rank;
    return system->a->width == DIOPH_WIDTH_64 && system->free >= 2 &&
           (long_sides || (rank >= 14 && rank * (rank + 3 * system->free) >= 2300)) &&
           has_few_factors(system);
}

static dioph_route route_for_long_sides(const dioph_system *system, bool may_defer)
{
    const double r = (double)system->rank, sides = (double)system->sides;
    const double adjugate =
        images_cost(system, system->rank, system->det_bits) + 100 * r * (double)system->free +
        sides * digits_for(system->r_bits) * r * (20 + digits_for(system->det_bits) * (r + 8) / 12);
    if (adjugate < lifting_cost(system, system->sides, system->minor_bits, system->r_bits) *
                       (system->free == 0 && system->goal != DIOPH_GOAL_INTEGER ? 1.3 : 1))
        return DIOPH_ROUTE_ADJUGATE;
    if (may_defer && suits_deferring(system, true))
        return DIOPH_ROUTE_DEFER;
    return system->free > 0 ? DIOPH_ROUTE_LIFT_SIDES : DIOPH_ROUTE_LIFT;
}

dioph_route dioph_cheapest_route(const dioph_system *system, bool may_defer)
{
    if (system->sides > 0 && system->r_bits > system->a_bits + system->det_bits + 256)
        return route_for_long_sides(system, may_defer);
    if (suits_integers(system))
        return DIOPH_ROUTE_INTEGERS;
    if (may_defer && suits_deferring(system, false))
        return DIOPH_ROUTE_DEFER;
    /* Lifting to an integer needs no denominator, and usually ends well before the bound. Fractions
     * take a product and a division each. */
    const size_t width = dioph_system_width(system), bits = system->minor_bits;
    const double limbs = (double)bits / 64 + 6;
    const double lifting =
        dioph_wants_one_integer_solution(system)
            ? lifting_cost(system, width, bits / 2, system->r_bits)
            : lifting_cost(system, width, bits + system->det_bits, system->r_bits) +
                  (double)(system->rank * width + 8) * limbs * limbs * 5;
    return lifting < images_cost(system, width, proof_bits(system)) ? DIOPH_ROUTE_LIFT
                                                                    : DIOPH_ROUTE_IMAGES;
}
