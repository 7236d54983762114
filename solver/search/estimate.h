/* The size of an enumeration, by the Gaussian heuristic. It steers and never decides. */
#ifndef DIOPH_SOLVER_SEARCH_ESTIMATE_H
#define DIOPH_SOLVER_SEARCH_ESTIMATE_H

#include <stddef.h>

/* Hoelder's test leaves about this share of the squared radius. */
#define DIOPH_EFFECTIVE_ROOM 0.7

/* The logarithm of the nodes below one with `levels` open levels, the last of which is free.
 * `log_squares` has the squared Gram-Schmidt lengths, and `log_room` the squared radius left. */
double dioph_log_nodes(const double *log_squares, size_t levels, double log_room);

#endif
