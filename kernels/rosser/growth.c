#include "kernels/rosser/rosser.h"

#include <math.h>

/* The steps are taken on magnitudes, from 1 in every column. These bounds never fall, so the
 * largest covers every moment and every tail of the tape. A tape has fewer than 2^40 steps, each of
 * which rounds three times, so they are short by less than SLACK. */
#define SLACK (1 + 0x1p-10)

unsigned dioph_tape_growth(const dioph_plan *plan, double *bounds)
{
    const size_t live = plan->live;
    const double most = 0x1p127;
    for (size_t j = 0; j <= live; j++)
        bounds[j] = 1;
    for (const dioph_step *step = plan->tape; step < plan->tape + plan->length; step++) {
        double *bound = bounds + dioph_min(step->target, live);
        *bound += fabs((double)step->quotient) * bounds[step->source];
        if (*bound >= most)
            return DIOPH_UNBOUNDED_GROWTH;
    }
    double largest = 1;
    for (size_t j = 0; j <= live; j++)
        largest = bounds[j] > largest ? bounds[j] : largest;
    return (unsigned)ilogb(largest * SLACK) + 1;
}
