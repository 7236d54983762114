#include "kernels/rosser/rosser.h"

#include <math.h>
#include <string.h>

/* The tape is run on magnitudes, from 1 in every column. Bounds never fall, so the last ones cover
 * every moment and every tail. The margin covers the roundings of 2^40 steps. */
unsigned dioph_tape_growth(double *bounds, size_t live, size_t rhs, const dioph_step *tape,
                           size_t steps)
{
    for (size_t j = 0; j < live; j++)
        bounds[j] = 1;
    bounds[rhs] = 1;
    double largest = 1;
    for (const dioph_step *step = tape; step < tape + steps; step++) {
        const double bound =
            bounds[step->target] + fabs((double)step->quotient) * bounds[step->source];
        bounds[step->target] = bound;
        if (DIOPH_UNLIKELY(bound > 0x1p200))
            return 200;
    }
    for (size_t j = 0; j < live; j++)
        largest = bounds[j] > largest ? bounds[j] : largest;
    largest = (bounds[rhs] > largest ? bounds[rhs] : largest) * (1 + 0x1p-8);
    dioph_u64 pattern;
    memcpy(&pattern, &largest, sizeof pattern);
    return (unsigned)(pattern >> 52) - 1022;
}
