#include "solver/modular/routes.h"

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

bool dioph_prefers_integers(const dioph_system *system)
{
    const size_t size = dioph_min(system->a->count, system->a->length);
    const size_t terms = size * dioph_bits_u64(size);
    return size <= 2 || system->a_bits > size * MOST_ENTRY_BITS_PER_ROW ||
           (size * system->a_bits + terms > MOST_MINOR_BITS &&
            diagonal_bits(system->a) + terms > MOST_MINOR_BITS);
}

/* Estimates in cycles. A row's digits cost the primes what they are, but lifting as much as those
 * of the longest row. */
bool dioph_prefers_lifting(const dioph_system *system)
{
    const size_t m = system->a->count;
    const double r = (double)system->rank, k = (double)dioph_system_width(system);
    const double depth = (double)system->left.depth;
    const double mean_depth = (double)((const size_t *)system->left.starts.data)[m] / (double)m;
    const double primes = (double)system->minor_bits / DIOPH_DIGIT_BITS;
    const double images =
        primes * r * (r * (r / 3 + k) / 9 + (r + k) * (mean_depth + 4) / 4 + k * primes / 12);
    /* Lifting to an integer needs no denominator, and usually ends well before the bound. */
    const double steps = dioph_wants_one_integer_solution(system)
                             ? primes / 2
                             : primes + (double)system->det_bits / DIOPH_DIGIT_BITS;
    const double step = (depth + 1) * (r * r * (1 + k / 2) / 6 + 200) + r * k * (60 + steps);
    return r * r * (r / 9 + (depth > 1 ? 60 * depth : 4)) + steps * step < images;
}

/* Its liftings have a fixed cost, which a few small eliminations do not reach, unless b is long. */
bool dioph_prefers_deferring(const dioph_system *system)
{
    const size_t rank = system->rank;
    if (system->a->width != DIOPH_WIDTH_64 || system->free < 2 || rank < 8)
        return false;
    return system->r_bits > system->a_bits + 256 ||
           (rank >= 14 && rank * (rank + 3 * system->free) >= 2300);
}
