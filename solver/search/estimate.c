#include "solver/search/estimate.h"

#include <math.h>

double dioph_log_nodes(const double *log_squares, size_t levels, double log_room)
{
    const double two_pi = 6.283185307179586;
    double log_balls[2] = {0, log(2)}; /* unit balls of the last even and odd dimension */
    double log_cells = 0, log_nodes = 0;
    for (size_t t = levels, depth = 0; t-- > 1;) {
        /* A level wider than the ball has one node at most, and not the fraction of one that
         * would hide all the levels below it. */
        if (depth == 0 && log_squares[t] > log_room + log(4))
            continue;
        if (++depth > 1)
            log_balls[depth % 2] += log(two_pi / (double)depth);
        log_cells += (log_room - log_squares[t]) / 2;
        const double level = log_balls[depth % 2] + log_cells;
        log_nodes = fmax(log_nodes, level) + log1p(exp(-fabs(log_nodes - level)));
    }
    return log_nodes;
}
